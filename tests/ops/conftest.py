import os
import shutil
from contextlib import ExitStack

import pytest

from tests.postgres import another_database


@pytest.fixture
def ready_site(new_site, started_once):
    """`ready_site(**settings)` has been started once, on SQLite, and has no users."""
    return lambda **env: new_site(**env).copy_from(started_once, "static", "divquiz.sqlite3")


@pytest.fixture
def postgres_url():
    """`postgres_url()` is a new, empty PostgreSQL database."""
    if not (url := os.environ.get("DATABASE_URL")):
        pytest.skip("Needs PostgreSQL: run `make test-postgres`.")
    with ExitStack() as databases:
        yield lambda: databases.enter_context(another_database(url))


@pytest.fixture
def program():
    """`program(name)` is its path. Without it the test is skipped, or in CI fails."""

    def find(name):
        if found := shutil.which(name) or shutil.which(name, path="/usr/sbin"):
            return found
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        return give_up(f"{name.upper()} IS NOT INSTALLED: THIS TEST DID NOT RUN.")

    return find

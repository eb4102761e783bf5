"""Fixtures for the production server. Every test may use them."""

from contextlib import ExitStack
from itertools import count
from urllib.parse import quote

import pytest
from django.conf import settings
from django.db import connection

from tests.server import Site
from tests.visitor import Visitor


@pytest.fixture(scope="session")
def started_once(tmp_path_factory):
    """A data folder as the first start leaves it."""
    with Site(tmp_path_factory.mktemp("first") / "data") as site:
        site.start().stop()
    return site.data


@pytest.fixture
def new_site(tmp_path):
    """`new_site(**settings)` is a `Site` with no data, whose server ends with the test."""
    numbers = count()
    with ExitStack() as sites:
        yield lambda **env: sites.enter_context(Site(tmp_path / f"data{next(numbers)}", **env))


@pytest.fixture
def site(new_site):
    return new_site()


@pytest.fixture
def site_on_test_database(new_site, started_once, transactional_db):
    """`site_on_test_database(**settings)` is a `Site`, not yet started, on the test's database."""

    def make(**env):
        database = connection.settings_dict
        site = new_site(DIVQUIZ_SECRET_KEY=settings.SECRET_KEY, **env)
        site.copy_from(started_once, "static")
        if connection.vendor == "sqlite":
            (site.data / "divquiz.sqlite3").symlink_to(database["NAME"])
        else:
            account = f"{quote(database['USER'])}:{quote(database['PASSWORD'])}"
            place = f"{database['HOST']}:{database['PORT']}/{database['NAME']}"
            site.env["DATABASE_URL"] = f"postgres://{account}@{place}"
        return site

    return make


@pytest.fixture
def server(site_on_test_database):
    """`divquiz serve`, running on the test's database, at `server.url`."""
    return site_on_test_database().start()


@pytest.fixture
def visitor_of(client_of):
    """`visitor_of(site, user)` is an HTTP client, signed in as that user."""

    def visit(site, user):
        name = settings.SESSION_COOKIE_NAME
        return Visitor(site.port, {name: client_of(user).cookies[name].value})

    return visit

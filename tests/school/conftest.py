import pytest

from tests.factories.accounts import AdminFactory


@pytest.fixture
def admin(db):
    return AdminFactory(first_name="Ann", last_name="Admin")


@pytest.fixture
def office(client_of, admin):
    """A client signed in as the admin."""
    return client_of(admin)

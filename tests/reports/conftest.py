import pytest

from tests.factories.classes import SchoolClassFactory
from tests.reports.classroom import url


@pytest.fixture
def school_class(db):
    return SchoolClassFactory(name="6B")


@pytest.fixture
def teacher(school_class):
    return school_class.teachers.get()


@pytest.fixture
def teacher_client(client_of, teacher):
    return client_of(teacher)


@pytest.fixture
def report(teacher_client, school_class):
    """`report(route, *args, **query)` opens one of the class's reports as its teacher."""

    def open_(name, *args, status=200, **query):
        response = teacher_client.get(url(name, school_class, *args), query)
        assert response.status_code == status
        return response

    return open_

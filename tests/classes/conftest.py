import pytest

from tests.factories.accounts import TeacherFactory
from tests.factories.classes import SchoolClassFactory


@pytest.fixture
def teacher(db):
    return TeacherFactory()


@pytest.fixture
def school_class(teacher):
    return SchoolClassFactory(name="6B", teachers=[teacher], join_code="KMR472")


@pytest.fixture
def teaching(client_of, teacher):
    """A client signed in as the class's teacher."""
    return client_of(teacher)

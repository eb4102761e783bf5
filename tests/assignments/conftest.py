import pytest

from tests.factories.accounts import StudentFactory, TeacherFactory
from tests.factories.assignments import AssignmentFactory
from tests.factories.classes import SchoolClassFactory


@pytest.fixture
def teacher(db):
    return TeacherFactory()


@pytest.fixture
def ada(db):
    return StudentFactory(first_name="Ada")


@pytest.fixture
def bo(db):
    return StudentFactory(first_name="Bo")


@pytest.fixture
def school_class(teacher, ada, bo):
    return SchoolClassFactory(teachers=[teacher], students=[ada, bo], time_zone="Europe/London")


@pytest.fixture
def assign(school_class):
    return lambda **fields: AssignmentFactory(school_class=school_class, **fields)


@pytest.fixture
def teaching(client_of, teacher):
    return client_of(teacher)

import pytest

from tests.factories.practice import ProblemFactory


@pytest.fixture
def problem(db):
    return ProblemFactory()


@pytest.fixture
def browser_of(client_of):
    """`browser_of(problem)` is its student's client."""
    return lambda problem: client_of(problem.student)

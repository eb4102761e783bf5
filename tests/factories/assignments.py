import factory
from django.utils import timezone
from factory.django import DjangoModelFactory

from divquiz.assignments import attempts
from divquiz.assignments.models import Assignment
from divquiz.assignments.sections import Section
from tests.factories.classes import SchoolClassFactory
from tests.factories.practice import solve

OWN_NUMBERS = (Section("trim", (7,), numbers=(32184, 3192)),)
"""The answers are 3210, 321, 30 and no; then 315, 21 and yes."""


class AssignmentFactory(DjangoModelFactory):
    class Meta:
        model = Assignment

    school_class = factory.SubFactory(SchoolClassFactory)
    title = factory.Sequence(lambda n: f"Assignment {n}")
    sections = OWN_NUMBERS
    seed = factory.Sequence(str)
    created_at = factory.LazyFunction(timezone.now)


def reach(assignment, student, now=None):
    """The problem that the student is to work on next; None if their attempt is over."""
    now = now or timezone.now()
    attempt = attempts.begin(assignment=assignment, student=student, now=now)
    return attempts.next_problem(attempt=attempt, now=now)


def complete(assignment, student, now=None):
    """Give the canonical answer to all that is left."""
    while problem := reach(assignment, student, now):
        solve(problem, now)

from functools import cached_property

from tests.factories.accounts import AdminFactory, GuestFactory, StudentFactory, TeacherFactory
from tests.factories.assignments import AssignmentFactory, reach
from tests.factories.classes import SchoolClassFactory
from tests.factories.practice import ProblemFactory, answer

PRIVATE = "Zuleika"
"""The student's first name, which only they and their teachers may ever be shown."""


class World:
    """A fixed cast. Everything in it belongs to `student` and `teacher`."""

    visitor = None

    def __init__(self):
        self.guest = GuestFactory()
        self.student = StudentFactory(first_name=PRIVATE)
        self.classmate = StudentFactory()
        self.teacher = TeacherFactory()
        self.other_teacher = TeacherFactory()
        self.admin = AdminFactory()
        self.school_class = SchoolClassFactory(
            teachers=[self.teacher], students=[self.student, self.classmate]
        )
        SchoolClassFactory(teachers=[self.other_teacher])

    @cached_property
    def problem(self):
        """The student's own practice, with one wrong answer."""
        return answer(ProblemFactory(run__student=self.student), "3226")

    @cached_property
    def attempt(self):
        """The student's go at an assignment for the whole class, with one wrong answer."""
        assignment = AssignmentFactory(school_class=self.school_class)
        return answer(reach(assignment, self.student), "3226").run.attempt

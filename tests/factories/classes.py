import factory
from django.utils import timezone
from factory.django import DjangoModelFactory

from divquiz.classes.codes import LETTERS
from divquiz.classes.models import Enrolment, SchoolClass
from tests.factories.accounts import StudentFactory, TeacherFactory


class SchoolClassFactory(DjangoModelFactory):
    """Takes `teachers=[...]` (by default a new one) and `students=[...]`."""

    class Meta:
        model = SchoolClass
        skip_postgeneration_save = True

    name = factory.Sequence(lambda n: f"Class {n}")
    time_zone = "Europe/London"
    join_code = factory.Sequence(
        lambda n: "".join(LETTERS[n // len(LETTERS) ** i % len(LETTERS)] for i in range(3)) + "234"
    )
    created_at = factory.LazyFunction(timezone.now)

    @factory.post_generation
    def teachers(self, create, teachers):
        self.teachers.set([TeacherFactory()] if teachers is None else teachers)

    @factory.post_generation
    def students(self, create, students):
        for student in students or []:
            EnrolmentFactory(school_class=self, student=student)


class EnrolmentFactory(DjangoModelFactory):
    class Meta:
        model = Enrolment

    class Params:
        removed = factory.Trait(removed_at=factory.SelfAttribute("joined_at"))

    school_class = factory.SubFactory(SchoolClassFactory)
    student = factory.SubFactory(StudentFactory)
    joined_at = factory.LazyFunction(timezone.now)

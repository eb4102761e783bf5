import factory
from factory.django import DjangoModelFactory, Password

from divquiz.accounts.models import Role, User

PASSWORD = "plum-otter-47"


class StudentFactory(DjangoModelFactory):
    class Meta:
        model = User

    role = Role.STUDENT
    username = factory.LazyAttributeSequence(lambda user, n: f"{user.role}{n}")
    first_name = factory.LazyAttribute(lambda user: user.role.capitalize())
    last_name = factory.Sequence(lambda n: f"Number{n}")
    password = Password(PASSWORD)


class GuestFactory(StudentFactory):
    role = Role.GUEST
    first_name = last_name = ""
    password = Password(None)


class TeacherFactory(StudentFactory):
    role = Role.TEACHER


class AdminFactory(StudentFactory):
    role = Role.ADMIN
    is_staff = is_superuser = True

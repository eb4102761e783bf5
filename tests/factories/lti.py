import factory
from django.utils import timezone
from factory.django import DjangoModelFactory

from divquiz.lti.models import Course, Identity, Link, Platform
from tests.factories.accounts import StudentFactory
from tests.factories.assignments import AssignmentFactory
from tests.factories.classes import SchoolClassFactory


class PlatformFactory(DjangoModelFactory):
    """Give it the `issuer` of a mock before anything calls it."""

    class Meta:
        model = Platform

    name = "Moodle"
    issuer = "https://lms.example"
    addresses = factory.SelfAttribute("issuer")
    client_id = factory.Sequence(lambda n: f"client-{n}")
    deployments = "1"
    login_url = factory.LazyAttribute(lambda platform: f"{platform.issuer}/authenticate")
    token_url = factory.LazyAttribute(lambda platform: f"{platform.issuer}/token")
    key_set_url = factory.LazyAttribute(lambda platform: f"{platform.issuer}/keys")


class IdentityFactory(DjangoModelFactory):
    class Meta:
        model = Identity

    issuer = "https://lms.example"
    subject = factory.Sequence(lambda n: f"subject-{n}")
    user = factory.SubFactory(StudentFactory, from_platform=True)


class CourseFactory(DjangoModelFactory):
    class Meta:
        model = Course

    platform = factory.SubFactory(PlatformFactory)
    deployment_id = "1"
    context_id = "maths-7"
    title = "Year 7 Maths"
    school_class = factory.SubFactory(SchoolClassFactory)
    roster_read_at = factory.LazyFunction(timezone.now)


class LinkFactory(DjangoModelFactory):
    class Meta:
        model = Link

    course = factory.SubFactory(CourseFactory)
    assignment = factory.SubFactory(
        AssignmentFactory, school_class=factory.SelfAttribute("..course.school_class")
    )
    resource_link_id = "link-1"
    line_item = factory.LazyAttribute(
        lambda link: f"{link.course.platform.issuer}/items/1/lineitem?type_id=4"
    )

from datetime import timedelta

import pytest
from django.http import Http404
from django.utils import timezone

from divquiz.accounts.people import Refused
from divquiz.classes import managing
from divquiz.classes.access import class_for, enrolment_for, sign_ins_managed_by
from divquiz.classes.codes import read_code
from divquiz.classes.merging import merge
from divquiz.classes.models import SchoolClass
from tests.factories.accounts import AdminFactory, GuestFactory, StudentFactory, TeacherFactory
from tests.factories.classes import EnrolmentFactory, SchoolClassFactory

pytestmark = pytest.mark.django_db
NOW = timezone.now()


def managed(teacher, school_class):
    return [each.student for each in sign_ins_managed_by(teacher, school_class)]


@pytest.mark.parametrize(
    "typed",
    [
        "KMR-472",
        " kmr 472 ",
        "kmr472",
        "K M R – 4.7.2",
        "ＫＭＲ４７２",
        "kmr٤٧٢",
        "/join/?code=KMR-472",
    ],
)
def test_a_code_is_read_however_it_is_typed(typed):
    assert read_code(typed) == "KMR472"


def test_a_code_that_is_taken_is_drawn_again(monkeypatch):
    taken = SchoolClassFactory().join_code
    monkeypatch.setattr(managing, "new_code", iter([taken, "KMR472"]).__next__)
    school_class = managing.create_class(teacher=TeacherFactory(), name="6B", now=NOW)
    assert school_class.shown_code == "KMR-472"


def test_a_class_opens_to_its_teachers_and_to_admins_only():
    enrolment = EnrolmentFactory()
    school_class = enrolment.school_class
    teacher = school_class.teachers.get()
    assert class_for(teacher, school_class.pk) == class_for(AdminFactory(), school_class.pk)
    for outsider in (TeacherFactory(), enrolment.student):
        with pytest.raises(Http404):
            class_for(outsider, school_class.pk)
    with pytest.raises(Http404):
        enrolment_for(teacher, school_class.pk, 10**30)


def test_removal_keeps_the_row_and_can_be_undone():
    enrolment = EnrolmentFactory(section="6B")
    who = {"school_class": enrolment.school_class, "student": enrolment.student, "now": NOW}
    EnrolmentFactory(student=enrolment.student)
    managing.remove_student(**who)
    assert not enrolment.school_class.students()
    assert enrolment.school_class not in SchoolClass.objects.attended_by(enrolment.student)
    assert managing.enrol(**who).section == "6B"
    assert list(enrolment.school_class.students()) == [enrolment.student]


@pytest.mark.parametrize("factory", [GuestFactory, TeacherFactory, AdminFactory])
def test_only_students_are_enrolled(factory):
    with pytest.raises(Refused):
        managing.enrol(school_class=SchoolClassFactory(), student=factory(), now=NOW)


def test_handing_over_replaces_one_teacher_or_all():
    first, second, third = TeacherFactory.create_batch(3)
    school_class = SchoolClassFactory(teachers=[first, second])
    managing.hand_over(school_class=school_class, to=third, leaving=first)
    assert set(school_class.teachers.all()) == {second, third}
    managing.hand_over(school_class=school_class, to=first)
    assert list(school_class.teachers.all()) == [first]


def test_a_sign_in_belongs_to_the_home_class():
    student, first, second = StudentFactory(), TeacherFactory(), TeacherFactory()
    home = SchoolClassFactory(teachers=[first], students=[student])
    club = SchoolClassFactory(teachers=[second], students=[student])
    assert managed(first, home) == managed(AdminFactory(), club) == [student]
    assert managed(second, club) == []

    managing.set_archived(school_class=home, archived=True, now=NOW)
    assert (managed(first, home), managed(second, club)) == ([], [student])


def test_putting_a_student_back_does_not_take_them_from_their_new_home_class():
    old = EnrolmentFactory(removed=True)
    EnrolmentFactory(student=old.student)
    later = timezone.now() + timedelta(days=1)
    managing.enrol(school_class=old.school_class, student=old.student, now=later)
    assert managed(old.school_class.teachers.get(), old.school_class) == []


def test_a_student_who_became_a_teacher_is_managed_by_nobody():
    school_class = SchoolClassFactory(students=[TeacherFactory()])
    assert managed(school_class.teachers.get(), school_class) == []


def test_merging_keeps_one_place_in_each_class():
    shared = EnrolmentFactory(lms_user_id="9101")
    other = EnrolmentFactory(student=shared.student)
    target = EnrolmentFactory(school_class=shared.school_class, removed=True).student
    merge(source=shared.student, target=target)
    assert set(target.enrolments.values_list("school_class", "lms_user_id", "removed_at")) == {
        (shared.school_class_id, "9101", None),
        (other.school_class_id, "", None),
    }
    assert not shared.student.enrolments.exists()

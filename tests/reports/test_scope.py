"""A teacher sees only the work that they have a right to see."""

from datetime import timedelta

import pytest
from django.utils import timezone

from divquiz.engine import Question
from tests.factories.assignments import AssignmentFactory, reach
from tests.factories.classes import EnrolmentFactory
from tests.factories.practice import answer
from tests.reports.classroom import csv_of, enrol, practise, table_of, words

TRIM = Question("trim", 32184, 7)


@pytest.fixture
def student(school_class):
    return enrol(school_class)


def for_another_class(student, school_class):
    other = EnrolmentFactory(student=student).school_class
    return reach(AssignmentFactory(school_class=other), student)


def before_joining(student, school_class):
    student.enrolments.update(joined_at=timezone.now() + timedelta(seconds=30))
    return practise(student, TRIM)


def after_archiving(student, school_class):
    school_class.archived_at = timezone.now()
    school_class.save()
    return practise(student, TRIM)


def by_an_outsider(student, school_class):
    return practise(enrol(EnrolmentFactory().school_class), TRIM)


def by_someone_removed(student, school_class):
    other = enrol(school_class)
    problem = reach(AssignmentFactory(school_class=school_class), other)
    other.enrolments.update(removed_at=timezone.now())
    return problem


def set_here(student, school_class):
    return reach(AssignmentFactory(school_class=school_class), student)


def own_practice(student, school_class):
    EnrolmentFactory(student=student)
    return practise(student, TRIM)


@pytest.mark.parametrize(
    "make", [for_another_class, before_joining, after_archiving, by_an_outsider, by_someone_removed]
)
def test_other_work_is_on_no_page_and_in_no_file(make, student, school_class, report):
    problem = answer(make(student, school_class), "3226")
    report("problem", student, problem, status=404)
    assert csv_of(report("steps-file", "csv"))[1:] == []
    assert "no answers from the last" in words(report("class"))
    for name, *args in [
        ("live",),
        ("student", student),
        ("work", student),
        ("skill-work", student, "trim-7"),
        ("mistake-work", student, "wrong-sign"),
    ]:
        assert "32184" not in report(name, *args).text, name


@pytest.mark.parametrize("make", [set_here, own_practice])
def test_the_classs_work_is_seen_once(make, student, school_class, report):
    problem = answer(make(student, school_class), "3226")
    assert len(csv_of(report("steps-file", "csv"))[1:]) == 1
    assert "32184" in report("live").text
    for name, *args in [
        ("problem", problem),
        ("work",),
        ("skill-work", "trim-7"),
        ("mistake-work", "wrong-sign"),
    ]:
        assert report(name, student, *args).text.count('class="card working"') == 1, name


def test_another_classs_assignment_is_not_found_through_ones_own(student, school_class, report):
    theirs = for_another_class(student, school_class).run.attempt.assignment
    report("statistics", theirs, status=404)
    report("attempt", theirs, student, status=404)
    report("assignment-steps", theirs, "csv", status=404)


def test_an_unassigned_assignment_has_no_column(student, school_class, report):
    AssignmentFactory(school_class=school_class, unassigned_at=timezone.now())
    some = AssignmentFactory(school_class=school_class, title="For some", whole_class=False)
    rows = table_of(report("gradebook"))
    assert (rows[0][2:], rows[2][2:]) == (["For some"], ["Not assigned"])
    report("attempt", some, student, status=404)


def test_no_report_is_left_in_a_browsers_cache(student, report):
    for name, *args in [("class",), ("printable", student), ("canvas-file",)]:
        assert "no-store" in report(name, *args)["Cache-Control"]

"""Every score that is shown, exported or sent comes from `results`, so none can disagree."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from datetime import datetime
from fractions import Fraction
from typing import Any

from django.db.models import Q

from divquiz.accounts.models import User
from divquiz.assignments.deadlines import Terms
from divquiz.assignments.models import Action, Assignment, Attempt, Correction, Extension
from divquiz.assignments.scoring import Go, Result, State, Worked, corrected, marked
from divquiz.classes.models import Enrolment
from divquiz.learning.models import Mastery
from divquiz.practice.models import Answer, Problem
from divquiz.practice.summaries import score_after

__all__ = ["Result", "State", "dropped_positions", "results", "rows_of"]

Key = tuple[int, int]
"""An assignment's id and a student's."""


def results(
    assignments: Iterable[Assignment],
    now: datetime,
    student_ids: Collection[int] | None = None,
    as_if: Mapping[int, Problem] | None = None,
) -> dict[Key, Result]:
    """A result for each present member of a class to whom each assignment is given.

    It takes at most nine queries, however many there are. `as_if` stands in for stored problems.
    """
    by_id = {assignment.pk: assignment for assignment in assignments}
    whose = Q() if student_ids is None else Q(student__in=student_ids)
    extensions = {
        (each.assignment_id, each.student_id): each
        for each in Extension.objects.filter(whose, assignment__in=by_id)
    }
    terms = {
        key: Terms.of(by_id[key[0]], extensions.get(key)) for key in _given(by_id, student_ids)
    }
    goes = _goes(by_id, terms, whose, now, as_if or {})
    corrections = defaultdict(list)
    for each in Correction.objects.filter(assignment__in=by_id):
        corrections[each.assignment_id].append(each)
    last = {
        (each.assignment_id, each.student_id): each
        for some in corrections.values()
        for each in some
    }
    rules = {
        pk: (dropped_positions(corrections[pk]), assignment.late_percent, assignment.size)
        for pk, assignment in by_id.items()
    }
    return {
        key: corrected(marked(goes[key], terms[key], *rules[key[0]]), last.get(key))
        for key in terms
    }


def rows_of(assignment: Assignment, now: datetime) -> list[tuple[User, Result]]:
    """Each student who has the assignment, in register order."""
    found = {student_id: each for (_, student_id), each in results([assignment], now).items()}
    students = assignment.school_class.students()
    return [(student, found[student.pk]) for student in students if student.pk in found]


def dropped_positions(corrections: Iterable[Correction]) -> set[int]:
    last = {each.position: each.action for each in corrections if each.position}
    return {position for position, action in last.items() if action == Action.DROP}


def _given(by_id: Mapping[int, Assignment], student_ids: Collection[int] | None) -> list[Key]:
    classes = {assignment.school_class_id for assignment in by_id.values()}
    enrolments = Enrolment.objects.current().filter(school_class__in=classes)
    if student_ids is not None:
        enrolments = enrolments.filter(student__in=student_ids)
    members = defaultdict(list)
    for class_id, student_id in enrolments.values_list("school_class", "student"):
        members[class_id].append(student_id)
    partial = [pk for pk, assignment in by_id.items() if not assignment.whole_class]
    choices = Assignment.chosen.through.objects.filter(assignment__in=partial)
    chosen = set(choices.values_list("assignment", "user"))
    return [
        (pk, student_id)
        for pk, assignment in by_id.items()
        for student_id in members[assignment.school_class_id]
        if assignment.whole_class or (pk, student_id) in chosen
    ]


def _goes(
    by_id: Mapping[int, Assignment],
    terms: Mapping[Key, Terms],
    whose: Q,
    now: datetime,
    as_if: Mapping[int, Problem],
) -> defaultdict[Key, list[Go]]:
    attempts = Attempt.objects.filter(whose, assignment__in=by_id)
    skills = {pk: assignment.skill for pk, assignment in by_id.items()}
    mastery = Mastery.objects.filter(
        skill__in=set(skills.values()) - {""}, student__in=attempts.values("student")
    )
    mastered = {
        (row[0], row[1]): row[2] for row in mastery.values_list("student", "skill", "mastered_at")
    }
    goes: defaultdict[Key, list[Go]] = defaultdict(list)
    of_run: dict[int, tuple[Go, datetime | None]] = {}
    for pk, assignment_id, student_id, run_id, size, closes_at in attempts.order_by(
        "number"
    ).values_list("pk", "assignment", "student", "run", "run__size", "run__closes_at"):
        if (key := (assignment_id, student_id)) in terms:
            is_closed = closes_at is not None and closes_at <= now
            mastered_at = mastered.get((student_id, skills[assignment_id]))
            go = Go(pk, size or 0, by_id[assignment_id].is_test, is_closed, mastered_at)
            goes[key].append(go)
            of_run[run_id] = go, terms[key].due_at

    problems = Problem.objects.filter(run__in=attempts.values("run"), answered_at__isnull=False)
    columns = ("pk", "run", "position", "score_numerator", "score_denominator")
    rows: list[Any] = list(
        problems.values_list(*columns, "created_at", "answered_at", "finished_at", named=True)
    )
    rows = [row for row in rows if row.run in of_run]
    cut_short = {
        row.pk: due_at
        for row in rows
        if (due_at := of_run[row.run][1]) and row.created_at <= due_at < row.answered_at
    }
    when_due = _scores_when_due(cut_short, as_if)
    for row in rows:
        go, due_at = of_run[row.run]
        score = (
            as_if[row.pk].score
            if row.pk in as_if
            else Fraction(row.score_numerator, row.score_denominator)
        )
        is_late = due_at is not None and due_at < row.answered_at
        then = when_due.get(row.pk, Fraction(0)) if is_late else score
        go.problems.append(Worked(row.position, score, then, row.answered_at, row.finished_at))
    return goes


def _scores_when_due(
    due: Mapping[int, datetime], as_if: Mapping[int, Problem]
) -> dict[int, Fraction]:
    """Only a problem that was open as the due date passed has to be worked through again."""
    times = Answer.objects.filter(problem__in=due).values_list("problem", "created_at")
    turns = Counter(pk for pk, at in times if at <= due[pk])
    problems = Problem.objects.filter(pk__in=turns).select_related("run")
    return {each.pk: score_after(as_if.get(each.pk, each), turns[each.pk]) for each in problems}

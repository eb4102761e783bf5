"""Classes with stored work, and ways to read their reports."""

import csv
import io
import re
from datetime import timedelta
from html import unescape
from random import Random

from django.urls import reverse
from django.utils import timezone

from divquiz.assignments.corrections import correct
from divquiz.assignments.models import Action
from divquiz.assignments.sections import Section
from divquiz.engine import Mistake
from divquiz.practice.runs import add_problem
from tests.factories.accounts import StudentFactory
from tests.factories.assignments import AssignmentFactory, reach
from tests.factories.classes import EnrolmentFactory, SchoolClassFactory
from tests.factories.practice import RunFactory, answer
from tests.reports.simulation import Learner

CAREFUL = Learner(slips=0)
ADDS = Learner(Mistake.WRONG_SIGN, errs=1, slips=0)
FIVE_TRIMS = (Section("trim", (7,), count=5),)


def enrol(school_class, first_name="Student", last_name=None, **fields):
    names = {"first_name": first_name} | ({"last_name": last_name} if last_name else {})
    joined_at = timezone.now() - timedelta(days=365)
    student = StudentFactory(**names, **fields)
    return EnrolmentFactory(school_class=school_class, student=student, joined_at=joined_at).student


def work(problem, learner, now=None, rng=None):
    """The learner has the first try at each step; any second try is right. Returns the time."""
    rng, now = rng or Random(0), now or timezone.now()
    while prompt := (working := problem.working()).prompt:
        now += timedelta(seconds=rng.randrange(4, 25) if learner.slips else 0)
        answer(problem, prompt.answer if working.pending else learner.answer(prompt, rng), now=now)
    return now


def do(assignment, student, learner, now=None, rng=None, most=100):
    for _ in range(most):
        if (problem := reach(assignment, student, now)) is None:
            break
        now = work(problem, learner, now, rng)


def practise(student, question, now=None, **policy):
    run = RunFactory(student=student, **policy)
    return add_problem(run=run, position=1, question=question, now=now or timezone.now())


def busy_class(names, problems=3):
    """Every third student adds where they should take away. Each state of work is there."""
    school_class, rng, now = SchoolClassFactory(name="Class 6B"), Random(1), timezone.now()
    students = [
        enrol(school_class, *name.split(), student_id=f"{n:04}") for n, name in enumerate(names)
    ]
    then = now - timedelta(days=3)
    homework, stacking = (
        AssignmentFactory(
            school_class=school_class,
            title=title,
            sections=[Section(method, (divisor,), count=problems)],
            due_at=then + timedelta(days=1),
            created_at=then,
            seed=title,
            same_numbers=True,
        )
        for title, method, divisor in [("Trimming by 7", "trim", 7), ("Pennies", "stack", 9)]
    )
    for n, student in enumerate(students):
        habit = [Mistake.WRONG_SIGN, Mistake.CARRIED_THE_PILE if n % 2 else None, None][n % 3]
        learner = Learner(habit, errs=1, slips=0.02 + n % 5 * 0.04)
        do(homework, student, learner, then + timedelta(days=2 * (n == 1)), rng)
        if n % 7 != 2:
            begun = now - timedelta(minutes=6) if n % 3 == 0 else then
            do(stacking, student, learner, begun, rng, most=problems - (n % 3 == 0))
    by = school_class.teachers.get()
    correct(assignment=stacking, student=students[2], action=Action.EXCUSE, by=by, now=now)
    return school_class


def url(name, *args):
    return reverse(f"reports:{name}", args=[getattr(arg, "pk", arg) for arg in args])


def words(html):
    """What a reader sees of a response, or of a piece of one."""
    html = html if isinstance(html, str) else html.text
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", html)).split())


def table_of(response):
    """The text of each cell, row by row."""
    rows = re.findall(r"<tr\b.*?</tr>", response.text, re.DOTALL)
    return [[words(c) for c in re.findall(r"<t[hd]\b.*?</t[hd]>", row, re.DOTALL)] for row in rows]


def csv_of(response):
    assert response.streaming
    return list(csv.reader(io.StringIO(response.getvalue().decode("utf-8-sig"), newline="")))

import factory
from django.utils import timezone
from factory.django import DjangoModelFactory

from divquiz.practice.answering import submit
from divquiz.practice.models import Problem, Run
from tests.factories.accounts import StudentFactory

HINT = None


class RunFactory(DjangoModelFactory):
    class Meta:
        model = Run

    class Params:
        test = factory.Trait(is_test=True, withheld=True, size=1)

    student = factory.SubFactory(StudentFactory)
    source = "practice"
    plan = factory.LazyFunction(
        lambda: {
            "seed": "1",
            "recipe": {
                "method": "trim",
                "divisors": [7],
                "base": 10,
                "difficulty": "medium",
                "kind": "divides",
            },
        }
    )
    created_at = factory.LazyFunction(timezone.now)


class ProblemFactory(DjangoModelFactory):
    """By default 32184 trimmed by 7, whose answers are 3210, 321, 30 and no."""

    class Meta:
        model = Problem

    run = factory.SubFactory(RunFactory)
    student = factory.SelfAttribute("run.student")
    position = factory.LazyAttribute(lambda problem: problem.run.problems.count() + 1)
    method = "trim"
    number = "32184"
    divisor = 7
    rule_card = factory.SelfAttribute("run.rule_card")
    insist_on_weight = factory.SelfAttribute("run.insist_on_weight")
    created_at = factory.LazyFunction(timezone.now)


def answer(problem, *texts, now=None):
    """Send these answers, or `HINT`s, through the real marker."""
    for text in texts:
        submit(student=problem.student, problem=problem, text=text, now=now or timezone.now())
    return problem


def solve(problem, now=None):
    """Give the canonical answer to all that is left."""
    while prompt := problem.working().prompt:
        assert not problem.run.is_closed(now or timezone.now())
        answer(problem, prompt.answer, now=now)
    return problem

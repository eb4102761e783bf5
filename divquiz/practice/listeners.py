"""What must follow an answer: the functions named in `settings.ANSWER_LISTENERS`."""

from dataclasses import dataclass

from django.conf import settings
from django.utils.module_loading import import_string

from divquiz.accounts.models import User
from divquiz.grading.prompts import Prompt
from divquiz.practice.models import Answer, Problem


@dataclass(frozen=True)
class Answered:
    """A hint or a marked answer has been stored. What could not be read is not announced."""

    student: User
    problem: Problem
    """Up to date, and with its run loaded."""
    answer: Answer
    prompt: Prompt
    """What was being asked."""
    score_changed: bool


def announce(event: Answered) -> None:
    for path in settings.ANSWER_LISTENERS:
        import_string(path)(event)

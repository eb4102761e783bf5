"""Steps are worded by templates: `steps/_<kind>.html` holds every part of one kind of step.

| part | is |
| --- | --- |
| `figure` | what the step starts from, at the left of its line |
| `picture`, `ask` | above and beside the open step; they give nothing away |
| `rule`, `setup`, `working` | the hints; `rule` opens with a one-line formula |
| `aside` | a small line under finished working, if the step has one |
| `why` | the proof of a finished step, in its own numbers |

A template's outermost `if` tests only the part, and nothing outside it is shown.
"""

from copy import copy
from functools import lru_cache
from typing import Any

from django.template import Context, Engine, Template
from django.template.defaulttags import IfNode
from django.utils.safestring import SafeString, mark_safe

from divquiz.engine import Question, numeral
from divquiz.grading.prompts import Subject


class Numerals:
    """An object whose whole numbers read, in a template, as they are written in its base."""

    def __init__(self, of: Any, base: int) -> None:
        self._of, self._base = of, base

    def __getitem__(self, name: str) -> Any:
        return self._wrap(getattr(self._of, name))

    def _wrap(self, value: Any) -> Any:
        if value is None or isinstance(value, bool | str):
            return value
        if isinstance(value, int):
            return SafeString(numeral(value, self._base))
        if isinstance(value, tuple):
            return [self._wrap(item) for item in value]
        return Numerals(value, self._base)


@lru_cache(maxsize=512)
def _branch(template: Template, part: str) -> Template | None:
    """The template, cut down to one part; None if it has no such part.

    An answer's reply words six parts, so choosing the branch afresh each time would show.
    """
    choice = next((node for node in template.nodelist if isinstance(node, IfNode)), None)
    if choice is None:
        return template
    asked = Context({"part": part})
    for condition, nodes in choice.conditions_nodelists:
        if condition is None or condition.eval(asked):  # type: ignore[arg-type]
            branch = copy(template)
            branch.nodelist = nodes
            return branch
    return None


def _render(name: str, context: dict[str, Any]) -> SafeString:
    template = _branch(Engine.get_default().get_template(name), context["part"])
    return mark_safe(template.render(Context(context, use_l10n=False)).strip() if template else "")


def word_step(subject: Subject, part: str, **options: Any) -> SafeString:
    context = {"step": subject, "n": Numerals(subject, subject.base), "part": part, **options}
    return _render(f"steps/_{subject.kind}.html", context)


def word_formula(subject: Subject) -> SafeString:
    return mark_safe(word_step(subject, "rule").partition("\n")[0])


def word_question(question: Question, part: str) -> SafeString:
    """`problems/_<kind>.html` has the parts `question`, `short`, `note` and `conclusion`."""
    context = {"question": question, "n": Numerals(question, question.base), "part": part}
    return _render(f"problems/_{question.kind}.html", context)

"""What a kind of problem must define."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from random import Random
from typing import ClassVar

from divquiz.engine import METHODS, Question, Recipe, generate_one
from divquiz.engine.language import gettext as _
from divquiz.grading.marks import Rules
from divquiz.grading.prompts import Prompt, Subject


class Kind(ABC):
    """The template `problems/_<name>.html` words its question."""

    name: ClassVar[str]
    untranslated_title: ClassVar[str]

    @property
    def title(self) -> str:
        return _(self.untranslated_title)

    def draw(self, recipe: Recipe, rng: Random, avoid: Collection[int] = ()) -> Question:
        """A problem made to the recipe, whose number is not in `avoid`."""
        return self.pose(generate_one(recipe, rng, avoid), rng)

    @abstractmethod
    def pose(self, plain: Question, rng: Random) -> Question:
        """Make a problem of this kind from a plain one, or raise `NotApplicable`."""

    @abstractmethod
    def start(self, question: Question, rules: Rules) -> Prompt: ...

    def rule_card(self, question: Question) -> tuple[Subject, ...]:
        """The subjects whose rules may be shown beside the problem from the start."""
        return METHODS[question.method].sample_steps(question.divisor, question.base)

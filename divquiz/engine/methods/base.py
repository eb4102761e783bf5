"""What a method must define. Practice, marking, hints and worksheets all work from this."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from divquiz.engine.language import gettext as _
from divquiz.engine.mistakes import Fault, Way
from divquiz.engine.steps import Line, Step
from divquiz.engine.weights import other_neighbour

Route = tuple[Way, Step]
"""A sound alternative to the canonical step."""


class Method(ABC):
    name: ClassVar[str]
    untranslated_title: ClassVar[str]
    keeps_remainder: ClassVar[bool]
    usual_divisors: ClassVar[tuple[int, ...]]
    """Divisors that suit the method in base 10, the best known first."""

    @property
    def title(self) -> str:
        return _(self.untranslated_title)

    def obstacle(self, divisor: int, base: int) -> str | None:
        """Why the method does not apply, or None if it does."""
        return None

    @abstractmethod
    def parts(self, divisor: int, base: int) -> tuple["Part", ...]:
        """The tests that must all hold, in the order in which they are made."""

    def sample_steps(self, divisor: int, base: int) -> tuple[Step, ...]:
        """A step of each part on a number that does not matter, from which to state the rule."""
        parts = self.parts(divisor, base)
        return tuple(part.method.step(Line(base**4, part.divisor, base)) for part in parts)


@dataclass(frozen=True)
class Part:
    method: "Reduction"
    divisor: int


class Reduction(Method):
    """A method that turns a number into another, pass by pass."""

    least_digits: ClassVar[int] = 2
    repeats: ClassVar[bool] = True
    """Whether it is usual to make more than one pass."""

    def parts(self, divisor: int, base: int) -> tuple[Part, ...]:
        return (Part(self, divisor),)

    @abstractmethod
    def step(self, line: Line) -> Step:
        """The canonical step from a line."""

    @abstractmethod
    def routes(self, line: Line) -> Iterator[Route]:
        """The other sound steps from a line."""

    @abstractmethod
    def faults(self, line: Line) -> Iterator[Fault]:
        """What each faulty version of the rule gives. On a tie the first is named."""

    def casts_out(self, step: Step, written: int) -> bool:
        """Whether `written` is the step's value with whole multiples of the divisor cast out."""
        return False

    def scale(self, line: Line) -> int:
        """The pass's number leaves the same remainder as this times the pass's value."""
        return 1

    def has_digits_for(self, value: int, base: int) -> bool:
        return self.least_digits == 1 or bool(abs(value) >= base ** (self.least_digits - 1))

    def make_pass(self, value: int, divisor: int, base: int) -> tuple[Step, ...]:
        return tuple(self._steps(abs(value), divisor, base))

    def next_pass(self, value: int, divisor: int, base: int, *, first: bool) -> tuple[Step, ...]:
        """The stopping rule: the pass that must be made next, or nothing if the trace stops."""
        if not self.has_digits_for(value, base) or not (first or abs(value) > base * divisor):
            return ()
        steps = []
        for step in self._steps(abs(value), divisor, base):
            # A pile that has outgrown the number only grows on, so the pass need not be finished.
            if not first and abs(step.value) >= abs(value):
                return ()
            steps.append(step)
        return tuple(steps)

    def _steps(self, source: int, divisor: int, base: int) -> Iterator[Step]:
        yield (step := self.step(Line(source, divisor, base)))
        while pile := step.pile_after(step.value):
            yield (step := self.step(Line(source, divisor, base, pile)))


class Weighted(Reduction):
    """A reduction whose rule is fixed by one number, for which others may soundly stand in."""

    @abstractmethod
    def weight(self, divisor: int, base: int) -> int: ...

    @abstractmethod
    def step_with(self, line: Line, weight: int) -> Step: ...

    def step(self, line: Line) -> Step:
        return self.step_with(line, self.weight(line.divisor, line.base))

    def other_weights(self, divisor: int, base: int) -> list[int]:
        """The two weights either side of zero that work, less the method's own."""
        own = self.weight(divisor, base)
        least = own % divisor
        neighbours = (least, other_neighbour(least, divisor)) if least else (0,)
        return [weight for weight in neighbours if weight != own]

    def routes(self, line: Line) -> Iterator[Route]:
        for weight in self.other_weights(line.divisor, line.base):
            yield Way.OTHER_WEIGHT, self.step_with(line, weight)

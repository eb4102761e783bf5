"""The values other than the canonical one that a step may be given: sound ones, and faulty ones."""

from collections.abc import Iterator
from dataclasses import dataclass

from divquiz.engine.methods import METHODS
from divquiz.engine.methods.base import Reduction
from divquiz.engine.mistakes import Fault, Mistake, Way
from divquiz.engine.steps import Step


@dataclass(frozen=True)
class Alternative:
    """Taking `step` and then departing from it in these `ways` soundly gives `value`."""

    value: int
    step: Step
    ways: tuple[Way, ...]


def method_of(step: Step) -> Reduction:
    return METHODS[step.kind].parts(step.divisor, step.base)[0].method


def sound_alternatives(step: Step) -> Iterator[Alternative]:
    """All but casting out, which allows too many values to list. The plainest come first."""
    if step.ends_pass and step.value < 0:
        yield Alternative(-step.value, step, (Way.DROPPED_SIGN,))
    for way, other in method_of(step).routes(step.line):
        # A weight of 10, as for the binomial sum by 39, gives the number back: that tests nothing.
        if other.value == step.line.source and step.line.pile is None and step.ends_pass:
            continue
        yield Alternative(other.value, other, (way,))
        if other.ends_pass and other.value < 0:
            yield Alternative(-other.value, other, (way, Way.DROPPED_SIGN))


def faults(step: Step) -> list[Fault]:
    """What the faulty versions of the rule give, in the order in which they win ties."""
    return list(method_of(step).faults(step.line))


def exposed(step: Step) -> dict[Mistake, int]:
    """The mistakes that would be named if they were made on this step, each with its value.

    >>> from divquiz.engine import trace
    >>> exposed(trace("trim", 32184, 7).steps[0])[Mistake.WRONG_SIGN]
    3226
    >>> Mistake.WRONG_SIGN in exposed(trace("trim", 3210, 7).steps[0])
    False
    """
    taken = {step.value, *(other.value for other in sound_alternatives(step))}
    named: dict[Mistake, int] = {}
    for mistake, value in faults(step):
        if value not in taken:
            taken.add(value)
            named.setdefault(mistake, value)
    return named

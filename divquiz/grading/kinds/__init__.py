"""Every kind of problem, by name."""

from collections.abc import Collection, Mapping
from random import Random
from types import MappingProxyType

from divquiz.engine import DIVIDES, NotApplicable, Question, Recipe, Trace
from divquiz.engine.language import gettext as _
from divquiz.engine.methods import refusal
from divquiz.grading.kinds.base import Kind
from divquiz.grading.kinds.choose_test import ChooseTest
from divquiz.grading.kinds.divides import Divides
from divquiz.grading.kinds.find_error import FindError
from divquiz.grading.kinds.find_weight import FindWeight
from divquiz.grading.kinds.missing_digit import MissingDigit
from divquiz.grading.kinds.remainder import Remainder
from divquiz.grading.kinds.stack_weights import StackWeights
from divquiz.grading.reading import MAX_LENGTH

KINDS: Mapping[str, Kind] = MappingProxyType(
    {
        kind.name: kind
        for kind in (
            Divides(),
            FindWeight(),
            FindError(),
            MissingDigit(),
            Remainder(),
            ChooseTest(),
            StackWeights(),
        )
    }
)


def kind_named(name: str) -> Kind:
    if name not in KINDS:
        raise NotApplicable(
            _("There is no kind of problem called “%(name)s”. Choose from: %(names)s.")
            % {"name": name[:40], "names": ", ".join(KINDS)}
        )
    return KINDS[name]


def draw(recipe: Recipe, rng: Random, avoid: Collection[int] = ()) -> Question:
    """A problem of any kind, made to the recipe. `NotApplicable` says what to relax."""
    return kind_named(recipe.kind).draw(recipe, rng, avoid)


def can_be_typed(worked: Trace) -> bool:
    """Whether every value, with its sign, is short enough to be read as an answer."""
    return bool(worked.largest < worked.base ** (MAX_LENGTH - 1))


def pose(method: str, number: int, divisor: int, base: int = 10, kind: str = DIVIDES) -> Question:
    """A problem about a number of someone's own choosing, always the same for the same arguments.

    `NotApplicable` says why it cannot be set.
    """
    plain = Question(method, number, divisor, base)
    if not can_be_typed(plain.trace()):
        raise refusal(_("The values would be too long to type."), divisor, base)
    return kind_named(kind).pose(plain, Random(repr(plain)))

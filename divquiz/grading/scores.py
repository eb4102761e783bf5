"""Scores, as exact fractions."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from math import floor

from divquiz.grading.marks import Mark, Outcome, Role

HINTS_A_STEP = 3
"""The rule, the set-up, the answer."""

_NONE, _HALF, _FULL = Fraction(0), Fraction(1, 2), Fraction(1)


def score_as_test(marks: Sequence[Mark], canonical: Sequence[Role], *, finished: bool) -> Fraction:
    """Score the marks that stand, out of the canonical lines. No shortcut pays."""
    wrong = [mark for mark in marks if mark.outcome is Outcome.WRONG]
    if finished and not wrong:
        return _FULL
    first_wild = next((index for index, mark in enumerate(marks) if mark.wild), len(marks))
    credited = [mark.role for mark in marks[:first_wild] if mark.outcome.credited]
    most = canonical.count(Role.STEP) - sum(mark.role is not Role.VERDICT for mark in wrong)
    steps = max(0, min(credited.count(Role.STEP), most))
    return Fraction(steps + (credited.count(Role.VERDICT) if steps else 0), len(canonical))


def practice_credit(mark: Mark, *, hints: int, misses: int) -> Fraction:
    """What a line earns in practice. A second guess at yes or no is sure to be right."""
    if hints >= HINTS_A_STEP or (misses and mark.role is Role.VERDICT):
        return _NONE
    # A line that stands is wrong only if it has been re-marked, and then it counts as a miss.
    return _HALF if hints or misses or not mark.outcome.credited else _FULL


def practice_score(earned: Sequence[Fraction], *, to_come: int) -> Fraction:
    halves = 2 * earned.count(_FULL) + earned.count(_HALF)
    return Fraction(halves, 2 * (len(earned) + to_come))


def mean_score(scores: Collection[Fraction]) -> Fraction | None:
    """The mean; of no scores at all, no score."""
    return sum(scores, _NONE) / len(scores) if scores else None


def percent(score: Fraction | None) -> int | None:
    """The whole percentage to show. Only a full score shows as 100, and no score stays none.

    >>> percent(Fraction(2, 3)), percent(Fraction(999, 1000)), percent(Fraction(0)), percent(None)
    (67, 99, 0, None)
    """
    if score is None:
        return None
    return 100 if score >= 1 else min(99, floor(score * 100 + _HALF))

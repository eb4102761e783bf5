"""How well "What to teach next" finds a misconception in simulated classes.

python -m tests.benchmarks.misconceptions [SEEDS]
"""

import sys

from divquiz.engine import Mistake, Recipe
from tests.reports.simulation import measure

TRIM, KHARE = Recipe("trim", (7,)), Recipe("khare", (7, 11))
CLASSES = [
    (TRIM, Mistake.WRONG_SIGN, {}),
    (TRIM, Mistake.WRONG_SIGN, {"test": True}),
    (Recipe("trim", (7, 13, 17)), Mistake.FORGOT_WEIGHT, {}),
    (Recipe("stack", (9,)), Mistake.CARRIED_THE_PILE, {}),
    (Recipe("talmud", (7,)), Mistake.SWAPPED_ROLES, {}),
    (KHARE, Mistake.PLAIN_DIGIT_SUM, {}),
    (Recipe("last-digits", (4, 8)), Mistake.TOO_FEW_DIGITS, {}),
    (TRIM, Mistake.WRONG_SIGN, {"slips": 0.25, "coincide": 0.5}),
    (TRIM, Mistake.WRONG_SIGN, {"errs": 0.6}),
    (TRIM, Mistake.WRONG_SIGN, {"errs": 0.5}),
    (KHARE, Mistake.PLAIN_DIGIT_SUM, {"errs": 0.5}),
]


def main(seeds):
    print("| problems | mistake | changed | ranked first | precision | recall |")
    print("| --- " * 6 + "|")
    for recipe, mistake, changes in CLASSES:
        got = measure(recipe, mistake, seeds, **changes)
        divisors = ", ".join(map(str, recipe.divisors))
        changed = ", ".join(f"{name}={value}" for name, value in changes.items())
        print(
            f"| {recipe.method} by {divisors} | `{mistake}` | {changed} "
            f"| {got.ranked_first:.0%} | {got.precision:.3f} | {got.recall:.3f} |"
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100)

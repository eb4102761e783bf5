"""Who reaches mastery within 30 problems, among simulated learners. Fails if a target is missed.

python -m tests.benchmarks.mastery [RUNS [SKILL ...]]
"""

import os
import sys
from statistics import median

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tests.settings")
django.setup()

from divquiz.learning.skills import SKILLS  # noqa: E402
from tests.learning.simulation import (  # noqa: E402
    Able,
    Guesser,
    Misconceived,
    share_mastering,
    simulate,
)


def main(runs, keys):
    print(
        "| skill | guesser | misconception | 90% right: median | 90% right: ever "
        "| misconception, 3 times in 4 | guesses the crux |"
    )
    print("| --- " * 7 + "|")
    missed = []
    for skill in (SKILLS[key] for key in keys or SKILLS):

        def share(learners, skill=skill):
            return share_mastering(simulate(skill, learners, runs))

        guesser = share([Guesser()])
        fixed = share([Misconceived(mistake) for mistake in skill.mistakes])
        wavering = share([Misconceived(mistake, 0.75) for mistake in skill.mistakes])
        crux = f"{share([Guesser(skill.crux)]):.1%}" if skill.crux else ""
        able = simulate(skill, [Able()], runs)
        print(
            f"| `{skill.key}` | {guesser:.1%} | {fixed:.1%} | {median(able):g} "
            f"| {share_mastering(able):.1%} | {wavering:.1%} | {crux} |",
            flush=True,
        )
        if max(guesser, fixed) >= 0.02 or median(able) > 8:
            missed.append(skill.key)
    return f"Targets missed: {', '.join(missed)}" if missed else None


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 300, sys.argv[2:]))

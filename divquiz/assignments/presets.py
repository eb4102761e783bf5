"""The ready-made sets, easiest first."""

from dataclasses import dataclass

from django.utils.translation import gettext, gettext_noop

from divquiz.assignments.sections import Section, size_of
from divquiz.learning.skills import SKILLS

USUAL_CAP = 15


@dataclass(frozen=True)
class Preset:
    key: str
    untranslated_title: str
    sections: tuple[Section, ...]

    @property
    def title(self) -> str:
        return gettext(self.untranslated_title)

    @property
    def size(self) -> int:
        return size_of(self.sections)


def _preset(key: str, title: str, *sections: Section) -> Preset:
    return Preset(key, title, sections)


PRESETS = (
    _preset("2-5-10", gettext_noop("2, 5 and 10"), Section("last-digits", (2, 5, 10), 6, "easy")),
    _preset("4-8-25", gettext_noop("4, 8 and 25"), Section("last-digits", (4, 8, 25), 6)),
    _preset(
        "3-9-11",
        gettext_noop("Digit sums: 3, 9 and 11"),
        Section("binomial", (3, 9), 4),
        Section("binomial", (11,), 3),
    ),
    _preset("talmud", gettext_noop("The Talmud's test for 7"), Section("talmud", (7,), 5)),
    _preset(
        "trim-7",
        gettext_noop("Trimming for 7"),
        Section("trim", (7,), 3, "easy"),
        Section("trim", (7,), 3),
    ),
    _preset(
        "trim-more",
        gettext_noop("Trimming for 13, 17 and 19"),
        Section("trim", (13, 17, 19), 3, kind="find-weight"),
        Section("trim", (13, 17, 19), 3),
    ),
    _preset(
        "stack",
        gettext_noop("Stacking pennies"),
        Section("stack", (9, 11), 2, "easy"),
        Section("stack", (7, 13), 4, "easy"),
    ),
    _preset(
        "from-the-left",
        gettext_noop("From the left"),
        Section("left-trim", (7, 9), 3, "easy"),
        Section("left-stack", (7, 11), 3, "easy"),
    ),
    _preset("composite", gettext_noop("6, 12, 14 and 15"), Section("split", (6, 12, 14, 15), 4)),
    _preset(
        "detective",
        gettext_noop("Be a detective"),
        Section("trim", (7, 13), 3, kind="find-error"),
        Section("binomial", (9, 11), 3, kind="missing-digit"),
    ),
    _preset(
        "other-bases",
        gettext_noop("Other bases"),
        Section("binomial", (7, 9), 2, base=8),
        Section("trim", (5, 7), 2, "easy", base=12),
    ),
    _preset(
        "khare-binomial",
        gettext_noop("Khare against binomial"),
        Section("khare", (7, 13), 3, "easy"),
        Section("binomial", (7, 13), 3, "easy"),
    ),
)

UNTIL_MASTERED = tuple(
    _preset(f"master-{key}", skill.untranslated_title, Section(skill=key, count=USUAL_CAP))
    for key, skill in SKILLS.items()
)

"""The sets that a teacher can give, preview, copy or print, each found by its key."""

from collections.abc import Sequence
from datetime import datetime

from divquiz.accounts.models import User
from divquiz.assignments.models import Assignment, ProblemSet
from divquiz.assignments.presets import PRESETS, UNTIL_MASTERED, Preset
from divquiz.assignments.sections import Section
from divquiz.classes.models import SchoolClass

AnySet = Preset | ProblemSet | Assignment


def on_offer(teacher: User) -> list[AnySet]:
    return [*teacher.problem_sets.order_by("-pk"), *PRESETS]


def find(teacher: User, key: str) -> AnySet | None:
    """A ready-made set, one of the teacher's own, or the problems of one of their assignments."""
    match key.partition("-"):
        case "own", _, pk if pk.isdecimal() and len(pk) < 18:
            return teacher.problem_sets.filter(pk=int(pk)).first()
        case "given", _, pk if pk.isdecimal() and len(pk) < 18:
            classes = SchoolClass.objects.open_to(teacher)
            return Assignment.objects.filter(pk=int(pk), school_class__in=classes).first()
    return next((preset for preset in (*PRESETS, *UNTIL_MASTERED) if preset.key == key), None)


def save(
    *,
    owner: User,
    title: str,
    sections: Sequence[Section],
    now: datetime,
    replacing: ProblemSet | None = None,
) -> ProblemSet:
    """Saving the very same set twice, as a double click does, keeps one."""
    saved = replacing or ProblemSet(owner=owner, created_at=now)
    saved.title, saved.sections = title, sections
    twins = (
        each for each in owner.problem_sets.filter(title=title) if each.sections == saved.sections
    )
    if replacing is None and (twin := next(twins, None)):
        return twin
    saved.save()
    return saved

"""Reading mastery: one query, for one student or for many."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from django.db.models import QuerySet

from divquiz.accounts.models import User
from divquiz.learning.models import BELIEF_FIELDS, Mastery
from divquiz.learning.skills import SKILLS, Skill
from divquiz.learning.tracing import Belief

Students = Iterable[User | int] | QuerySet[User]


@dataclass(frozen=True)
class Standing:
    """Where one student stands with one skill."""

    skill: Skill
    belief: Belief

    @classmethod
    def unbegun(cls, skill: Skill) -> "Standing":
        return cls(skill, Belief.before_any(skill))

    @property
    def begun(self) -> bool:
        return self.belief.answered_at is not None

    @property
    def mastered(self) -> bool:
        return self.belief.mastered_at is not None

    @property
    def percent(self) -> int:
        """100 only once mastered."""
        return round(100 * self.belief.level) if self.begun else 0

    @property
    def needs_help(self) -> bool:
        return self.belief.stuck


def standings_of(students: Students) -> defaultdict[int, dict[str, Standing]]:
    """By student id and then skill key, the skills that have been begun. `seen` is left empty."""
    names = [name for name in BELIEF_FIELDS if name != "seen"]
    rows = Mastery.objects.filter(student__in=students, skill__in=SKILLS)
    found: defaultdict[int, dict[str, Standing]] = defaultdict(dict)
    for student_id, key, *values in rows.values_list("student_id", "skill", *names):
        belief = Belief(**dict(zip(names, values, strict=True)))
        found[student_id][key] = Standing(SKILLS[key], belief)
    return found


def needing_help(students: Students, since: datetime) -> dict[int, Skill]:
    """By student id, the skill on which each was last stuck, if they worked on it `since`."""
    rows = Mastery.objects.filter(student__in=students, skill__in=SKILLS, answered_at__gte=since)
    latest_last = rows.order_by("answered_at").values_list("student_id", "skill", "known", "recent")
    return {
        student_id: SKILLS[key]
        for student_id, key, known, recent in latest_last
        if Belief(known=known, recent=recent).stuck
    }


def standing_of(student: User, skill: Skill) -> Standing:
    row = student.masteries.filter(skill=skill.key).first()
    return Standing(skill, row.belief) if row else Standing.unbegun(skill)

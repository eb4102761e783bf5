from django.db.models import F, Max

from divquiz.accounts.models import User
from divquiz.assignments.listeners import ScoresChanged, announce
from divquiz.assignments.models import Assignment


def merge(*, source: User, target: User) -> None:
    """Give one student's attempts to another, as further goes: the best still counts."""
    touched = {*source.attempts.values_list("assignment", flat=True)}
    for assignment_id in touched:
        had = target.attempts.filter(assignment=assignment_id).aggregate(n=Max("number", default=0))
        moving = source.attempts.filter(assignment=assignment_id)
        moving.update(student=target, number=F("number") + had["n"])
    touched |= {*source.corrections.values_list("assignment", flat=True)}
    source.corrections.update(student=target)
    source.extensions.exclude(assignment__in=target.extensions.values("assignment")).update(
        student=target
    )
    target.assignments_chosen_for.add(*source.assignments_chosen_for.all())
    for assignment in Assignment.objects.filter(pk__in=touched):
        announce(ScoresChanged(assignment, [target.pk]))

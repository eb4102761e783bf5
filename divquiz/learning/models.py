from dataclasses import fields

from django.conf import settings
from django.db import models
from django.db.models import Q

from divquiz.learning.tracing import Belief

BELIEF_FIELDS = tuple(field.name for field in fields(Belief))


class Mastery(models.Model):
    """A student's `Belief` for one skill. It sums up answers: `recording.rebuild` makes it anew."""

    student = models.ForeignKey(
        settings.AUTH_USER_MODEL, on_delete=models.CASCADE, related_name="masteries", db_index=False
    )
    skill = models.CharField(max_length=30)
    known = models.FloatField(help_text="The chance that the student has the skill.")
    doubts = models.JSONField(default=dict, blank=True)
    last_mistake = models.CharField(max_length=30, blank=True)
    solved = models.PositiveIntegerField(default=0)
    recent = models.CharField(max_length=20, blank=True)
    seen = models.JSONField(default=dict, blank=True)
    reviews = models.PositiveSmallIntegerField(default=0)
    answered_at = models.DateTimeField()
    mastered_at = models.DateTimeField(null=True, blank=True)
    review_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name_plural = "masteries"
        constraints = [
            models.UniqueConstraint(fields=["student", "skill"], name="one_mastery_of_a_skill"),
            models.CheckConstraint(
                condition=Q(known__gt=0, known__lt=1), name="known_is_never_certain"
            ),
            models.CheckConstraint(
                condition=Q(mastered_at=None, review_at=None)
                | Q(mastered_at__isnull=False, review_at__isnull=False),
                name="what_is_mastered_has_a_review",
            ),
        ]

    def __str__(self) -> str:
        return self.skill

    @property
    def belief(self) -> Belief:
        return Belief(**{name: getattr(self, name) for name in BELIEF_FIELDS})

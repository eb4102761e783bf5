"""The terms on which a run is worked. Whoever starts the run chooses them."""

from dataclasses import dataclass
from datetime import datetime

from django.db import models
from django.utils.translation import gettext_lazy as _


class RuleCard(models.TextChoices):
    SHOWN = "shown", _("Shown")
    FOLDED = "folded", _("One click away")
    HIDDEN = "hidden", _("Hidden")


@dataclass(frozen=True, kw_only=True)
class Policy:
    is_test: bool = False
    """One try a step, carried errors, and no hints."""
    hints: bool = True
    rule_card: str = RuleCard.SHOWN
    insist_on_weight: bool = False
    closes_at: datetime | None = None
    timed: bool = False
    """Whether the page counts down to `closes_at`."""
    withheld: bool = False
    """Whether marks are kept from the student: until `release_at`, or for good without one."""
    release_at: datetime | None = None

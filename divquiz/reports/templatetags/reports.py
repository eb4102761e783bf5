"""Small pieces of wording for the teacher's reports."""

from datetime import timedelta

from django import template
from django.utils.translation import gettext as _

from divquiz.engine.digits import MINUS
from divquiz.reports.gradebook import status
from divquiz.reports.grid import heat
from divquiz.reports.workings import side_by_side

register = template.Library()

register.filter(heat)
register.filter(status)
register.filter(side_by_side)


@register.filter
def duration(took: timedelta | None) -> str:
    """In its two largest units: "45 s", "2 min 5 s", "1 h 20 min"."""
    if took is None:
        return "–"
    minutes, seconds = divmod(round(took.total_seconds()), 60)
    hours, minutes = divmod(minutes, 60)
    days, hours = divmod(hours, 24)
    parts = {"days": days, "hours": hours, "minutes": minutes, "seconds": seconds}
    if days:
        return _("%(days)d d %(hours)d h") % parts
    if hours:
        return _("%(hours)d h %(minutes)d min") % parts
    return (_("%(minutes)d min %(seconds)d s") if minutes else _("%(seconds)d s")) % parts


@register.filter
def minus(number: str) -> str:
    return number.replace("-", MINUS)

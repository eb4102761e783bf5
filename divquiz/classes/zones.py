"""The time zones that a class may have."""

from functools import cache
from zoneinfo import available_timezones

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _


@cache
def zone_names() -> list[str]:
    """Every Area/Place name, old spellings too, since browsers still report Asia/Calcutta."""
    places = (name for name in available_timezones() if "/" in name and name[0].isupper())
    return ["UTC", *sorted(places)]


def validate_zone(name: str) -> None:
    if name not in zone_names():
        raise ValidationError(_("Choose a time zone such as Europe/London."))

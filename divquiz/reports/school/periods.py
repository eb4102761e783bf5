"""Days and spans of days, as the school counts them."""

from zoneinfo import ZoneInfo

from django.db.models import Count

from divquiz.classes.models import SchoolClass


def school_zone() -> ZoneInfo:
    """The time zone that most classes keep."""
    zones = SchoolClass.objects.values_list("time_zone").annotate(classes=Count("pk"))
    commonest = zones.order_by("-classes", "time_zone").first()
    return ZoneInfo(commonest[0] if commonest else "UTC")

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext_noop

from divquiz.accounts import audit
from divquiz.accounts.models import School, User


@transaction.atomic
def rename_school(*, name: str, by: User, now: datetime) -> None:
    School.objects.update_or_create(defaults={"name": name})
    audit.record(by=by, action=gettext_noop("Renamed the school"), about=name, now=now)

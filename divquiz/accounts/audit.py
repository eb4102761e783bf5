from datetime import datetime

from divquiz.accounts.models import AuditEntry, User


def record(
    *,
    by: User | None,
    action: str,
    now: datetime,
    about: object = "",
    person: User | None = None,
    detail: str = "",
) -> None:
    """Add to the audit log. Mark `action` with `gettext_noop`; `by` is None on the command line."""
    if isinstance(about, User):
        person, about = about, ""
    AuditEntry.objects.create(
        by=by, action=action, person=person, about=str(about)[:200], detail=detail, created_at=now
    )

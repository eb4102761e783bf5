from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from divquiz.accounts.access import UserRequest, admin_required
from divquiz.accounts.models import AuditEntry, User
from divquiz.reports.school.views.pages import PER_PAGE, page


@admin_required
def log(request: UserRequest, person_id: int | None = None) -> HttpResponse:
    entries = AuditEntry.objects.select_related("by", "person").order_by("-created_at", "-pk")
    person = None if person_id is None else get_object_or_404(User, pk=person_id)
    if person:
        entries = entries.filter(Q(by=person) | Q(person=person))
    shown = Paginator(entries, PER_PAGE).get_page(request.GET.get("page"))
    return page(request, "audit.html", page=shown, person=person)

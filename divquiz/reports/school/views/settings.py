from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _

from divquiz.accounts.access import UserRequest, admin_required
from divquiz.accounts.guests import set_guest_access
from divquiz.accounts.models import School
from divquiz.accounts.schools import rename_school
from divquiz.reports.school.forms import SettingsForm
from divquiz.reports.school.views.pages import page, posted


@admin_required
def settings(request: UserRequest) -> HttpResponse:
    school, by, now = School.current(), request.user, timezone.now()
    present = {"name": school.name, "guests_allowed": school.guests_allowed}
    form = SettingsForm(posted(request), initial=present)
    if not form.is_valid():
        return page(request, "settings.html", form=form)
    with transaction.atomic():
        if "name" in form.changed_data:
            rename_school(name=form.cleaned_data["name"], by=by, now=now)
        if "guests_allowed" in form.changed_data:
            set_guest_access(allowed=form.cleaned_data["guests_allowed"], by=by, now=now)
    messages.success(request, _("The settings are saved."))
    return redirect("school:settings")

"""Every class in the school, and who teaches it."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from divquiz.accounts import audit
from divquiz.accounts.access import UserRequest, admin_required
from divquiz.classes import managing
from divquiz.classes.access import class_for
from divquiz.reports.school import directory
from divquiz.reports.school.forms import HandOverForm
from divquiz.reports.school.views.pages import page, posted


@admin_required
def every_class(request: UserRequest) -> HttpResponse:
    classes = sorted(directory.classes(), key=lambda each: each.is_archived)
    return page(request, "classes.html", classes=classes, untaught=directory.without_a_teacher())


@admin_required
def hand_over(request: UserRequest, class_id: int) -> HttpResponse:
    school_class = class_for(request.user, class_id)
    form = HandOverForm(school_class, posted(request))
    if not form.is_valid():
        return page(request, "hand_over.html", school_class=school_class, form=form)
    to = form.cleaned_data["to"]
    with transaction.atomic():
        managing.hand_over(school_class=school_class, **form.cleaned_data)
        action = gettext_noop("Handed a class over to")
        audit.record(
            by=request.user, action=action, about=to, detail=school_class.name, now=timezone.now()
        )
    message = _("%(name)s now teaches %(class)s.")
    messages.success(request, message % {"name": to, "class": school_class})
    return redirect("school:classes")

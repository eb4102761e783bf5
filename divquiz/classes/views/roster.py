"""Importing a roster: give a list, check the preview, confirm."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from divquiz.accounts.access import UserRequest, teacher_required
from divquiz.accounts.people import Refused
from divquiz.classes import previews
from divquiz.classes.access import class_for
from divquiz.classes.forms import EncodingForm, RosterForm
from divquiz.classes.importing import import_roster, plan_import
from divquiz.classes.models import SchoolClass
from divquiz.classes.rosters import LEGACY, Roster, UnreadableRoster, read_again


def _preview_page(request: UserRequest, school_class: SchoolClass, roster: Roster) -> HttpResponse:
    lines = plan_import(school_class=school_class, teacher=request.user, entries=roster.students)
    already_here = sum(line.standing == "here" for line in lines)
    context = {
        "school_class": school_class,
        "roster": roster,
        "lines": lines,
        "adding": len(lines) - already_here,
        "already_here": already_here,
        "sealed": previews.seal(roster, school_class),
        "encoding_form": roster.encoding in LEGACY
        and EncodingForm(initial={"encoding": roster.encoding}),
    }
    return render(request, "classes/preview.html", context)


@teacher_required
@never_cache
def preview(request: UserRequest, class_id: int) -> HttpResponse:
    school_class = class_for(request.user, class_id)
    form = RosterForm(request.POST, request.FILES) if request.method == "POST" else RosterForm()
    if form.is_valid():
        return _preview_page(request, school_class, form.roster)
    context = {"school_class": school_class, "roster_form": form}
    return render(request, "classes/roster.html", context)


@teacher_required
@require_POST
@never_cache
def reread(request: UserRequest, class_id: int) -> HttpResponse:
    school_class = class_for(request.user, class_id)
    try:
        roster = previews.unseal(request.POST.get("preview", ""), school_class)
    except UnreadableRoster as error:
        messages.error(request, str(error))
        return redirect("classes:roster", class_id)
    form = EncodingForm(request.POST)
    if form.is_valid():
        encoding = form.cleaned_data["encoding"]
        try:
            roster = read_again(roster.extract, was=roster.encoding, encoding=encoding)
        except UnreadableRoster as error:
            messages.error(request, str(error))
    return _preview_page(request, school_class, roster)


@teacher_required
@require_POST
def confirm(request: UserRequest, class_id: int) -> HttpResponse:
    school_class = class_for(request.user, class_id)
    try:
        entries = previews.unseal(request.POST.get("preview", ""), school_class).students
        added = import_roster(
            school_class=school_class, teacher=request.user, entries=entries, now=timezone.now()
        )
    except (UnreadableRoster, Refused) as error:
        messages.error(request, str(error))
        return redirect("classes:roster", class_id)
    if added:
        message = ngettext("%(size)d student was added.", "%(size)d students were added.", added)
        messages.success(request, message % {"size": added})
    else:
        messages.success(request, _("Everyone on the list is in the class."))
    return redirect(school_class)

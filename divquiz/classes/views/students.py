"""The class register."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from divquiz.accounts.access import UserRequest, teacher_required
from divquiz.accounts.people import Refused
from divquiz.classes import managing
from divquiz.classes.access import class_for, enrolment_for, sign_ins_managed_by
from divquiz.classes.cards import MAX_BATCH, needs_card, new_batch
from divquiz.classes.forms import RosterForm


@teacher_required
def register(request: UserRequest, class_id: int) -> HttpResponse:
    school_class = class_for(request.user, class_id)
    everyone = school_class.enrolments.all().by_name()
    managed = sign_ins_managed_by(request.user, school_class).by_name()
    waiting = [each for each in managed if needs_card(each.student)]
    context = {
        "school_class": school_class,
        "enrolments": [each for each in everyone if not each.removed_at],
        "removed": [each for each in everyone if each.removed_at],
        "waiting": waiting,
        "first_batch": waiting[:MAX_BATCH],
        "batch": new_batch(),
        "roster_form": RosterForm(),
    }
    return render(request, "classes/students.html", context)


@teacher_required
@require_POST
def remove(request: UserRequest, class_id: int, student_id: int) -> HttpResponse:
    enrolment = enrolment_for(request.user, class_id, student_id, removed_too=True)
    school_class, student = enrolment.school_class, enrolment.student
    managing.remove_student(school_class=school_class, student=student, now=timezone.now())
    message = _("%(name)s is out of the class. Their work is kept, and you can put them back.")
    messages.success(request, message % {"name": student})
    return redirect(school_class)


@teacher_required
@require_POST
def restore(request: UserRequest, class_id: int, student_id: int) -> HttpResponse:
    enrolment = enrolment_for(request.user, class_id, student_id, removed_too=True)
    school_class, student = enrolment.school_class, enrolment.student
    try:
        managing.enrol(school_class=school_class, student=student, now=timezone.now())
    except Refused as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, _("%(name)s is back in the class.") % {"name": student})
    return redirect(school_class)

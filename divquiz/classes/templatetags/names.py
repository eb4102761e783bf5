from django import template

from divquiz.accounts.models import User
from divquiz.classes.models import SchoolClass

register = template.Library()


@register.filter
def named_in(student: User, school_class: SchoolClass) -> str:
    return school_class.student_names.get(student.pk) or str(student)

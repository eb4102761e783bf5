"""Choosing whose sign-in cards to make."""

import secrets
from collections.abc import Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from divquiz.accounts.models import User
from divquiz.classes.forms import StudentsField

MAX_BATCH = 100
"""Each card costs a password hash, and one request should not hold a worker for long."""


def new_batch() -> str:
    return secrets.token_hex(16)


def needs_card(student: User) -> bool:
    return not student.has_usable_password() and not student.from_platform


class CardsForm(forms.Form):
    batch = forms.RegexField(r"^[0-9a-f]{32}$", initial=new_batch, widget=forms.HiddenInput)

    def __init__(self, students: Sequence[User], data: Any = None, *, all_ticked: bool) -> None:
        ticked = [each.pk for each in students if all_ticked or needs_card(each)]
        super().__init__(data, initial={"students": ticked})
        self.fields["students"] = StudentsField(students, label=_("Students"))

    def clean_students(self) -> list[User]:
        students: list[User] = self.cleaned_data["students"]
        if len(students) > MAX_BATCH:
            raise ValidationError(gettext("Make at most %d cards at a time.") % MAX_BATCH)
        return students

"""Every form here is sent by GET, so each page's address can be shared."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from divquiz.engine import METHODS, Question, best_method, digits_of, from_digits
from divquiz.learning.explorer.rule_sheet import MOST_DIVISORS
from divquiz.learning.explorer.unfolding import SUMS, unfold
from divquiz.practice.forms import BaseField, QuestionForm, method_choices, read_divisor

MOST_DIGITS_STACKED = 12


class ExploreForm(QuestionForm):
    def ask(self, number: int, divisor: int, base: int) -> Question:
        return Question(best_method(divisor, base).name, number, divisor, base)


class OneTestForm(ExploreForm):
    method = forms.ChoiceField(label=_("Method"), choices=method_choices)

    def ask(self, number: int, divisor: int, base: int) -> Question:
        question = Question(self.cleaned_data["method"], number, divisor, base)
        question.trace()
        return question


class StackForm(ExploreForm):
    method = forms.ChoiceField(
        label=_("Method"),
        choices=lambda: [(name, METHODS[name].title) for name in SUMS],
        required=False,
    )

    def ask(self, number: int, divisor: int, base: int) -> Question:
        """About the first few digits of a long number, which show the pattern just as well."""
        shortened = from_digits(digits_of(number, base)[:MOST_DIGITS_STACKED], base)
        suited = "left-stack" if METHODS["stack"].obstacle(divisor, base) else "stack"
        method = self.cleaned_data["method"] or suited
        unfold(shortened, divisor, base, method)
        return Question(method, shortened, divisor, base)


class DivisorField(forms.CharField):
    widget = forms.TextInput({"inputmode": "numeric"})

    def clean(self, value: Any) -> int:
        return read_divisor(super().clean(value))


class RuleSheetForm(forms.Form):
    first = DivisorField(label=_("From divisor"))
    last = DivisorField(label=_("To divisor"))
    base = BaseField()
    method = forms.ChoiceField(
        label=_("Method"),
        choices=lambda: [("", gettext("The best one")), *method_choices()],
        required=False,
    )

    divisors: range

    def clean(self) -> None:
        if self.errors:
            return
        first, last = sorted((self.cleaned_data["first"], self.cleaned_data["last"]))
        self.divisors = range(first, last + 1)
        if len(self.divisors) > MOST_DIVISORS:
            raise ValidationError(
                gettext("A sheet holds at most %(most)d divisors. Stop at %(last)d, then go on.")
                % {"most": MOST_DIVISORS, "last": first + MOST_DIVISORS - 1}
            )

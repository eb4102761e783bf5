"""Filters for the templates that word the kinds of problem."""

from django import template

from divquiz.engine import METHODS, Question
from divquiz.grading import KINDS

register = template.Library()


@register.filter
def setting(question: Question) -> object:
    return KINDS[question.kind].setting(question)


@register.filter
def method_title(question: Question) -> str:
    return METHODS[question.method].title

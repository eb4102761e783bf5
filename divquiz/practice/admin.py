"""For support. A learner's work can be read here, and never changed."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from divquiz.practice.models import Answer, Problem, Remark, Run


class ReadOnly(admin.ModelAdmin):  # type: ignore[type-arg]
    show_full_result_count = False

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(Run)
class RunAdmin(ReadOnly):
    list_display = ["__str__", "student", "source", "is_test", "created_at"]
    search_fields = ["=student__username"]


@admin.register(Problem)
class ProblemAdmin(ReadOnly):
    list_display = ["__str__", "student", "kind", "score", "finished_at"]
    search_fields = ["=student__username"]


@admin.register(Answer)
class AnswerAdmin(ReadOnly):
    list_display = ["__str__", "student", "problem", "outcome", "mistake", "created_at"]
    search_fields = ["=student__username"]


@admin.register(Remark)
class RemarkAdmin(ReadOnly):
    list_display = ["__str__", "by", "created_at"]

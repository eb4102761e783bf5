from django.contrib import admin

from divquiz.accounts.admin import ReadOnly
from divquiz.learning.models import Mastery


@admin.register(Mastery)
class MasteryAdmin(ReadOnly):
    list_display = ["skill", "student", "known", "mastered_at", "review_at"]
    search_fields = ["=student__username"]

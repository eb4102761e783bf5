from django.contrib import admin

from divquiz.learning.models import Mastery
from divquiz.practice.admin import ReadOnly


@admin.register(Mastery)
class MasteryAdmin(ReadOnly):
    list_display = ["skill", "student", "known", "mastered_at", "review_at"]
    search_fields = ["=student__username"]

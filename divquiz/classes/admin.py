from django.contrib import admin

from divquiz.classes.models import Enrolment, SchoolClass


@admin.register(SchoolClass)
class SchoolClassAdmin(admin.ModelAdmin):  # type: ignore[type-arg]
    list_display = ["name", "time_zone", "created_at", "archived_at"]
    search_fields = ["name", "=teachers__username"]
    raw_id_fields = ["teachers"]


@admin.register(Enrolment)
class EnrolmentAdmin(admin.ModelAdmin):  # type: ignore[type-arg]
    list_display = ["student", "school_class", "joined_at", "removed_at"]
    search_fields = ["=student__username", "school_class__name"]
    raw_id_fields = ["student", "school_class"]

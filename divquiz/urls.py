from django.contrib import admin
from django.urls import include, path

urlpatterns = [
    path("", include("divquiz.accounts.urls")),
    path("", include("divquiz.practice.urls")),
    path("", include("divquiz.learning.urls")),
    path("", include("divquiz.classes.urls")),
    path("", include("divquiz.assignments.urls")),
    path("", include("divquiz.lti.urls")),
    path("", include("divquiz.reports.urls")),
    path("", include("divquiz.ops.urls")),
    path("support/", admin.site.urls),
]

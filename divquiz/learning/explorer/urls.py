from django.urls import path

from divquiz.learning.explorer import views

app_name = "explorer"

urlpatterns = [
    path("explore/", views.explore, name="explore"),
    path("explore/working/", views.one_test, name="working"),
    path("explore/stack/", views.stack_into_sum, name="stack"),
    path("explore/rules/", views.rule_sheet, name="rules"),
]

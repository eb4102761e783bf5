from django.urls import path

from divquiz.reports.school.views import audit, classes, dashboard, settings, students, teachers

app_name = "school"

urlpatterns = [
    path("", dashboard.dashboard, name="dashboard"),
    path("results/<slug:name>.<slug:extension>", dashboard.export, name="export"),
    path("teachers/", teachers.staff, name="teachers"),
    path("teachers/links/<int:invitation_id>/withdraw/", teachers.withdraw, name="withdraw"),
    path("teachers/<int:teacher_id>/", teachers.teacher, name="teacher"),
    path("teachers/<int:teacher_id>/password/", teachers.password_link, name="password-link"),
    path("teachers/<int:teacher_id>/deactivate/", teachers.deactivate, name="deactivate"),
    path("teachers/<int:teacher_id>/reactivate/", teachers.reactivate, name="reactivate"),
    path("classes/", classes.every_class, name="classes"),
    path("classes/<int:class_id>/hand-over/", classes.hand_over, name="hand-over"),
    path("students/", students.find, name="students"),
    path("students/<int:student_id>/", students.student, name="student"),
    path("students/<int:student_id>/card/", students.card, name="card"),
    path("students/<int:student_id>/data.json", students.data, name="student-data"),
    path("students/<int:student_id>/merge/", students.choose_duplicate, name="duplicates"),
    path("students/<int:student_id>/merge/<int:other_id>/", students.merge, name="merge"),
    path("students/<int:student_id>/erase/", students.erase, name="erase"),
    path("settings/", settings.settings, name="settings"),
    path("audit/", audit.log, name="audit"),
    path("audit/<int:person_id>/", audit.log, name="audit-of"),
]

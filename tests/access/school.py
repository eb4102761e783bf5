from django.utils import timezone

from divquiz.accounts.invitations import invite
from tests.access import ADMINS, Access


def a_link(world):
    return [invite(purpose="teacher", note="Mr New", by=world.admin, now=timezone.now()).pk]


def the_teacher(world):
    return [world.teacher.pk]


def the_student(world):
    return [world.problem.student_id]


OF_THE_SCHOOL = "dashboard teachers classes students settings audit"
OF_A_TEACHER = "teacher password-link deactivate reactivate"
OF_A_STUDENT = "student card student-data duplicates erase audit-of"

ROUTES = {
    **{f"school:{name}": Access(ADMINS) for name in OF_THE_SCHOOL.split()},
    **{f"school:{name}": Access(ADMINS, the_teacher) for name in OF_A_TEACHER.split()},
    **{f"school:{name}": Access(ADMINS, the_student) for name in OF_A_STUDENT.split()},
    "school:export": Access(ADMINS, lambda world: ["students", "csv"]),
    "school:withdraw": Access(ADMINS, a_link),
    "school:hand-over": Access(ADMINS, lambda world: [world.school_class.pk]),
    "school:merge": Access(ADMINS, lambda world: [world.student.pk, world.classmate.pk]),
}

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.db.models.functions import Lower
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    GUEST = "guest", _("Guest")
    STUDENT = "student", _("Student")
    TEACHER = "teacher", _("Teacher")
    ADMIN = "admin", _("School admin")


class User(AbstractUser):
    role = models.CharField(max_length=10, choices=Role, default=Role.STUDENT)
    student_id = models.CharField(_("student id"), max_length=100, blank=True)
    # Kept on the user, who is loaded anyway, so that nobody else's answers pay for LTI.
    from_platform = models.BooleanField(_("signs in from an LMS"), default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(Lower("username"), name="username_ignores_case"),
            models.CheckConstraint(condition=models.Q(role__in=Role.values), name="role_is_known"),
        ]

    def __str__(self) -> str:
        return gettext("Guest") if self.is_guest else self.get_full_name() or self.username

    @property
    def is_guest(self) -> bool:
        return self.role == Role.GUEST

    @property
    def can_teach(self) -> bool:
        return self.role in (Role.TEACHER, Role.ADMIN)

    @property
    def is_admin(self) -> bool:
        return self.role == Role.ADMIN

from django.conf import settings
from django.db import models


class Sheet(models.Model):
    student = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    turn = models.PositiveIntegerField(default=0)

    class Meta:
        app_label = "floor"

    def __str__(self):
        return f"Sheet {self.pk}"


class Line(models.Model):
    sheet = models.ForeignKey(Sheet, models.CASCADE)
    text = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        app_label = "floor"

    def __str__(self):
        return self.text

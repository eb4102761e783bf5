import secrets

from django.db import models


class SecretKey(models.Model):
    """The key that signs sessions and links. There is one, made at the first start."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1)
    value = models.CharField(max_length=100)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_secret_key")]

    def __str__(self) -> str:
        return "Secret key"


def secret_key() -> str:
    key, _ = SecretKey.objects.get_or_create(id=1, defaults={"value": secrets.token_urlsafe(50)})
    return key.value

"""Visitors with no account, remembered by their session cookie."""

import secrets
from datetime import timedelta

from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.hashers import make_password
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac

from divquiz.accounts.models import Role, User

REMEMBERED_FOR = timedelta(days=365)
_DOUBLE_CLICK = timedelta(seconds=30)


class GuestsRefused(Exception):
    """No guest may be made now. The message says why, in words for the visitor."""


def ensure_learner(request: HttpRequest) -> User:
    """Return the visitor's user, first making them a guest if they have none."""
    if request.user.is_authenticated:
        return request.user
    csrf_secret = request.META.get("CSRF_COOKIE")
    guest = _guest_for(csrf_secret or secrets.token_hex())
    login(request, guest, backend=settings.AUTHENTICATION_BACKENDS[-1])
    request.session.set_expiry(int(REMEMBERED_FOR.total_seconds()))
    if csrf_secret:
        # A guest gains no privilege, so forms that are open in other tabs may stay valid.
        request.META["CSRF_COOKIE"] = csrf_secret
    return guest


def _guest_for(browser_secret: str) -> User:
    """Both halves of a double click arrive without a session, and must get the same guest."""
    name = "guest-" + salted_hmac("guest", browser_secret, algorithm="sha256").hexdigest()[:32]
    guest, _ = User.objects.get_or_create(
        username=name, defaults={"role": Role.GUEST, "password": make_password(None)}
    )
    if guest.is_guest and timezone.now() - guest.date_joined < _DOUBLE_CLICK:
        return guest
    return _guest_for(secrets.token_hex())

"""Django's own sessions and sign-in, with the two queries of every request written in advance.

Through the ORM they took a fifth of an answer's time, nearly all of it to compile them.
"""

from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db import connection
from django.utils import timezone

from divquiz.accounts.models import User
from divquiz.practice import statements

_SESSION = (
    f"SELECT session_data FROM {Session._meta.db_table} WHERE session_key = %s AND expire_date > %s"
)
_USER = f"SELECT {statements.columns(User)} FROM {User._meta.db_table} WHERE id = %s"


class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        key, now = self.session_key or "", connection.ops.adapt_datetimefield_value(timezone.now())
        # A cookie may hold anything, even a NUL, which PostgreSQL would refuse.
        row = statements.fetch_one(_SESSION, [key, now]) if key.isalnum() else None
        if row is None:
            self._session_key = None
            return {}
        return self.decode(row[0])


class Backend(ModelBackend):
    def get_user(self, user_id: int) -> User | None:
        row = statements.fetch_one(_USER, [user_id])
        user = statements.instance(User, row) if row else None
        return user if user and self.user_can_authenticate(user) else None

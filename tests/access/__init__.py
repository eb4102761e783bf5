"""Who may use each route. Every module here has a dict `ROUTES`, from route name to `Access`.

`test_routes.py` fails on any route that is not declared, and tries each as all of `ACTORS`.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

ACTORS = ("visitor", "guest", "student", "classmate", "teacher", "other_teacher", "admin")

ANYONE = frozenset(ACTORS)
LEARNERS = ANYONE - {"visitor"}
ACCOUNTS = LEARNERS - {"guest"}
THE_STUDENT = frozenset({"student"})
THE_CLASS = frozenset({"student", "classmate"})
ADMINS = frozenset({"admin"})
THE_TEACHER = frozenset({"teacher"})
ITS_TEACHERS = THE_TEACHER | ADMINS
STAFF = ITS_TEACHERS | {"other_teacher"}


@dataclass(frozen=True)
class Access:
    allowed: frozenset[str]
    args: Callable = lambda world: []
    """Makes the route's arguments, and anything else that it needs, from a `World`."""
    query: str = ""
    data: dict = field(default_factory=dict)
    """What to post."""

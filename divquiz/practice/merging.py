from divquiz.accounts.models import User


def merge(*, source: User, target: User) -> None:
    """Give all of one user's work to another."""
    source.runs.filter(key__in=target.runs.values("key")).update(key="")
    source.runs.update(student=target)
    source.problems.update(student=target)
    source.answers.update(student=target)

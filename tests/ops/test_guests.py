from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.core.management import CommandError, call_command
from django.utils import timezone

from divquiz.accounts.models import User
from divquiz.practice.models import Answer
from tests.factories.accounts import GuestFactory, StudentFactory
from tests.factories.practice import ProblemFactory, answer

pytestmark = pytest.mark.django_db


def days_ago(days):
    return timezone.now() - timedelta(days=days)


def learner(factory, joined, answered):
    user = factory(date_joined=days_ago(joined))
    answer(ProblemFactory(run__student=user), "3210", now=days_ago(answered))
    return user


def test_it_clears_only_guests_who_have_not_come_back():
    learner(GuestFactory, joined=400, answered=181)
    GuestFactory.create_batch(60, date_joined=days_ago(181))
    kept = {
        learner(GuestFactory, joined=400, answered=179),
        learner(StudentFactory, joined=400, answered=400),
    }
    newcomer = GuestFactory()
    Session.objects.create(session_key="old", expire_date=days_ago(1))
    Session.objects.create(session_key="live", expire_date=days_ago(-1))

    assert call_command("clear_guests", "--dry-run") == "Guests who would be deleted: 61"
    assert call_command("clear_guests") == "Guests deleted: 61"
    assert set(User.objects.all()) == kept | {newcomer}
    assert {each.student for each in Answer.objects.all()} == kept
    assert Session.objects.get().session_key == "live"
    assert call_command("clear_guests", "--days=30") == "Guests deleted: 1"


@pytest.mark.parametrize("days", [-1, 10**12])
def test_days_out_of_range(days):
    with pytest.raises(CommandError, match="--days must be"):
        call_command("clear_guests", f"--days={days}")

from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from divquiz.accounts import invitations
from divquiz.accounts.models import School, User
from divquiz.accounts.people import Refused, set_active
from tests.factories.accounts import PASSWORD, AdminFactory, TeacherFactory

pytestmark = pytest.mark.django_db

PERSON = {"first_name": "Ada", "last_name": "Quill", "username": "ada", "password": PASSWORD}


def invite(by=None):
    return invitations.invite(
        purpose="teacher", note="Ada", by=by or AdminFactory(), now=timezone.now()
    )


def test_the_set_up_link_makes_one_admin_who_can_teach(client):
    now = timezone.now()
    path, later = invitations.setup_path(now), invitations.setup_path(now + timedelta(days=5))
    assert invitations.setup_path(now) == path != later
    assert client.post(path, PERSON | {"school_name": "Hill"}, follow=True).status_code == 200
    assert (User.objects.get().role, School.current().name) == ("admin", "Hill")
    for spent in (path, later):
        assert Client().post(spent, PERSON | {"username": "bo"}).status_code == 404
    assert invitations.setup_path(now) is None


def test_an_invitation_makes_one_teacher(client):
    path = invite().get_absolute_url()
    assert client.post(path, PERSON | {"password": "short"}).context["form"].errors
    assert client.post(path, PERSON).url == "/teach/"
    ada = User.objects.get(username="ada")
    assert (ada.role, ada.is_staff) == ("teacher", False)
    assert "no longer works" in Client().get(path).text


def test_of_two_who_opened_one_link_only_the_first_gets_in():
    invitation, now = invite(), timezone.now()
    invitations.accept(invitation=invitation, now=now, **PERSON)
    with pytest.raises(Refused):
        invitations.accept(invitation=invitation, now=now, **PERSON)


def test_a_link_that_is_old_cut_short_or_unsigned_opens_nothing(client, time_machine):
    invitation = invite()
    path = invitation.get_absolute_url()
    for bad in (path[:-3] + "/", f"/t/link/{invitation.nonce}/", "/t/link/%00.é/"):
        assert client.get(bad).status_code == 404
    time_machine.move_to(timezone.now() + timedelta(days=8))
    assert client.get(path).status_code == 404


def test_a_deactivated_admins_links_stop_working(client):
    invitation = invite()
    set_active(user=invitation.by, active=False, by=AdminFactory(), now=timezone.now())
    assert client.get(invitation.get_absolute_url()).status_code == 404


def test_a_teacher_chooses_a_new_password_once(client):
    teacher = TeacherFactory()
    link = invitations.offer_new_password(user=teacher, by=AdminFactory(), now=timezone.now())
    assert client.post(link.get_absolute_url(), {"password": "three-new-words"}).url == "/teach/"
    teacher.refresh_from_db()
    assert teacher.check_password("three-new-words")
    assert Client().get(link.get_absolute_url()).status_code == 404


def test_the_command_line_resets_an_admins_password(client, capsys):
    AdminFactory(username="head")
    with pytest.raises(CommandError, match="The admins are: head"):
        call_command("reset_password", "nobody")
    call_command("reset_password", "HEAD")
    password = capsys.readouterr().out.split()[-1]
    assert client.post("/login/", {"username": "head", "password": password}).url == "/teach/"

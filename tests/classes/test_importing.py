import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import IntegrityError
from django.urls import reverse
from django.utils import timezone

from divquiz.accounts.models import User
from divquiz.accounts.people import Refused
from divquiz.classes import previews
from divquiz.classes.access import sign_ins_managed_by
from divquiz.classes.importing import import_roster, plan_import
from divquiz.classes.models import Enrolment
from divquiz.classes.rosters import read_roster, read_text
from tests.classes.test_roster_reading import EXPECTED, FILES
from tests.factories.accounts import AdminFactory, StudentFactory, TeacherFactory
from tests.factories.classes import EnrolmentFactory, SchoolClassFactory

ADA = {"first_name": "Ada", "last_name": "Quill"}


def arguments(school_class, source):
    roster = read_text(source) if isinstance(source, str) else read_roster(source.read_bytes())
    teacher = school_class.teachers.get()
    return {"school_class": school_class, "teacher": teacher, "entries": roster.students}


def run(school_class, source):
    return import_roster(**arguments(school_class, source), now=timezone.now())


def plan(school_class, source):
    return plan_import(**arguments(school_class, source))


@pytest.mark.parametrize("name", EXPECTED)
def test_importing_twice_adds_nobody(school_class, name):
    assert run(school_class, FILES / name) == len(EXPECTED[name])
    assert run(school_class, FILES / name) == 0
    assert sorted(map(str, school_class.students())) == sorted(EXPECTED[name])


def test_the_same_class_from_every_system_is_one_class(school_class):
    for name in EXPECTED:
        run(school_class, FILES / name)
    assert sorted(map(str, school_class.students())) == sorted(EXPECTED["typed.txt"])


def test_a_third_student_of_one_name_is_added(school_class):
    run(school_class, "Ada Quill\nAda Quill")
    assert run(school_class, "Ada Quill\nquill, ADA\nAda Quill") == 1


def test_ids_tell_apart_two_of_one_name(school_class):
    run(school_class, "Name,ID\nAda Quill,007")
    lines = plan(school_class, "Name,ID\nAda Quill,8\nAda Quill,7")
    assert [line.standing for line in lines] == ["new", "here"]


def test_an_id_follows_a_new_surname_but_not_a_new_person(school_class):
    run(school_class, "Name,ID\nAda Quill,1\nBo Ray,2")
    ada, cy = plan(school_class, "Name,ID\nAda Stone,1\nCy Marsh,2")
    assert (ada.standing, ada.warnings) == ("here", ["Known here as Ada Quill."])
    assert cy.standing == "new"


def test_usernames_that_differ_in_case_get_an_account_each(school_class):
    text = "Name,Username\nAda Quill,aquill\nAbe Quill,AQuill"
    assert (run(school_class, text), run(school_class, text)) == (2, 0)
    assert len({student.username.lower() for student in school_class.students()}) == 2


@pytest.mark.parametrize("factory", [StudentFactory, TeacherFactory, AdminFactory])
def test_it_never_takes_over_an_account(school_class, factory):
    other = factory(**ADA, username="AQuill", student_id="00417")
    EnrolmentFactory(student=other)
    before = User.objects.values().get(pk=other.pk)
    assert "not available" in plan(school_class, FILES / "canvas.csv")[0].warnings[0]
    assert [run(school_class, FILES / "canvas.csv") for _ in range(2)] == [3, 0]
    assert other not in school_class.students()
    assert User.objects.values().get(pk=other.pk) == before


def test_a_teachers_own_student_keeps_one_account_across_classes(school_class, teacher):
    club = SchoolClassFactory(teachers=[teacher])
    run(school_class, FILES / "canvas.csv")
    assert [run(club, FILES / "blackboard.xls") for _ in range(2)] == [3, 0]
    assert list(club.students()) == list(school_class.students())
    assert sign_ins_managed_by(teacher, club).count() == 3


def test_it_puts_back_a_removed_student_with_what_grade_files_need(school_class):
    enrolment = EnrolmentFactory(
        school_class=school_class, student=StudentFactory(**ADA), removed=True
    )
    run(school_class, FILES / "canvas.csv")
    ada = school_class.enrolments.current().get(pk=enrolment.pk)
    assert (ada.lms_user_id, ada.lms_username, ada.section) == ("9101", "aquill", "6B")
    assert ada.student.student_id == "00417"


def test_it_leaves_a_visitors_account_alone(school_class):
    visitor = EnrolmentFactory(student=StudentFactory(**ADA)).student
    EnrolmentFactory(school_class=school_class, student=visitor)
    run(school_class, FILES / "plain.csv")
    assert school_class.students().get(pk=visitor.pk).email == ""


def test_a_failure_part_way_leaves_nothing(school_class, monkeypatch):
    def fail(*arguments):
        raise IntegrityError

    monkeypatch.setattr(Enrolment.objects, "bulk_create", fail)
    with pytest.raises(Refused):
        run(school_class, FILES / "plain.csv")
    assert not User.objects.filter(**ADA).exists()


def test_a_long_list_needs_few_queries(school_class, django_assert_max_num_queries):
    with django_assert_max_num_queries(40):
        assert run(school_class, "Ada Quill\n" * 500) == 500
        assert run(school_class, "Ada Quill\n" * 500) == 0


def upload(client, school_class, content, **data):
    file = SimpleUploadedFile("list.csv", content)
    return client.post(reverse("classes:roster", args=[school_class.pk]), {"file": file, **data})


def send_on(client, school_class, route, preview, **data):
    url = reverse(f"classes:{route}", args=[school_class.pk])
    return client.post(url, {"preview": preview.context["sealed"], **data}, follow=True)


def test_the_preview_shows_everything_and_changes_nothing(teaching, school_class):
    EnrolmentFactory(school_class=school_class, student=StudentFactory(**ADA))
    preview = upload(teaching, school_class, (FILES / "oneroster-users.csv").read_bytes())
    assert [line.standing for line in preview.context["lines"]] == ["here", "new", "new"]
    assert "The role is “teacher”, not student." in preview.text
    assert school_class.students().count() == 1
    assert "2 students were added" in send_on(teaching, school_class, "import", preview).text


def test_the_preview_changes_encoding_without_keeping_secrets(teaching, school_class):
    content = "Name,Password,Born\nAyşe Yıldız,hunter2,2016-03-04".encode("cp1254")
    preview = upload(teaching, school_class, content)
    assert "Ayþe" in preview.text
    kept = preview.text + repr(previews.unseal(preview.context["sealed"], school_class))
    assert "hunter2" not in kept
    assert "2016-03" not in kept
    preview = send_on(teaching, school_class, "reread", preview, encoding="cp1254")
    send_on(teaching, school_class, "import", preview)
    assert str(school_class.students().get()) == "Ayşe Yıldız"


def test_a_preview_is_good_for_its_own_class_only(teaching, school_class, teacher):
    other = SchoolClassFactory(teachers=[teacher])
    preview = upload(teaching, school_class, b"Ada Quill")
    assert "out of date" in send_on(teaching, other, "import", preview).text
    assert not other.students()


@pytest.mark.parametrize(
    ("content", "data", "message"),
    [
        (b"", {}, "empty"),
        (b"%PDF-1.7", {}, "not a spreadsheet"),
        (b"Ada Quill", {"names": "Bo Ray"}, "not both"),
        (b"Ada Quill", {"encoding": "rot13"}, "valid choice"),
    ],
)
def test_a_bad_upload_is_explained(teaching, school_class, content, data, message):
    assert message in upload(teaching, school_class, content, **data).text


def test_a_name_stays_text(teaching, school_class):
    preview = upload(teaching, school_class, b"Name\n<script>x</script> Ray")
    assert "&lt;script&gt;x" in preview.text
    assert "&lt;script&gt;x" in send_on(teaching, school_class, "import", preview).text

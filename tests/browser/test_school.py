import json

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from divquiz.accounts.models import User
from divquiz.ops.demo.building import build
from tests.browser.checks import check_page
from tests.factories.accounts import AdminFactory, StudentFactory, TeacherFactory
from tests.factories.classes import SchoolClassFactory
from tests.factories.practice import ProblemFactory, answer

TABS = ("Results", "Teachers", "Classes", "Students", "Settings", "Audit log")


@pytest.fixture
def office(open_page):
    page = open_page(AdminFactory(first_name="Ann", last_name="Admin"))
    page.goto("/school/")
    return page


def follow(page, name, role="link"):
    page.get_by_role("main").get_by_role(role, name=name).first.click()
    page.wait_for_load_state()


def test_every_tab_of_an_empty_school_says_what_to_do(office):
    for tab in TABS:
        follow(office, tab)
        check_page(office, f"school-empty-{tab.split()[0].lower()}")


def test_an_admin_drills_down_through_the_demo(open_page):
    people = build(students=4, clock=timezone.now)
    page = open_page(people.admin.user)
    page.goto("/school/")
    expect(page.get_by_text("This school is simulated.")).to_be_visible()
    check_page(page, "school-dashboard")
    follow(page, "Class 6A")
    check_page(page, "school-class")
    follow(page, "Mixing up adding and taking away")
    check_page(page, "school-mistake")
    with page.expect_download() as download:
        follow(page, "By student, CSV")
    holder = page.locator("#students tbody th").first.inner_text()
    assert holder in download.value.path().read_text()
    follow(page, "Audit log")
    check_page(page, "school-audit")


def test_a_teacher_leaves_and_another_is_invited(office):
    SchoolClassFactory(name="6B", teachers=[TeacherFactory(first_name="Tom", last_name="Tern")])
    follow(office, "Teachers")
    follow(office, "Tom Tern")
    check_page(office, "school-teacher")
    follow(office, "Deactivate…")
    check_page(office, "school-deactivate")
    follow(office, "Deactivate", "button")
    office.get_by_label("Who is it for?").fill("Ms Finch")
    follow(office, "Make a link", "button")
    assert "/t/link/" in office.get_by_role("textbox", name="Ms Finch").input_value()
    check_page(office, "school-teachers")
    follow(office, "6B")
    check_page(office, "school-hand-over")
    office.get_by_label("New teacher").select_option(index=1)
    follow(office, "Hand over", "button")
    expect(office.get_by_text("Ann Admin now teaches 6B.")).to_be_visible()
    check_page(office, "school-classes")


def test_a_student_is_found_merged_exported_and_erased(office):
    twins = [StudentFactory(first_name="Zoë", last_name="Tern", username=f"zoe{n}") for n in (1, 2)]
    SchoolClassFactory(name="6B", students=twins)
    answer(ProblemFactory(run__student=twins[1]), "3226")
    follow(office, "Students")
    check_page(office, "school-students")
    follow(office, "Zoë Tern")
    check_page(office, "school-student")
    follow(office, "Merge…")
    check_page(office, "school-duplicates")
    follow(office, "Compare")
    check_page(office, "school-merge")
    office.get_by_label("Zoë Tern (zoe1)").check()
    follow(office, "Merge", "button")
    with office.expect_download() as download:
        follow(office, "Download", "button")
    assert json.loads(download.value.path().read_bytes())["practice.answer"][0]["text"] == "3226"
    follow(office, "Reset the password", "button")
    check_page(office, "school-card")
    follow(office, "Back to the student")
    follow(office, "Erase…")
    check_page(office, "school-erase")
    office.get_by_label("To confirm, type their username").fill("zoe1")
    follow(office, "Erase for good", "button")
    assert not User.objects.filter(last_name="Tern").exists()

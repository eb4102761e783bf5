from django.urls import reverse
from playwright.sync_api import expect

from tests.browser.checks import check_page
from tests.factories.accounts import StudentFactory, TeacherFactory
from tests.factories.classes import SchoolClassFactory
from tests.practice.pages import LINK


def test_not_found_and_forbidden(open_page):
    page = open_page(StudentFactory())
    for name, path, status in (("not-found", "/nowhere/", 404), ("forbidden", "/teach/", 403)):
        assert page.goto(path).status == status
        check_page(page, name)


def test_a_stale_form_leads_back_to_the_answer(page):
    page.goto(LINK)
    page.context.clear_cookies()
    page.locator("input[name=answer]").fill("3210")
    page.locator("#turn form").first.evaluate("form => form.submit()")  # as without script
    expect(page.get_by_role("heading", level=1)).to_have_text("That page was out of date")
    check_page(page, "stale-form")
    page.get_by_role("link", name="Back to my answer").click()
    page.locator("input[name=answer]").press("Enter")
    expect(page.locator("[data-outcome=correct]")).to_be_visible()


def test_the_real_server_explains_an_upload_that_is_too_large(open_page, server, tmp_path):
    teacher = TeacherFactory()
    roster = reverse("classes:roster", args=[SchoolClassFactory(teachers=[teacher]).pk])
    page = open_page(teacher)
    page.goto(server.url.replace("127.0.0.1", "localhost") + roster)
    (file := tmp_path / "roster.csv").write_bytes(b"Ada,Lovelace\n" * 1_500_000)
    page.locator("input[type=file]").set_input_files(file)
    page.locator("form:has(input[type=file]) button.primary").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("That is too much to send")
    check_page(page, "too-large")

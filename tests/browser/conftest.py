"""A real Chromium, pointed at a live server."""

import os
import shutil
from pathlib import Path

import pytest
from django.conf import settings
from playwright.sync_api import sync_playwright

HERE = Path(__file__).parent
NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")


def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.is_relative_to(HERE):
            item.add_marker(pytest.mark.browser)


def find_chromium(chromium):
    places = (os.environ.get("CHROMIUM", ""), *NAMES, chromium.executable_path)
    return next(filter(None, map(shutil.which, places)), None)


@pytest.fixture(scope="package")
def browser():
    # Playwright keeps an event loop running in this thread, which Django mistakes for async code.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        found = find_chromium(playwright.chromium)
        if found is None:
            give_up = pytest.fail if os.environ.get("CI") else pytest.skip
            give_up("NO CHROMIUM FOUND: BROWSER TESTS DID NOT RUN. Install it, or set CHROMIUM.")
        browser = playwright.chromium.launch(executable_path=found)
        yield browser
        browser.close()


@pytest.fixture
def open_page(browser, live_server, client_of):
    """`open_page(user, **options)` is a page in a window of its own, signed in if given a user.

    The test fails if any such page throws, or breaks the content security policy.
    """
    contexts, faults = [], []

    def note(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_(user=None, **options):
        context = browser.new_context(base_url=live_server.url, **options)
        contexts.append(context)
        if user is not None:
            name = settings.SESSION_COOKIE_NAME
            session = client_of(user).cookies[name].value
            context.add_cookies([{"name": name, "value": session, "url": live_server.url}])
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error.message))
        page.on("console", note)
        return page

    yield open_
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def page(open_page):
    return open_page()

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.service import conftest as service
from tests.web.browsing import watched_page

running_server, server = service.running_server, service.server
expect.set_options(timeout=60_000)


# Playwright keeps an event loop running in this thread, which tests of other areas must not meet.
@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    assert path, "the browser tests need chromium on PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser, server):
    with watched_page(browser, server.url) as page:
        yield page

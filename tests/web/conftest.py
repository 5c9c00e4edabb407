import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.service.server import Server
from tests.web.browsing import watched_page

expect.set_options(timeout=60_000)


# Playwright keeps an event loop running in this thread, which tests of other areas must not meet.
@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    assert path, "the browser tests need chromium on PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="session")
def web_server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("web")) as server:
        yield server


@pytest.fixture
def server(web_server):
    """A service with an empty store."""
    yield web_server
    for document in web_server.http.get("/documents").json()["documents"]:
        web_server.http.delete(f"/documents/{document['id']}").raise_for_status()


@pytest.fixture
def page(browser, server):
    with watched_page(browser, server.url) as page:
        yield page

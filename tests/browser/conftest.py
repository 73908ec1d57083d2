"""A real server and a real Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driver import PATIENCE_MS, Dashboard
from tests.browser.server import Server

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium on PATH")
    with sync_playwright() as playwright:
        # With a debugger attached, V8 parses Plotly again for each stack trace unless it keeps positions at once.
        flags = ["--disable-background-networking", "--js-flags=--no-enable-lazy-source-positions"]
        yield playwright.chromium.launch(executable_path=path, args=flags)


@pytest.fixture
def server(browser, tmp_path):
    running = Server(tmp_path / "home")
    yield running
    running.stop()


@pytest.fixture
def app(browser, server):
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    requested = []
    context.on("request", lambda request: requested.append(request.url))
    yield Dashboard(context.new_page(), server)
    context.close()
    assert [url for url in requested if not url.startswith((server.url, "blob:", "data:"))] == []
    assert "Traceback" not in server.log.read_text()

"""A real server and a real Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driver import PATIENCE_MS, Dashboard, new_context
from tests.browser.server import Server, reserved_port

expect.set_options(timeout=PATIENCE_MS)

V8_FLAGS = (
    # With a debugger attached, V8 parses Plotly again for each stack trace unless it keeps positions at once.
    "--no-enable-lazy-source-positions",
    # Memory is cheaper than collecting it and compiling again.
    "--no-flush-bytecode",
    "--min-semi-space-size=64",
    "--max-semi-space-size=64",
    "--initial-old-space-size=512",
)


@pytest.fixture(scope="session")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium on PATH")
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", f"--js-flags={' '.join(V8_FLAGS)}"]
        yield playwright.chromium.launch(executable_path=path, args=flags)


@pytest.fixture(scope="session")
def port():
    """The browser knows a script by its address, so all of a worker's servers have the same."""
    with reserved_port() as number:
        yield number


@pytest.fixture
def server(browser, port, tmp_path):
    running = Server(tmp_path / "home", port)
    yield running
    running.stop()


@pytest.fixture(scope="session")
def spare_tabs():
    return []


@pytest.fixture
def app(browser, server, spare_tabs):
    """Tests hand their tab on, emptied, as a new one takes seconds to compile Streamlit and Plotly again.

    A test that changes its tab for good, as by a route, closes it.
    """
    page = spare_tabs.pop() if spare_tabs else new_context(browser).new_page()
    requested = []

    def note(request):
        requested.append(request.url)

    page.context.on("request", note)
    yield Dashboard(page, server)
    if page.is_closed():
        page.context.close()
    else:
        empty(page, server.url)
        spare_tabs.append(page)
    page.context.remove_listener("request", note)
    assert [url for url in requested if not url.startswith((server.url, "blob:", "data:"))] == []
    assert "Traceback" not in server.log.read_text()


def empty(page, origin):
    for other in page.context.pages:
        if other is not page:
            other.close()
    page.goto("about:blank")
    page.mouse.move(0, 0)
    page.context.clear_permissions()
    devtools = page.context.new_cdp_session(page)
    devtools.send("Storage.clearDataForOrigin", {"origin": origin, "storageTypes": "all"})
    devtools.send("Page.resetNavigationHistory")
    devtools.detach()

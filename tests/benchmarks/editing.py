"""From a click or an edit to the updated picture, on a 300-node tree; beside a 7-node tree as Streamlit's floor."""

import shutil
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from engine.workspace import Workspace
from tests.browser.driver import Dashboard, Server
from tests.support import gate, tree

PICTURE = "document.querySelector('[data-testid=stBidiComponentIsolated]').shadowRoot.querySelector('.sheet')"


def study_of(nodes):
    inputs = {n: [f"n{child}" for child in range(3 * n + 1, min(3 * n + 4, nodes))] for n in range(nodes)}
    gates = [gate(f"n{n}", "and" if n % 3 == 2 else "or", *below) for n, below in inputs.items() if below]
    return tree({f"n{n}": 0.01 for n, below in inputs.items() if not below}, *gates)


def timed(app, act, done):
    app.settle()
    started = time.perf_counter()
    act()
    app.page.wait_for_function(done)
    return time.perf_counter() - started


def measure(app, nodes):
    head = Workspace(app.server.home).create(study_of(nodes), "Made for the benchmark")
    app.open(f"trees?study={head.study_id}")
    clicks, edits = [], []
    for turn in range(1, 10):
        node = f'[data-key="node:n{nodes - 1 - turn % 3}"]'
        target, box = app.page.locator(node), f"{PICTURE}.querySelector('{node}')"
        clicks.append(timed(app, lambda t=target: t.dispatch_event("click"), f"{box}.classList.contains('selected')"))
        app.settle()
        field = app.field("Probability")
        field.fill(f"0.12{turn}")
        edits.append(timed(app, lambda f=field: f.press("Enter"), f"{box}.textContent.includes('0.12{turn}')"))
    return statistics.median(clicks), statistics.median(edits)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        server = Server(Path(folder) / "home")
        try:
            browser = playwright.chromium.launch(
                executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
            )
            app = Dashboard(browser.new_page(viewport={"width": 1366, "height": 768}), server)
            for name, small, large in zip(("Click", "Edit"), measure(app, 7), measure(app, 300), strict=True):
                print(f"{name}: {large:.2f} s on 300 nodes, {small:.2f} s on 7; ratio {large / small:.1f}")
        finally:
            server.stop()

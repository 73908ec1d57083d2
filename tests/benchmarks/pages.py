"""Clicks on Review, and every page at two sizes, in Chromium. It reads memory from Linux's /proc."""

import re
import shutil
import statistics
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

from engine import load
from engine.edits.elements import put
from engine.study.alternatives import Alternative, Override
from engine.study.hazop import Action, HazopRow
from tests.benchmarks.default_trials import with_alternatives
from tests.benchmarks.timing import with_ranges
from tests.browser.driver import Dashboard
from tests.browser.server import Server
from tests.support import gate, public, tree

PAGES = ("Overview", "Trees", "HAZOP and LOPA", "Equipment losses", "Pipeline", "Uncertainty", "Fit data")
PAGES += ("Monte Carlo and tornado", "Fuzzy and evidence", "Loss comparison", "Review")
# Until the last change to the page before it has been at rest for half a second.
CLICK_TO_DONE = """(target) => new Promise((resolve) => {
    const [app, started] = [document.querySelector("[data-testid=stApp]"), performance.now()];
    let changed = started;
    const watcher = new MutationObserver(() => (changed = performance.now()));
    watcher.observe(app, { subtree: true, childList: true, attributeFilter: ["data-test-script-state"] });
    const timer = setInterval(() => {
        if (app.dataset.testScriptState !== "notRunning" || performance.now() - changed < 500) return;
        watcher.disconnect();
        clearInterval(timer);
        resolve((changed - started) / 1000);
    }, 50);
    target.click();
})"""


@contextmanager
def warm_dashboard(browser):
    """A fresh server that has shown each page of a small study once, so that imports and kernels are not timed."""
    with tempfile.TemporaryDirectory() as folder:
        server, page = Server(Path(folder) / "home"), browser.new_page(viewport={"width": 1366, "height": 768})
        try:
            app = Dashboard(page, server)
            app.open()
            for title in PAGES[1:]:
                app.go(title)
            yield app
        finally:
            page.close()
            server.stop()


def clicked(target):
    return target.evaluate(CLICK_TO_DONE)


def megabytes(app, field):
    return int(re.search(rf"{field}:\s+(\d+)", Path(f"/proc/{app.server.process.pid}/status").read_text())[1]) / 1000


def of_events(count):
    """Pairs under an OR, ten to a gate."""
    pairs = [gate(f"p{n}", "and", f"e{2 * n}", f"e{2 * n + 1}") for n in range(count // 2)]
    tens = [gate(f"t{n}", "or", *(one.id for one in pairs[n : n + 10])) for n in range(0, len(pairs), 10)]
    chances = {f"e{n}": 0.001 * (1 + n % 7) for n in range(count)}
    return with_alternatives(with_ranges(tree(chances, gate("all", "or", *(one.id for one in tens)), *tens, *pairs)))


def of_hazop_rows(count):
    texts = {"causes": ("Valve shut", "Pump trips"), "consequence": "Loss of cooling", "safeguards": ("Alarm",)}
    rows = (
        HazopRow(id=f"r{n}", name=f"Deviation {n}", actions=[Action(action=f"Check {n}")], **texts)
        for n in range(count)
    )
    return put(load("storage_tank"), *rows)


def of_alternatives(count):
    study = load("transformer_oil_spill")
    changes = (Override(parameter=study.parameters[n % 5].id, factor=0.3 + 0.01 * n) for n in range(count))
    return study.changed(
        alternatives=[
            Alternative(id=f"a{n}", capital_cost=1000.0 * (n + 5), overrides=[change])
            for n, change in enumerate(changes)
        ]
    )


def page_times(browser, study):
    """Of each page's first visit; and by how much the server's peak memory exceeds what it held before."""
    with warm_dashboard(browser) as app:
        before = megabytes(app, "VmRSS")
        app.open_study(study, "fit_data")
        links = app.page.get_by_test_id("stSidebarNav")
        times = {title: clicked(links.get_by_text(title, exact=True)) for title in PAGES}
        return times, megabytes(app, "VmHWM") - before


def review_clicks(app, study):
    """The median click between alternatives, on each step that shows one: the first time round, and the second."""
    app.open_study(study, "review")
    found = {}
    for step in ("The risk", "How it happens", "How sure"):
        clicked(app.page.get_by_role("radio", name=step, exact=True))
        buttons = app.page.get_by_role("radiogroup", name="Alternative").get_by_role("radio").all()
        found[step] = [statistics.median(clicked(one) for one in (*buttons[1:], buttons[0])) for _ in range(2)]
    return found


def time_review(browser):
    large = with_alternatives(with_ranges(load(public("aralia/jbd9601.xml"))))
    with warm_dashboard(browser) as app:
        small, big = (review_clicks(app, study) for study in (load("transformer_oil_spill"), large))
    for step in small:
        for turn, sample, own in zip(("first", "again"), small[step], big[step], strict=True):
            print(f"Review, {step}, {turn}: jbd9601 {own:.2f} s, the first sample {sample:.2f} s: {own / sample:.1f}")


def time_sizes(browser):
    for noun, make, size in (
        ("events", of_events, 300),
        ("HAZOP rows", of_hazop_rows, 200),
        ("alternatives", of_alternatives, 5),
    ):
        (small, little), (large, much) = (page_times(browser, make(count)) for count in (size, 10 * size))
        print(f"{size} and {10 * size} {noun}: {little:.0f} and {much:.0f} MB more")
        for title in PAGES:
            print(f"  {title}: {small[title]:.2f} s and {large[title]:.2f} s: {large[title] / small[title]:.1f}")


if __name__ == "__main__":
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for name in sys.argv[1:] or ("review", "sizes"):
            {"review": time_review, "sizes": time_sizes}[name](chromium)

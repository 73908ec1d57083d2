"""Every page, also with hostile names, and from several tabs at once."""

import json

from playwright.sync_api import expect

from engine import load
from engine.analysis.monte_carlo import Plan, simulate
from engine.formats.numbers import format_quantity
from engine.formats.study_json import read_study
from engine.models.compiled import CompiledStudy
from engine.render.report.document import write_report
from engine.resources import samples
from engine.study.records import plain
from engine.study.schema import Study
from tests.browser.driver import Dashboard
from tests.support import ROOT, SAMPLES, public

PAGES = ("Start", "Trees", "HAZOP and LOPA", "Equipment losses", "Pipeline", "Uncertainty", "Fit data")
PAGES += ("Monte Carlo and tornado", "Fuzzy and evidence", "Loss comparison", "Review", "Overview")
MARKUP = """P*A*B <b class="x">x</b> ![i](x.png) $1$ 'q' </script>"""
INTERPRETED = "img[src$='x.png'], b.x, em, .katex"
FAULTS = "[data-testid=stAlertContentError], [data-testid=stException]"


def marked_up():
    """The study that has every kind of element, with markup in every text that a user can type."""

    def marked(held, field=""):
        if isinstance(held, dict):
            own = "id" in held or "chance" in held
            return {name: marked(value, name) if own or name != "name" else value for name, value in held.items()}
        if isinstance(held, list):
            return [marked(item, field) for item in held]
        texts = (
            "name",
            "notes",
            "source",
            "intent",
            "consequence",
            "safeguards",
            "text",
            "reasons",
            "author",
            "action",
            "owner",
            "reason",
            "approver",
        )
        return f"{MARKUP} {held}" if field in texts else held

    document = marked(plain(load(ROOT / "tests/fixtures/study_v3.json"))) | {"name": MARKUP, "question": MARKUP}
    # Every tab is opened, and a budget for so many models would take long.
    del document["economics"]["budget"]
    document["hazop_nodes"].append({"id": "not_yet_studied"})
    return read_study(json.dumps({"format_version": 3} | document), "marked")


def test_every_page(app):
    app.open_study(load("storage_tank"))
    for page in PAGES:
        app.go(page)
        expect(app.page.locator(FAULTS)).to_have_count(0)


def test_markup_stays_text_on_every_page_and_tab(app):
    # The checks and the decision each take long for this study, so they come on different pages.
    app.open_study(marked_up(), "fit_data")
    for page in PAGES:
        app.go(page)
        opened = set()
        while names := [
            name for name in app.page.get_by_role("tab").locator("visible=true").all_inner_texts() if name not in opened
        ]:
            opened.add(names[-1])
            app.tab(names[-1])
            expect(app.page.locator(f"{INTERPRETED}, {FAULTS}")).to_have_count(0)
        if page == "Review":
            for button in app.page.locator(".st-key-steps button, .st-key-question button").all():
                button.click()
                app.settle()
                expect(app.page.locator(f"{INTERPRETED}, {FAULTS}")).to_have_count(0)
        expect(app.page.locator('.st-key-study_menu, [class*="st-key-study_row_"]')).to_contain_text("P*A*B")
        expect(app.page.locator(f"{INTERPRETED}, {FAULTS}")).to_have_count(0)


def test_the_report_opens_offline_and_prints(browser, tmp_path):
    (tmp_path / "r.html").write_text(write_report(marked_up(), Plan(500)), encoding="utf-8")
    page, events = browser.new_context(offline=True).new_page(), []
    page.on("request", lambda request: events.append(request.url))
    page.on("pageerror", events.append)
    page.goto((tmp_path / "r.html").as_uri())
    expect(page.locator("h1")).to_have_text(MARKUP)
    expect(page.locator(".chart.js-plotly-plot")).to_have_count(page.locator(".chart").count())
    expect(page.locator(INTERPRETED)).to_have_count(0)
    assert events == [page.url] and page.locator(".chart").count() > 10
    assert page.pdf().count(b"/Type /Page\n") > 10
    page.context.close()


def test_several_tabs_compute_at_once(app):
    tabs = {name: Dashboard(app.page.context.new_page(), app.server) for name in samples() if name != "pump_renewal"}
    alone = {}
    for name, tab in tabs.items():
        tab.open_study(load(name), "monte_carlo")
        tab.unfold("Trials and sampling")
        tab.field("Trials").fill("100000")
        function = CompiledStudy(load(name)).function(next(iter(CompiledStudy(load(name)).measures)))
        alone[name] = format_quantity(
            simulate(function, Plan(100_000))[function.measure.id].mean, function.measure.unit
        )
    for tab in tabs.values():
        tab.field("Trials").press("Enter")
    for name, tab in tabs.items():
        tab.sees("100,000 trials")
        tab.shows_figure("Mean", alone[name])


def test_tables_in_and_a_workbook_out(app, tmp_path):
    app.open_study(Study())
    app.click("Import a table")
    (tmp_path / "t.csv").write_text((SAMPLES / "cooling_system.csv").read_text().replace("probability", "Chance"))
    app.page.locator("input[type=file]").last.set_input_files(tmp_path / "t.csv")
    app.choose("It holds", "Events and gates")
    app.sees("No column was found for: probability")
    assert app.server.saved() == Study()
    app.choose("Chance", "Probability")
    app.click("Import")
    app.sees("0.00414")
    app.page.locator("input[type=file]").last.set_input_files(public("hazop/HAZOP_results.xlsx"))
    app.sees("hazop rows: 21")
    app.click("Import")
    app.click("Export")
    with app.page.expect_download() as download:
        app.click("Download")
    assert load(download.value.path()).changed(came_from=()) == app.server.saved()

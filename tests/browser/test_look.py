"""No text overlaps or is cut off, axe-core finds no serious fault in our own parts, and inputs stay in place."""

from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from engine import load
from engine.resources import samples
from engine.study.schema import Study
from tests.browser.test_whole_product import PAGES
from tests.render.sites import site

OWN_PARTS = ".brand, .lead, .figures, .results, .task, .check, .answer, .badge, [data-testid=stSidebarNavLink]"
OWN_COMPONENTS = "[data-testid=stBidiComponentIsolated]"
ABOUT_THE_MODEL = ("Overview", "Trees", "HAZOP and LOPA", "Equipment losses", "Pipeline", "Loss comparison")


def layout_faults(app):
    app.page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
    app.page.mouse.move(0, 0)
    app.page.evaluate(Path(__file__).with_name("layout.js").read_text(encoding="utf-8"))
    return app.page.evaluate("layoutFaults()")


def serious_faults(app):
    found = Axe().run(app.page, context=f"{OWN_PARTS}, {OWN_COMPONENTS}", options={"resultTypes": ["violations"]})
    serious = (fault for fault in found.response["violations"] if fault["impact"] in ("serious", "critical"))
    return [(fault["id"], node["html"][:120]) for fault in serious for node in fault["nodes"][:3]]


@pytest.mark.parametrize("name", [*samples(), "empty"])
def test_no_text_overlaps_or_is_cut_off(app, name):
    """The pages about a model differ most between studies. Three studies go through all pages."""
    app.open_study(Study() if name == "empty" else load(name))
    faults = {}
    for title in PAGES if name in ("transformer_oil_spill", "storage_tank", "empty") else ABOUT_THE_MODEL:
        app.go(title)
        faults[title] = layout_faults(app)
    assert {title: found for title, found in faults.items() if found} == {}


def test_every_page_passes_axe_and_fits_a_large_screen(app):
    app.page.set_viewport_size({"width": 1920, "height": 1080})
    app.open_study(load("storage_tank"))
    faults = {}
    for title in PAGES:
        app.go(title)
        faults[title] = [*layout_faults(app), *serious_faults(app)]
    app.page.close()
    assert {title: found for title, found in faults.items() if found} == {}


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_serious_fault(app, scheme):
    app.page.emulate_media(color_scheme=scheme)
    faults = {}
    for study, titles in ((site(), ("Overview", "Start")), (load("tank_overfill"), ("Trees", "Uncertainty", "Review"))):
        app.open_study(study, "pipeline")
        for title in titles:
            app.go(title)
            faults[title] = serious_faults(app)
    app.page.close()
    assert {title: found for title, found in faults.items() if found} == {}


def test_such_faults_would_be_found(app):
    app.open_study(Study(), "pipeline")
    app.page.locator(".lead").evaluate(
        """lead => lead.insertAdjacentHTML("afterbegin", `
            <p style="position: absolute; left: 0; top: 1rem">On top of the verdict</p>
            <p style="width: 3rem; overflow: hidden; white-space: nowrap; order: 1">Far too long</p>`)"""
    )
    assert {fault.partition(":")[0] for fault in layout_faults(app)} == {"overlap", "cut off"}
    app.page.locator(".lead h2").evaluate("verdict => verdict.style.color = '#ddd'")
    assert "color-contrast" in dict(serious_faults(app))


def test_a_sheet_stays_in_place_as_the_results_come_and_change(app):
    app.open_study(Study(), "equipment_losses")
    app.type("Name of the system", "Pumps")
    tops = []
    for typed in ("P-1", "\t\t15\t2.5\t14\t60k\t18k"):
        tops.append(app.sheet("Components").bounding_box()["y"])
        app.type_cells("Components", 1, "Name", typed)
    app.leads_with('Replace "P-1" now')
    assert tops == [app.sheet("Components").bounding_box()["y"]] * 2


def test_fifty_results_stay_a_compact_table_that_sorts(app):
    app.open_study(site(scenarios=50, missed=3))
    app.leads_with("3 of 50 targets are missed")
    rows = app.page.locator(".results tbody").first.locator("tr:visible")
    expect(rows).to_have_count(10)
    expect(rows.first).to_contain_text("✕ Missed, × 4")
    app.click("Best estimate")
    expect(rows.first).to_contain_text("Scenario 50")
    app.click("Show all 50 rows")
    expect(rows.last).to_contain_text("Scenario 3")

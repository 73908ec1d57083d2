from playwright.sync_api import expect
from pytest import approx

from engine.render.diagrams.look import LIT
from engine.study.schema import Study
from tests.support import results


def test_build_the_transformer_bow_tie_and_keep_it(app):
    app.open_study(Study())
    app.go("Trees")
    app.submit("Create", {"The unwanted event": "Spill"})
    app.view("Fault and event tree")
    app.box("Add an input to Spill").click()
    app.keys("Degradation = 3/1500\nLightning = 1.5e-3\n\n")
    app.stored()
    app.click("Settings")
    app.type("Number of like assets", "25")
    app.unfold("Consequence categories")
    app.submit("Add category", {"Category name": "Oil", "Unit": "litres"})
    app.unfold("Add a barrier to every open path")
    for name, failure in (("Collector", "90%"), ("Small spill", "0,8"), ("Far from water", ".6")):
        app.submit("Add barrier", {"Barrier name": name, "Probability that it fails": failure})
    app.pick("branch:0")
    app.click("End this branch here")
    for path, litres in {"0": "0", "1.0.0": "1", "1.0.1": "10", "1.1.0": "100", "1.1.1": "250"}.items():
        app.pick(f"end:{path}")
        app.type("Oil (litres)", litres)
    app.sees("Oil: 12.06 litres per year")

    app.page.reload()
    app.sees("Oil: 12.06 litres per year")
    address = app.page.url
    app.server.stop()
    app.server.start()
    app.page.goto(address)
    app.sees("Oil: 12.06 litres per year")
    app.click("Undo")
    app.sees("No result yet")
    app.click("Redo")
    app.sees("Oil: 12.06 litres per year")
    app.go("Overview")
    app.unfold("History")
    app.sees("Oil: no result → 12.06 litres per year")


def test_what_if_lighting_colour_and_export(app):
    app.open("trees")
    saved = app.server.saved()
    app.view("Event tree")
    app.pick("end:1.1.1")
    expect(app.page.locator(f'polyline[stroke="{LIT}"]')).to_have_count(4)
    app.page.get_by_text("Colour", exact=True).click()
    app.sees("50 % or more")
    app.pick("barrier:waterway")
    app.page.get_by_text("Perfect", exact=True).click()
    app.leads_with("6.31 litres per year")
    app.shows_figure("Without the what-if", "12.06")
    assert app.server.saved() == saved
    for kind, start in {"SVG": b"<svg", "PNG": b"\x89PNG", "Graphviz": b"digraph"}.items():
        with app.page.expect_download() as download:
            app.click(kind)
        assert download.value.path().read_bytes().startswith(start)
    app.click("Save as alternative")
    app.go("Loss comparison")
    app.sees("Near a waterway: never")
    saved = app.server.saved()
    assert results(saved, saved.alternatives[-1].id)["oil_spill"] == approx(6.31, abs=0.005)


def test_outline_groups_and_finding_the_way(app):
    app.open_study(Study())
    app.go("Trees")
    app.page.get_by_text("From an outline").click()
    app.submit("Create", {"Outline": "Dry = OR\n Power = 0\n Pumps = AND\n  A = 0.1\n  B = 0.1"})
    app.sees("Dry: 0.01")
    app.choose("Light up in the diagram", "1. A AND B")
    expect(app.page.locator(f'rect[stroke="{LIT}"]')).to_have_count(4)

    app.pick("node:pumps")
    app.click("Zoom in")
    view = app.page.locator(".paper").first.get_attribute("style")
    app.type("Name", "Both pumps")
    assert app.page.locator(".paper").first.get_attribute("style") == view
    app.menu("Both pumps", "Fold")
    expect(app.page.locator('[data-key="node:a"]')).to_have_count(0)
    app.choose("Search", "A")
    app.sees("› Both pumps")
    expect(app.page.locator('[data-key="node:a"].selected')).to_have_count(1)
    app.click("Whole model")

    app.page.get_by_role("tab", name="Common cause").click()
    for member in "AB":
        app.choose("Members of a new group", member)
        app.page.keyboard.press("Escape")
    app.submit("Add group", {"Group name": "Twins"})
    app.type("Beta (fraction)", "10%")
    app.sees("Dry: 0.01802")

    app.page.get_by_role("tab", name="Edit as table").click()
    app.settle()
    app.type_cells("Events and gates", 1, "Name", "No water\t\t\t\tand")
    assert (app.server.saved().node("dry").name, app.server.saved().node("dry").kind) == ("No water", "and")


def test_a_damaged_workspace_still_gives_the_study(app):
    app.open("trees")
    app.pick("threat:degradation")
    (app.server.home / "workspace.sqlite").write_bytes(b"damaged" * 1000)
    app.type("Probability", "0.0025")
    app.sees("the file is damaged")
    with app.page.expect_download() as download:
        app.click("Download study")
    assert '"value": 0.0025' in download.value.path().read_text(encoding="utf-8")

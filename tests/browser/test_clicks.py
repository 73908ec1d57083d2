"""A click is never dropped, whatever crosses it on its way. Pausing the server makes the requests arrive together."""

from playwright.sync_api import expect

from engine.formats.outline import with_outline
from engine.study.schema import Study
from engine.workspace import Workspace

PLANT = with_outline(Study(name="Plant"), "Top = OR\n Pump = 0.1\n Valve = 0.2\n Power = 0.3")


def values(app):
    return [parameter.value for parameter in app.server.saved().parameters]


def press(app, label, role="button"):
    app.page.get_by_role(role, name=label, exact=True).click()


def test_clicks_outlast_the_requests_that_follow_them(app):
    app.open_study(PLANT, "uncertainty")
    app.cell("Inputs", 1, "Best").click()
    with app.server.paused():
        app.keys("0.4\n0.5\n")
        app.link("Pipeline")
        # Until the browser sends something again, which used to name the old page.
        sent = app.page.evaluate("activity.requests")
        app.page.wait_for_function("sent => activity.requests > sent + 1", arg=sent)
    app.is_on("Pipeline")
    app.stored()
    assert values(app) == [0.4, 0.5, 0.3]

    app.go("Overview")
    with app.server.paused():
        press(app, "Export")
        app.link("Trees")
    app.is_on("Trees")
    app.go("Overview")

    app.study_menu()
    with app.server.paused():
        press(app, "New study")
        app.link("Pipeline")
    app.is_on("Pipeline")
    assert [entry.name for entry in Workspace(app.server.home).studies()] == ["Untitled study", "Plant"]


def test_undo_takes_back_the_edit_that_was_still_on_its_way(app):
    app.open_study(PLANT, "uncertainty")
    app.type_cells("Inputs", 1, "Best", "0.4")
    with app.server.paused():
        app.keys("0.5\n0.6\n")
        press(app, "Undo")
    app.stored()
    assert values(app) == [0.4, 0.5, 0.3]


def test_discard_and_escape_take_refused_text_away(app):
    def refuse_then(enter, way_out):
        enter()
        app.sees("1 typed entry is not stored")
        app.settle()
        way_out()
        app.stored()
        expect(app.page.get_by_text("is not stored")).to_have_count(0)

    def in_a_cell():
        app.cell("Inputs", 1, "Best").click()
        app.keys("often\n")

    def on_the_diagram():
        app.pick("node:valve")
        app.keys("1.5\n")

    app.open_study(PLANT, "uncertainty")
    ways_out = lambda: press(app, "Discard (Esc)"), lambda: app.page.keyboard.press("Escape")
    for way_out in ways_out:
        refuse_then(in_a_cell, way_out)
        expect(app.cell("Inputs", 1, "Best")).to_have_text("0.1")
    app.go("Trees")
    for way_out in ways_out:
        refuse_then(on_the_diagram, way_out)
    assert values(app) == [0.1, 0.2, 0.3]


def test_the_browsers_back_keeps_what_is_typed_in_a_field(app):
    app.open_study(PLANT, "pipeline")
    app.go("Overview")
    app.unfold("Name, question and settings")
    app.field("Operating period (hours)").fill("456")
    app.page.evaluate("history.back()")
    app.is_on("Pipeline")
    assert app.server.saved().mission_time == 456


def test_back_leads_to_the_page_before_however_often_the_address_was_rewritten(app):
    app.open_study(PLANT, "pipeline")
    entries = app.page.evaluate("history.length")
    app.go("Overview")
    app.new_study()
    address = app.page.url
    assert app.page.evaluate("history.length") == entries + 1
    app.page.evaluate("history.back()")
    app.is_on("Pipeline")
    expect(app.page).to_have_url(address.replace("/?", "/pipeline?"))

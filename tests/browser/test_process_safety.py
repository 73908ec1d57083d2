from playwright.sync_api import expect

from engine.study.schema import Study


def test_from_an_empty_worksheet_to_a_closed_gap(app):
    app.open_study(Study())
    app.go("HAZOP and LOPA")
    expect(app.sheet("HAZOP")).to_be_visible()
    app.keys("Tank\tMore\tLevel\t\tLoop LIC-1 fails\tOverflow\tAlarm on LIC-1")
    app.page.keyboard.press("Alt+l")
    app.type_cells("LOPA", 1, "Per year, or probability", "1e-5\n0.1")
    app.leads_with("it calls for SIL 3")
    app.shows_figure("Risk reduction still needed", "× 10,000")
    app.sees('as it shares "LIC-1" with the cause')
    app.type_cells("LOPA", 4, "Name", "Bund\t0.01\tlayer")
    app.leads_with("it calls for SIL 1")
    app.shows_figure("Risk reduction still needed", "× 100")

    app.tab("Safety functions")
    app.submit("Create", {"Name of the safety function": "Level trip"})
    for group in range(3):
        app.type("Dangerous failures (per hour)", "5e-7", group)
    app.shows_figure("PFDavg", "0.006582")
    app.sees("PFD band only")
    app.sees("Layer that it replaces")
    app.click("Use it as a layer")
    app.tab("LOPA")
    app.sees("The target is met")
    app.tab("HAZOP worksheet")
    app.sees("LOPA: 6.58e-6 per year; further reduction: none at the best estimates")


def test_a_pipeline_from_nothing(app):
    app.open("pipeline")
    app.submit("Create", {"Name of the pipeline": "Main"})
    for label, text in {
        "Diameter (mm)": "610",
        "Wall (mm)": "9,5",
        "2/3 Charpy energy (J)": "27",
        "Pressure (MPa)": "80",
    }.items():
        app.type(label, text)
    app.choose("Or take the yield strength from a grade", "X52 (358 MPa)")
    app.sees("beyond its yield")
    app.type("Pressure (MPa)", "8.0286")
    app.shows_figure("Ruptures", "0.0289")
    app.shows_figure("Leaks", "0.0315")
    app.sees("This is a screening model")
    app.tab("Cross-check")
    app.sees("simulated hits")
    app.tab("Route")
    app.choose("Start a bow-tie, on the Trees page, from", "The route's ruptures")
    assert app.server.saved().models[-1].name == "Rupture of Main"


def test_the_empty_worksheet_takes_the_keyboard_on_every_visit(app):
    app.open_study(Study(), "hazop_lopa")
    app.go("Trees")
    app.go("HAZOP and LOPA")
    expect(app.sheet("HAZOP")).to_be_visible()
    app.keys("Reactor\tMore\tFlow\n")
    app.stored()
    assert [row.title for row in app.server.saved().hazop_rows] == ["High flow"]

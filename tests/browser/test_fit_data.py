from playwright.sync_api import expect

from engine.models.gaps import gaps_in
from tests.formats.imports.support import FIXTURES, opened
from tests.support import close

RECORDS = "Site;**Age** (years);Status\nA;1,6;0\nA;1,8;0\nA;1,9;0\nA;;0\n" + "A;2;1\n" * 5


def test_from_a_file_to_a_failure_law(app):
    app.open("fit_data")
    file = {"name": "lives.csv", "mimeType": "text/csv", "buffer": RECORDS.encode("utf-16")}
    app.page.locator("input[type=file]").set_input_files(file)
    app.sees('Which status in "Status" means failed')
    app.choose("Failed means", "0")
    app.page.keyboard.press("Escape")
    app.sees('lives.csv, row 5, column "**Age** (years)": it has no value')
    expect(app.page.get_by_text("skip-blank")).to_have_count(0)
    app.unfold("Filters")
    app.page.get_by_text("Leave out rows with blanks", exact=True).click()
    app.sees("shape 9.091 and scale 2.164 years")
    app.sees("Filters kept 8 of 9 rows")
    app.go("Overview")
    app.go("Fit data")
    app.sees("shape 9.091 and scale 2.164 years")
    for tab in ("Histogram", "Cumulative", "Estimates", "Quality of fit", "Rows", "Use in study"):
        app.tab(tab)
        expect(app.page.get_by_test_id("stAlertContentError")).to_have_count(0)
    app.choose("Event", "Casing degrades and leaks")
    app.sees("becomes 18,960 hours")
    app.click("Use in study")
    app.sees("The study now has this")
    study = app.server.saved()
    scale = study.parameter(study.event("degradation").law.scale)
    assert scale.value == close(2.16404 * 8760, 1e-5)
    assert "lives.csv" in scale.source

    app.choose("Records", "Sample: incident rates")
    app.choose("Source", "NEB, 2000-2009")
    app.sees("the rate is 0.116 per 1000 km yr")


def test_from_a_log_of_dates_to_the_life_of_three_pumps_in_eight_actions(app):
    app.open_study(opened("Component,Failure rate,Cost\nPump A,0.1,900\nPump B,0.1,900\nPump C,0.1,900").study)
    app.go("Fit data")
    app.page.locator("input[type=file]").set_input_files(FIXTURES / "fit_install_and_failure_dates.csv")
    app.sees("2 are still running")
    app.type("Up to which date are the records complete?", "1 Jan 2025")
    app.sees("Read as 5 items: 3 failed, 2 still running")
    app.shows_figure("A tenth have failed by", "1.22 years")
    app.tab("Use in study")
    for pump in ("Pump A", "Pump B", "Pump C"):
        app.page.get_by_text(pump, exact=True).click()
        app.settle()
    app.sees('Taken as new, for want of an age: "Pump A", "Pump B", "Pump C"')
    app.click("Use in study")
    app.sees("The study now has this")
    study = app.server.saved()
    for pump in study.components:
        assert [study.parameter(name).value for name in (pump.shape, pump.scale)] == close([1.67371, 4.67128], 1e-5)
    assert not gaps_in(study)
    app.tab("Rows")

    app.choose("Records", "Sample: pump lives")
    app.sees("marks groups to compare")
    app.click("Yes, use it")
    app.sees('The groups of "Site" differ')

from playwright.sync_api import expect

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

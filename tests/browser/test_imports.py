from engine import evaluate
from tests.support import close

LOPA = """Scenario,Cause,Frequency,Target,IPL,PFD,**Backup**,Chance
Fire,Leak,0.1,1e-5,Alarm,0.1,Bund,0.01
FIRE,Impact,1 in 100 years,,None,,Bund,0.01"""


def test_a_table_that_leaves_a_doubt_is_opened_by_answering(app):
    app.open_sample("transformer_oil_spill")
    app.study_menu()
    app.tab("A file")
    file = {"name": "drum.csv", "mimeType": "text/csv", "buffer": LOPA.encode()}
    app.page.get_by_role("tabpanel", name="A file").locator("input[type=file]").set_input_files(file)
    app.settle()
    app.click("Open the file")
    app.sees('What is "**Backup**"?')
    assert app.page.get_by_role("button", name="Import", exact=True).count() == 0
    app.click("Use it as layer")
    app.click("Use it as PFD")
    app.sees('"FIRE" is taken to be "Fire"')
    app.click("Import")
    app.sees("2 rows were imported")
    assert evaluate(app.server.saved())["fire"] == close(2e-4)
    app.click("Import a table")
    with app.page.expect_download() as download:
        app.click("LOPA scenarios")
    assert download.value.suggested_filename == "lopa.xlsx"

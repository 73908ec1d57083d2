from playwright.sync_api import expect

from engine.edits import lopa as lopa_edits
from engine.edits.elements import with_numbers
from engine.study.schema import Study
from tests.support import close, value_of


def test_a_typed_layer_raises_a_check_that_one_click_answers_and_undo_reopens(app):
    study = lopa_edits.add_scenario(Study(), "Overfill")
    study = with_numbers(study, study.models[0], {"tolerable": 1e-4})
    app.open_study(lopa_edits.add_cause(study, study.models[0], "LIC-101 fails", 0.1), "hazop_lopa")
    app.sees("Nothing to check")
    app.tab("LOPA")
    app.type_cells("LOPA", 3, "Name", "Trip on LSHH-101\t0.01\tl")
    app.go("Overview")
    app.sees("▲ 1 to check")
    app.sees("would be 0.001 per year, not 0.1 per year")
    app.click('No, "Trip on LSHH-101" does not rely on it')
    app.sees("Nothing to check")
    assert value_of(app.server.saved(), "overfill") == close(1e-3)
    app.click("Undo")
    expect(app.page.get_by_role("button", name="1 to check")).to_be_visible()

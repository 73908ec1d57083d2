"""The bar's Undo and Redo do something, and so do those that only an edit brings into view."""

import pytest

from engine.checks import open_checks
from engine.edits import lopa as lopa_edits
from engine.edits.elements import put, with_numbers
from engine.formats.outline import with_outline
from engine.formats.study_json import write_study
from engine.study.schema import Study
from engine.workspace import Workspace
from pages.ui.saving import NUMBER_STYLES
from tests.browser.presser import Presser
from tests.support import tree

PLANT = with_outline(Study(name="Plant"), "Top = OR\n Pump = 0.1\n Valve = 0.2")


def with_two_checks_alike():
    study = Study()
    for position, (name, loop) in enumerate((("Overfill", "101"), ("Overheating", "202"))):
        study = lopa_edits.add_scenario(study, name)
        study = with_numbers(study, study.models[position], {"tolerable": 1e-4})
        study = lopa_edits.add_cause(study, study.models[position], f"LIC-{loop} fails", 0.1)
        study = lopa_edits.add_layer(study, (study.causes[-1].id,), f"Trip on LSHH-{loop}", 0.01)
    return study


TWO_CHECKS = with_two_checks_alike()
FIRST_DOUBT = open_checks(TWO_CHECKS)[0].doubt


def change_in_another_tab(app):
    workspace = Workspace(app.server.home)
    head = workspace.head(workspace.studies()[0].study_id)
    changed = put(head.study, head.study.parameters[0].changed(value=0.9)).changed(mission_time=900.0)
    workspace.save(head.study_id, head.revision, changed, "Changed in another tab")


def type_in_sheet(app, text):
    app.cell("Inputs", 1, "Best").click()
    app.keys(f"{text}\n")
    app.settle()


def stored_cell(app):
    app.type_cells("Inputs", 1, "Best", "0.4")


def refused_cell(app):
    type_in_sheet(app, "often")
    app.sees("1 typed entry is not stored")


def refused_cell_on_another_page(app):
    refused_cell(app)
    app.go("Pipeline")


def ambiguous_number(app):
    type_in_sheet(app, "80,000")
    app.sees("Which decimal mark")


def refused_line(app):
    app.pick("node:valve")
    app.keys("1.5\n")
    app.sees("1 typed entry is not stored")


def clash_in_sheet(app):
    app.cell("Inputs", 1, "Best").click()
    app.settle()
    change_in_another_tab(app)
    app.keys("0.4\n")
    app.sees("Another tab has changed this")


def clash_in_field(app):
    app.unfold("Name, question and settings")
    change_in_another_tab(app)
    app.type("Operating period (hours)", "100")
    app.sees("Another tab has changed this")


def clash_after_a_full_disk(app):
    app.unfold("Name, question and settings")
    with app.server.unable_to_write():
        app.type("Operating period (hours)", "100")
        app.sees("Your latest changes are not saved")
        change_in_another_tab(app)
    app.click("Try again")
    app.sees("This study was changed in another tab")


def pasted_stranger(app):
    app.tab("Edit as table")
    app.cell("Events and gates", 2, "Name").click()
    app.paste("Valve\t0.3\nStranger\t0.5")
    app.sees('Not pasted: "Stranger"')
    app.stored()


def earlier_revision_chosen(app):
    change_in_another_tab(app)
    app.unfold("History")
    app.choose("Revision", "1: Made for a test")


def checks_opened(app):
    app.click("▲ 2 to check")


def compared_with_a_file(app):
    theirs = put(PLANT, *(parameter.changed(value=0.5) for parameter in PLANT.parameters))
    app.compare_with("theirs.json", write_study(theirs).encode())


def compared_and_all_chosen(app):
    compared_with_a_file(app)
    app.click("All theirs")


EDITS = {
    compared_with_a_file: (PLANT, "", ["All theirs", "All mine", "Stop comparing", "Take none"]),
    compared_and_all_chosen: (PLANT, "", ["Take 2 changes"]),
    stored_cell: (PLANT, "uncertainty", ["Bar: Undo", "Bar: Redo"]),
    refused_cell: (PLANT, "uncertainty", ["Inputs: Discard (Esc)"]),
    refused_cell_on_another_page: (PLANT, "uncertainty", ["Discard those"]),
    ambiguous_number: (tree({}, frequencies={"leak": 1}), "uncertainty", list(NUMBER_STYLES.values())),
    refused_line: (PLANT, "trees", ["Correct it", "Discard (Esc)"]),
    clash_in_sheet: (PLANT, "uncertainty", ["Inputs: Keep mine (F2, Enter)", "Inputs: Take theirs (Esc)"]),
    clash_in_field: (PLANT, "", ["Keep mine", "Take theirs"]),
    clash_after_a_full_disk: (PLANT, "", ["Download study", "Save mine as a copy", "Drop mine, show the latest"]),
    pasted_stranger: (PLANT, "trees", ["Events and gates: Add them as new rows"]),
    earlier_revision_chosen: (PLANT, "", ["Restore"]),
    checks_opened: (TWO_CHECKS, "pipeline", [FIRST_DOUBT.assumed, FIRST_DOUBT.other, "As assumed, for all 2 like it"]),
}


@pytest.mark.parametrize("edit", EDITS, ids=lambda edit: edit.__name__)
def test_the_buttons_that_an_edit_brings_have_an_effect(app, edit):
    study, path, labels = EDITS[edit]
    buttons = Presser(app)
    buttons.press_after(edit, study, path, [f"button {label}" for label in labels])
    assert (buttons.dead, buttons.out_of_reach) == ([], [])

"""The disk lets the workspace down while a tab is open."""

import shutil

from playwright.sync_api import expect

from engine.formats.outline import with_outline
from engine.study.schema import Study
from engine.workspace import Workspace
from tests.store.support import damage, named_in_turn

PLANT = with_outline(Study(name="Plant"), "Top = OR\n Pump = 0.1\n Valve = 0.2\n Power = 0.3")


def values(app):
    return [parameter.value for parameter in app.server.saved().parameters]


def test_a_replaced_or_deleted_workspace_is_noticed_and_the_work_put_back(app, tmp_path):
    workspace = Workspace(app.server.home)
    named_in_turn(workspace, "Closed meanwhile")
    app.open_study(PLANT, "uncertainty")
    app.until(workspace.backups.listed)
    older = shutil.copy(workspace.path, tmp_path / "older")
    app.type_cells("Inputs", 1, "Best", "0.4\n0.5")
    older.replace(workspace.path)
    app.type_cells("Inputs", 3, "Best", "0.6")
    app.sees("was deleted or replaced")
    assert values(app) == [0.4, 0.5, 0.6]
    app.click("Understood")
    expect(app.page.get_by_text("was deleted or replaced")).to_have_count(0)

    app.go("Overview")
    app.unfold("Name, question and settings")
    workspace.path.unlink()
    app.type("Mission time (hours)", "100")
    app.sees('"Plant" is put back')
    assert (values(app), app.server.saved().mission_time) == ([0.4, 0.5, 0.6], 100)
    app.unfold("Backups")
    app.click("Restore all that is lost")
    assert "Closed meanwhile" in [entry.name for entry in Workspace(app.server.home).studies()]


def test_a_damaged_revision_and_then_a_damaged_file_both_leave_a_study_to_work_on(app):
    workspace = Workspace(app.server.home)
    head = named_in_turn(workspace, "Sound", "Damaged")
    damage(workspace, head.revision)
    app.open(f"?study={head.study_id}")
    app.sees("Revision 1, the last sound one, is open")
    app.unfold("History")
    app.sees("This revision is damaged")
    app.until(workspace.backups.listed)
    app.unfold("Name, question and settings")
    workspace.path.write_bytes(b"damaged" * 100)
    app.type("Mission time (hours)", "100")
    app.sees("Your latest changes are not saved")
    app.click("Set the damaged file aside, and go on from the latest backup")
    app.stored()
    assert (app.server.saved().name, app.server.saved().mission_time) == ("Sound", 100)


def test_what_was_typed_on_a_full_disk_is_saved_afterwards_and_blames_no_other_tab(app):
    app.open_study(PLANT, "trees")
    app.pick("node:pump")
    with app.server.unable_to_write():
        app.type("Probability", "0.4")
        app.sees("Your latest changes are not saved")
        app.pick("node:valve")
        app.keys("0.5\n")
        app.sees("Not saved yet")
    app.stored()
    app.type("Probability", "0.55")
    assert values(app) == [0.4, 0.55, 0.3]
    expect(app.page.get_by_text("another tab")).to_have_count(0)


def test_on_a_full_disk_a_field_wins_over_what_was_typed_before_in_a_sheet(app):
    app.open_study(PLANT, "trees")
    app.pick("node:pump")
    app.tab("Edit as table")
    with app.server.unable_to_write():
        app.cell("Events and gates", 2, "Value").click()
        app.keys("0.4\n0.5\n")
        app.sees("What you type is kept in this browser")
        app.settle()
        app.type("Probability", "0.45")
        app.sees("Your latest changes are not saved")
    app.stored()
    assert values(app) == [0.45, 0.5, 0.3]
    expect(app.page.get_by_text("another tab")).to_have_count(0)


def test_an_edit_for_a_study_that_was_lost_between_two_starts_is_stored_once_that_is_restored(app):
    workspace = Workspace(app.server.home)
    app.open_study(PLANT, "uncertainty")
    app.until(workspace.backups.listed)
    app.cell("Inputs", 2, "Best").click()
    app.settle()
    app.server.stop()
    workspace.path.unlink()
    app.keys("0.6\n")
    app.server.start()
    app.sees("The workspace lacks work")
    app.go("Overview")
    app.unfold("Backups")
    app.click("Restore all that is lost")
    expect(app.page.get_by_text("The workspace lacks work")).to_have_count(0)
    app.study_menu()
    app.tab("My studies")
    app.page.get_by_role("button", name="Plant (").click()
    app.until(lambda: values(app) == [0.1, 0.6, 0.3])

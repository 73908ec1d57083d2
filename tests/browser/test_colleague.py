"""Working with a colleague's file, and comments where they belong. The numbers are illustrative."""

from playwright.sync_api import expect

from engine import load
from engine.edits.elements import put
from engine.edits.review import add_comment, subjects
from engine.edits.trees import attach, new_event
from engine.formats.study_json import write_study
from engine.merging.ancestry import for_export
from engine.study.laws import Frequency
from engine.workspace import Workspace
from tests.browser.test_decisions import COUNT_ACTIONS
from tests.browser.test_how_tos import picture
from tests.browser.test_look import layout_faults, serious_faults

MARKUP = "<b>Ask</b> the *vendor* <img src=x.png>"


def scaled(study, position, factor):
    parameter = study.parameters[position]
    return put(study, parameter.scaled_to(parameter.value * factor))


def test_three_changes_are_taken_and_two_of_my_own_kept_in_six_actions(app, tmp_path):
    app.open_sample("tank_overfill")
    app.click("Export")
    with app.page.expect_download() as download:
        app.click("Download study")
    sent, elsewhere = load(download.value.path()), Workspace(tmp_path / "colleague")
    opened = elsewhere.create(sent, "Opened from a file")
    hose, frequency = new_event(sent, "Hose bursts", 0.01, Frequency())
    theirs = attach(scaled(sent, 0, 2), sent.node(sent.trees[0].initiator), hose.id, hose, frequency)
    theirs = add_comment(theirs, f"parameter:{sent.parameters[0].id}", "It stuck twice in ten years", "Operations")
    # Both of my changes clash with one of theirs, which takes the most actions.
    theirs = scaled(scaled(theirs, 1, 0.9), 2, 0.9)
    returned = for_export(elsewhere, elsewhere.save(opened.study_id, opened.revision, theirs, "Edited"))
    workspace = Workspace(app.server.home)
    head = workspace.head(workspace.studies()[0].study_id)
    mine = scaled(scaled(head.study, 1, 0.5), 2, 0.5)
    workspace.save(head.study_id, head.revision, mine, "Edited meanwhile")
    app.open("trees")

    app.page.evaluate(COUNT_ACTIONS)
    app.compare_with("returned.json", write_study(returned).encode())
    app.leads_with("Their file has 5 changes, and 2 clash with yours")
    app.sees("It stuck twice in ten years")
    expect(app.page.get_by_role("row", name="Verdict")).to_contain_text('Choose "Restore the trip"')
    expect(app.page.get_by_role("button", name="Take 3 changes")).to_be_disabled()
    app.settle()
    picture(app, "colleague")
    assert layout_faults(app) == serious_faults(app) == []
    for position in (0, 1):
        app.page.get_by_role("radio", name="Keep mine").nth(position).click()
        app.settle()
    app.click("Take 3 changes")
    assert app.page.evaluate("window.actions") == 6

    merged = app.server.saved()
    assert merged.parameters[:3] == (theirs.parameters[0], *mine.parameters[1:3])
    assert (merged.gates, merged.events, merged.comments) == (theirs.gates, theirs.events, theirs.comments)
    app.compare_with("returned.json", write_study(returned).encode())
    app.leads_with("Their file has nothing new")
    app.page.get_by_text("Also list my own changes").click()
    app.settle()
    expect(app.page.get_by_role("radio", name="Keep mine", checked=True)).to_have_count(2)
    app.click("Undo")
    assert app.server.saved() == mine
    app.leads_with("Their file has 5 changes")


def test_a_file_that_cannot_be_compared_or_is_another_study_says_so(app):
    app.open_sample("flood_wall")
    app.compare_with("broken.json", b"{")
    app.sees("this is not valid JSON")
    app.compare_with("other.json", write_study(add_comment(load("storage_tank"), "", MARKUP, "")).encode())
    app.sees(MARKUP)
    app.sees("This looks like another study altogether")
    app.click("Stop comparing")
    assert app.server.saved() == load("flood_wall")


def test_a_comment_shows_as_text_on_its_box_in_every_view_and_on_its_row(app):
    study = load("tank_overfill")
    bow_tie = study.trees[0]
    for subject in subjects(study):
        if subject.endswith((f"/barrier {bow_tie.barriers[0].id}", f"/end {bow_tie.ends[-1].id}")):
            study = add_comment(study, subject, MARKUP, "Operations")
    study = add_comment(study, f"parameter:{study.parameters[0].id}", MARKUP, "Operations")
    app.open_study(study, "trees")
    for view, least in (("Barriers", 3), ("Fault and event tree", 2), ("Event tree", 2)):
        app.view(view)
        marked = app.page.locator("[data-key]:has(.comment-mark)")
        expect(marked.nth(least - 1)).to_be_attached()
        expect(marked.first.locator("title")).to_contain_text(MARKUP)
        app.click("Fit")
        marked.first.locator(".frame").first.click(force=True)
        expect(app.page.get_by_role("note", name="Comments")).to_have_text(f"Operations: {MARKUP}")
        app.settle()
    app.go("Uncertainty")
    expect(app.sheet("Inputs").locator('[aria-rowindex="1"] .comments')).to_have_text(f"Operations: {MARKUP}")
    assert serious_faults(app) == []

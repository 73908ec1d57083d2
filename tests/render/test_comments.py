"""Comments find their rows and boxes."""

from engine import load
from engine.edits.review import add_comment, subjects
from engine.render.text.comments import Comments
from engine.sheets.barriers import Barriers
from engine.sheets.lopa import Lopa
from engine.study.lopa import Scenario
from tests.support import gate, tree


def with_a_comment_on_all(study):
    for subject in subjects(study):
        study = add_comment(study, subject, f"On {subject}", "")
    return study


def test_a_comment_on_an_input_shows_on_its_event():
    study = tree({"pump": 0.1, "valve": 0.2}, gate("top", "or", "pump", "valve"))
    study = add_comment(study, f"parameter:{study.event('pump').law.probability}", "Too low", "Operations")
    study = add_comment(study, "node:pump", "Which one?", "")
    assert Comments(study).by_box(study.models[0].id) == {"node:pump": "Operations: Too low\nWhich one?"}


def test_every_barrier_and_every_row_of_a_lopa_shows_its_comments():
    study = with_a_comment_on_all(load("storage_tank"))
    for sheet in (Barriers(study), Lopa(study, study.models_of(Scenario)[0].id)):
        assert sheet.rows
        assert all(Comments(study).words_on(sheet.subjects_of(row)) for row in sheet.rows)

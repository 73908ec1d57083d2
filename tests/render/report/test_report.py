import pytest

from engine import load
from engine.analysis.monte_carlo import Plan
from engine.cli import main
from engine.edits import review as review_edits
from engine.edits import trees as tree_edits
from engine.edits.elements import rename, with_values
from engine.models.kinds import COMPILERS
from engine.render.report.document import write_report
from engine.render.text.summary import comment_rows
from engine.study.schema import Study
from tests.support import ROOT, gate, tree


def test_it_covers_every_kind_of_model():
    study = load(ROOT / "tests/fixtures/study_v2.json")
    html = write_report(study, Plan(500))
    assert {model.kind for model in study.models} == set(COMPILERS)
    assert all(f"<h2>{model.title} ({model.noun})</h2>" in html for model in study.models)
    assert "Its results cannot be given" not in html and "Its details cannot be given" not in html


def test_the_command_writes_the_same_file(tmp_path):
    study = load("transformer_oil_spill")
    assert main(["report", "transformer_oil_spill", "-o", str(tmp_path / "r.html")]) == 0
    html = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert html == write_report(study, Plan())
    for words in (
        "12.06 litres per year",
        "Fit oil collectors&#34; is best",
        "Nordgård, Table 3",
        study.model_fingerprint,
        "seed 0",
    ):
        assert words in html


@pytest.mark.parametrize(
    ("study", "words"),
    [(Study(), "No model gives a result"), (tree({"a": None}, gate("g", "or", "a")), "has no value")],
)
def test_an_unfinished_study_says_what_is_missing(study, words):
    assert words in write_report(study, Plan())


def test_a_decision_notices_changes_to_the_model_only():
    study = review_edits.record_decision(load("arctic_systems"), "System 1", "Cheaper", "The board", "", 3)
    study = review_edits.add_comment(study, "parameter:cost_1", "Check this", "")
    assert "The model is unchanged since" in write_report(study, Plan(100))
    assert "The model has changed since" in write_report(with_values(study, {"cost_1": 1}), Plan(100))


def test_a_comment_follows_and_outlives_its_element():
    study = review_edits.add_comment(tree({"a": 0.1}, gate("g", "or", "a")), "node:a", "Why?", "")
    study = rename(study, ("node", "a"), "b")
    assert comment_rows(study)[0]["About"] == "b (event)"
    assert comment_rows(tree_edits.delete(study, study.event("b")))[0]["About"] == "a (event), since deleted"

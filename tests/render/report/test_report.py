import pytest

from engine import load
from engine.analysis.monte_carlo import Plan
from engine.cli import main
from engine.edits import review as review_edits
from engine.edits import trees as tree_edits
from engine.edits.elements import rename, with_values
from engine.models.kinds import COMPILERS
from engine.render.report.document import describe_report, write_report
from engine.render.report.web_page import write_html
from engine.render.report.word.pictures import drawing_of
from engine.render.text.summary import comment_rows
from engine.study.hazop import Action
from engine.study.lopa import Scenario
from engine.study.records import Record, marked_fields
from engine.study.schema import Study
from tests.support import ROOT, gate, tree


def test_it_covers_every_kind_of_model():
    study = load(ROOT / "tests/fixtures/study_v2.json")
    report = describe_report(study, Plan(500))
    html = write_html(report)
    assert all("<text" in drawing_of(figure).svg for figure in report.figures)
    assert {model.kind for model in study.models} == set(COMPILERS)
    assert all(f">{model.title} ({model.noun})</h2>" in html for model in study.models)
    assert "Its results cannot be given" not in html and "Its details cannot be given" not in html


def test_the_command_writes_the_same_file(tmp_path):
    study = load("transformer_oil_spill")
    assert main(["report", "transformer_oil_spill", "-o", str(tmp_path / "r.html")]) == 0
    html = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert html == write_report(study, Plan())
    for words in (
        "12.06 litres per year",
        "Choose &#34;Fit oil collectors",
        "Nordgård, Table 3",
        study.model_fingerprint,
        "(seed) 0",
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


def test_the_conclusion_has_todays_risk_and_every_missed_target():
    conclusion = write_report(load("tank_overfill"), Plan(100)).partition("<nav>")[0]
    assert "is out of service" in conclusion and "6.8e-6 deaths per year today" in conclusion
    study = load("storage_tank")
    study = with_values(study, {study.find(Scenario, "fire").tolerable: 2.5e-8})
    assert "missed by a factor of 300, which calls for SIL 2" in write_report(study, Plan(100)).partition("<nav>")[0]


@pytest.mark.parametrize(
    "name", ["tank_overfill", ROOT / "tests/fixtures/study_v2.json"], ids=["overfill", "all kinds"]
)
def test_nothing_that_was_written_is_missing(name):
    texts = []

    def noted(held):
        if isinstance(held, tuple):
            return tuple(map(noted, held))
        if not isinstance(held, Record):
            return held
        fields = {field: noted(getattr(held, field)) for field in type(held).model_fields}
        for field in {"notes", "source", "author", "approver", "owner", "intent", "hazard"} & set(fields) - set(
            marked_fields(type(held))
        ):
            texts.append(f"w{len(texts)}x")
            fields[field] = texts[-1]
        return type(held)(**fields)

    report = write_report(noted(load(name).changed(actions=[Action(action="Test the trip")])), Plan(100))
    assert len(texts) > 50 and [text for text in texts if text not in report] == []


def test_it_leaves_out_methods_that_the_study_does_not_use():
    for name, is_used in (("transformer_oil_spill", False), ("marine_logistics", True)):
        text = write_report(load(name), Plan(100)).partition("<script>")[0]
        assert ("Fuzzy" in text, "A failure rate becomes" in text) == (is_used, False)

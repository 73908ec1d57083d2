"""What a user meets in the workbook: its verdict, its marks, its names and their own text."""

import io
import re

import openpyxl
import pytest

from engine import BowknotError, evaluate, load
from engine.analysis.monte_carlo import Plan
from engine.cli import main
from engine.decisions.decision import Decision
from engine.edits.elements import put
from engine.render.workbook.writer import write_working
from engine.study.bow_ties import BowTie, Branch, EndEvent
from engine.study.care import Care
from engine.study.fault_trees import CommonCauseGroup
from engine.study.parameters import Parameter
from engine.study.schema import Study
from engine.working import exact
from tests.render.workbook.recomputing import is_marked_stale, named_cells, recomputed, stored, texts, with_inputs
from tests.support import close, fault, gate, public, tree

pytestmark = pytest.mark.filterwarnings("ignore")


def written(study):
    return write_working(study, Plan(200))[0]


def formulas(content):
    book = openpyxl.load_workbook(io.BytesIO(content))
    return [cell.value for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]


def says(book, words, sheet="Verdict"):
    return any(words in text for text in texts(book[sheet]))


def test_the_command_writes_it_with_its_values_stored(tmp_path):
    assert main(["report", "flood_wall", "-o", str(tmp_path / "working.xlsx"), "--samples", "200"]) == 0
    book = stored((tmp_path / "working.xlsx").read_bytes())
    cells = named_cells(book)
    assert book.sheetnames[:2] == ["Verdict", "Inputs"] and says(book, "the best choice is: Build a flood wall")
    totals = [cells[f"total_{name}"].value for name in ("baseline", "wall", "insurance")]
    assert totals == close([819_703.5, 410_714.7, 625_329.5], 1e-6)
    assert cells["in_floods"].fill.fgColor.rgb != cells["total_wall"].fill.fgColor.rgb
    with pytest.raises(BowknotError, match="it is a study's working"):
        load(tmp_path / "working.xlsx")


def test_verdicts_follow_the_inputs_and_say_when_they_cannot(tmp_path):
    flood, tank, valves = map(written, (load("flood_wall"), load("storage_tank"), fault("tested_together")))
    capital = next(
        name for name, cell in named_cells(stored(flood)).items() if "capital" in str(cell.offset(0, -1).value)
    )
    rate = next(name for name, cell in named_cells(stored(valves)).items() if cell.value == 7e-6)
    targets = {name: 0.5 for name, cell in named_cells(stored(tank)).items() if cell.value == 1e-5}
    trials = [
        with_inputs(flood, {capital: 661_000 / 400_000}),
        with_inputs(flood, {capital: 661_300 / 400_000}),
        with_inputs(flood, {"in_floods": -1}),
        with_inputs(tank, targets),
        with_inputs(valves, {rate: 2}),
    ]
    cheaper, dearer, negative, stricter, changed = recomputed(trials, tmp_path)
    assert says(cheaper, "the best choice is: Build a flood wall") and says(dearer, "the best choice is: Insure")
    assert says(dearer, "the best choice is: Insure", "Inputs") and says(dearer, "with the ranges (stale)")
    assert says(dearer, "Inputs changed since the export: 1.") and says(negative, "Not valid: no result")
    assert says(stored(tank), "Both targets are met") and says(stricter, "1 of 2 targets is missed")
    assert says(stricter, "✕ Missed: it calls for a better layer", stricter.sheetnames[2]) or says(
        stricter, "✕ Missed: it calls for a better layer", stricter.sheetnames[3]
    )
    assert is_marked_stale(named_cells(changed)["out_valves_fail"]) and says(changed, "Stale: a changed input")


def test_a_change_that_would_call_for_another_formula_is_stale(tmp_path):
    """The alarm becomes the better of two rivals, below a shared event; a degraded layer gets worse as designed."""
    chances = {"alarm": 0.1, "trip": 0.01, "shared": 0.1}
    lines = (
        gate("x", "and", "one", "alarm", "trip", "shared", threat="one"),
        gate("y", "and", "two", "shared", threat="two"),
    )
    study = tree(chances, gate("top", "or", "x", "y"), *lines, frequencies={"one": 1, "two": 1})
    rivals = put(study, *(study.event(name).changed(equipment=["LT-1"]) for name in ("alarm", "trip")))
    degraded = put(study, study.event("trip").changed(care=Care(status="degraded", while_degraded=0.05)))
    degraded = degraded.changed(
        models=[BowTie(id="top", initiator="top", start=Branch(end="e"), ends=[EndEvent(id="e")])]
    )
    trials = [with_inputs(written(rivals), {name: 0.01}) for name in ("in_alarm", "in_two")]
    better, unrelated, worse = recomputed([*trials, with_inputs(written(degraded), {"in_trip": 10})], tmp_path)
    assert [is_marked_stale(named_cells(book)["out_top"]) for book in (better, unrelated)] == [True, False]
    assert says(worse, "Stale: a changed input") and not is_marked_stale(named_cells(worse)["out_top"])


def test_a_safer_alternative_that_alarp_calls_for_stands_under_the_verdict(tmp_path):
    study = fault("alarp_with_spurious_trips")
    content, words = written(study), "a safer alternative is reasonably practicable"
    assert Decision(study).safer_within_reach and says(stored(content), words)
    trials = [
        with_inputs(content, {"disproportion_factor": factor / study.economics.disproportion}) for factor in (5, 1)
    ]
    assert [says(book, words) for book in recomputed(trials, tmp_path)] == [True, False]


@pytest.mark.parametrize("method", ["beta", "mgl", "alpha", "phi"])
def test_common_cause_has_formulas(method):
    factors = {"beta": [0.1], "mgl": [0.1, 0.3]}.get(method, [0.95, 0.04, 0.01])
    numbers = [Parameter(id=f"f{at}", value=factor) for at, factor in enumerate(factors)]
    group = CommonCauseGroup(id="group", method=method, members=[*"ABC"], factors=[one.id for one in numbers])
    study = tree(dict.fromkeys("ABC", 0.01), gate("top", "at_least", *"ABC", k=2))
    study = put(study, *(study.event(name).changed(law=study.event("A").law) for name in "BC"), *numbers, group)
    book = stored(written(study))
    assert named_cells(book)["out_top"].value == close(evaluate(study)["top"]) and "Constant" not in texts(book["top"])
    assert says(book, "do not add up to 1", "Inputs") == (method in ("alpha", "phi"))


def test_a_rate_that_was_typed_per_year_is_shown_per_year():
    study = fault("tested_together")
    rate = next(parameter for parameter in study.parameters if parameter.value == 7e-6)
    book = stored(written(put(study, rate.changed(value=0.02 / 8760))))
    cell = named_cells(book)[f"in_{rate.id}"]
    assert (cell.value, cell.offset(0, 1).value) == (0.02, "per year")


def test_a_large_tree_with_shared_events_stays_exact(tmp_path):
    study = load(public("aralia/baobab1.xml"))
    content, (measure,) = written(study), evaluate(study)
    factors = {parameter.id: 0.5 + at % 7 / 5 for at, parameter in enumerate(study.parameters)}
    (book,) = recomputed([with_inputs(content, {f"in_{name}": factor for name, factor in factors.items()})], tmp_path)
    expected = evaluate(study, values={one.id: one.value * factors[one.id] for one in study.parameters})[measure]
    assert named_cells(book)[f"out_{measure}"].value == close(expected)
    assert "Decision diagrams" in book.sheetnames and not says(book, "Stale: a changed input")


def test_a_diagram_beyond_the_limit_is_a_marked_constant(monkeypatch):
    monkeypatch.setattr(exact, "_ROWS_FOR_ALL_DIAGRAMS", 0)
    study = tree(
        dict.fromkeys("ABC", 0.1), gate("top", "and", "x", "y"), gate("x", "or", *"AB"), gate("y", "or", *"AC")
    )
    book = stored(written(study))
    assert named_cells(book)["out_top"].value == close(0.109)
    assert "Constant" in texts(book["top"]) and says(book, "too large for formulas", "top")


def test_small_chances_keep_their_digits_and_wide_gates_fit_in_a_formula(tmp_path):
    names = [f"e{n}" for n in range(290)]
    content = written(tree(dict.fromkeys(names, 1e-18), gate("top", "or", *names)))
    assert max(map(len, formulas(content))) < 8192
    (book,) = recomputed([with_inputs(content, {"in_e0": 11})], tmp_path)
    assert named_cells(book)["out_top"].value == close(3e-16)


def test_users_text_stays_text_and_ids_become_names():
    hostile = ["=1+1", '=HYPERLINK("http://localhost")', "@x'[]:*?/\\", "+泵\x07" + "很" * 300]
    study = tree(dict.fromkeys(["a-b", "a b", "A_B", "泵"], 0.1), gate("top", "or", "a-b", "a b", "A_B", "泵"))
    renamed = (one.changed(name=name, source=name) for one, name in zip(study.parameters, hostile, strict=True))
    content = written(put(study, *renamed, study.models[0].changed(name=hostile[2])).changed(name=hostile[0]))
    assert not [formula for formula in formulas(content) if re.search("1\\+1|HYPERLINK", formula)]
    book = stored(content)
    assert {"in_a_b_2", "in_a_b_3", "in_A_B", "in_泵", "out_top"} == set(named_cells(book))
    assert book["Verdict"]["A1"].value == "=1+1" and set(hostile[:3]) <= set(texts(book["Inputs"]))


def test_an_unfinished_model_is_left_out_and_named():
    content, left_out = write_working(tree({"a": None}, gate("top", "or", "a")), Plan(200))
    assert says(stored(content), "No result yet") and says(stored(content), left_out[0])
    assert says(stored(written(Study())), "No result yet")

import pytest

from engine import load
from engine.edits.lopa import add_scenario
from engine.formats.outline import with_outline
from engine.resources import samples
from engine.sheets import sheet_at
from engine.sheets.draft import Draft
from engine.sheets.entry import Step
from engine.study.criteria import ORDINARY_MATRIX
from engine.study.schema import Study
from tests.sheets.typist import Typist
from tests.support import close, gate, results, tree, value_of


def test_a_tree_is_built_and_mended_row_by_row(tmp_path):
    typist = Typist(tmp_path, tree({"A": 0.1, "B": 0.2}, gate("T", "or", *"AB")), "nodes", "top")
    typist.add(name="C", value="30%")
    typist.set("T", type="2 of 3")
    assert value_of(typist.study) == close(0.098)
    typist.set("A", type="pand")
    typist.set("B", name="a")
    assert [one.text for one in typist.held] == ["pand", "a"]
    assert value_of(typist.study) == close(0.098)
    typist.set("T", type="and")
    typist.send(Step(action="delete", row="B"))
    assert value_of(typist.study) == close(0.03)


def test_an_event_is_shared_by_naming_a_second_gate(tmp_path):
    study = with_outline(Study(), "T = and\n L = or\n  P = 0.1\n  a = 0.1\n R = or\n  b = 0.1")
    typist = Typist(tmp_path, study, "nodes", "t")
    typist.set("p", under="L; R")
    assert value_of(typist.study, "t") == close(0.109)


def test_a_hazop_row_is_typed_with_ranks_and_dated_actions(tmp_path):
    typist = Typist(tmp_path, Study(), "hazop")
    typist.add(
        node="Tank",
        guide_word="more",
        parameter="level",
        causes="Gauge sticks (LT-1; LT-2); Wrong line-up",
        frequency="3",
        severity="4",
        owner="Operations",
        actions="Fit a trip; Revise the procedure",
        due="15 Mar 2031; 2031-04-01",
    )
    typist.add(guide_word="No", parameter="Flow")
    first, second = typist.study.hazop_rows
    matrix = typist.study.matrix
    assert first.causes == ("Gauge sticks (LT-1; LT-2)", "Wrong line-up")
    assert (first.frequency, first.severity) == (matrix.frequencies[2].name, matrix.severities[3].name)
    assert [(one.owner, one.due) for one in first.actions] == [
        ("Operations", "2031-03-15"),
        ("Operations", "2031-04-01"),
    ]
    assert (second.node, second.name.lower(), typist.held) == (first.node, "no flow", [])
    assert "llustrative" in matrix.notes


def test_rows_are_found_by_id_after_others_have_moved(tmp_path):
    typist = Typist(tmp_path, Study(), "hazop")
    first, second, third = (typist.add(name=name) for name in "abc")
    typist.send(Step(action="move", row=third, before=first))
    typist.send(Step(action="delete", row=first))
    typist.set(second, notes="kept")
    typist.set(first, notes="too late")
    assert [(row.name, row.notes) for row in typist.study.hazop_rows] == [("c", ""), ("b", "kept")]
    assert [one.text for one in typist.held] == ["too late"]


def test_a_lopa_is_typed_as_one_sheet(tmp_path):
    study = add_scenario(Study(), "Fire")
    typist = Typist(tmp_path, study, "lopa", "fire")
    typist.set(typist.row("Tolerable frequency"), value="1 in 100,000 years")
    typist.add(name="Loop LC-1 fails", value="0.1/yr")
    typist.add(name="Wrong valve", value="once in 5 years")
    typist.add(name="Alarm on LC-1", value="0.1", kind="l")
    typist.add(name="Ignition", value="30%", kind="m")
    assert typist.held == []
    assert value_of(typist.study, "fire") == close((0.1 + 0.2 * 0.1) * 0.3)


def sheets_of(study):
    by_kind = {"fault_tree": ["nodes"], "bow_tie": ["nodes"], "lopa": ["lopa"], "pipeline": ["segments"]}
    by_kind |= {"equipment": ["components", "component_costs", "conditions"], "rule_base": ["rules"]}
    yield from (("inputs",), ("hazop",), ("hazop_nodes",))
    yield from ((name, model.id) for model in study.models for name in by_kind.get(model.kind, ()))
    if study.matrix:
        yield from (("bands", "frequencies"), ("bands", "severities"), ("categories",), ("matrix_cells",))


@pytest.mark.parametrize("name", samples())
def test_every_sheet_reads_back_what_it_shows(name):
    study = load(name)
    for address in sheets_of(study):
        sheet, draft = sheet_at(study, address), Draft(study)
        for row, cells in sheet.rows.items():
            sheet.set(draft, row, {key: text for key, text in cells.items() if key in sheet.editable})
        assert sheet_at(draft.study, address).rows == sheet.rows
        assert results(draft.study) == results(study)


def test_rising_classes_are_pasted_over_lower_ones(tmp_path):
    typist = Typist(tmp_path, Study(matrix=ORDINARY_MATRIX), "bands", "frequencies")
    starts = zip(list(typist.rows)[1:], ("0.01", "0.1", "1", "10"), strict=True)
    typist.send(*(Step(row=row, cells={"starts_at": text}) for row, text in starts))
    assert [band.starts_at for band in typist.study.matrix.frequencies] == [0, 0.01, 0.1, 1, 10]


def test_two_rows_of_a_tree_move_together(tmp_path):
    typist = Typist(tmp_path, tree(dict.fromkeys("abcd", 0.1), gate("T", "or", *"abcd")), "nodes", "top")
    typist.send(*(Step(action="move", row=row, before="d") for row in "ab"))
    assert typist.study.node("T").inputs == tuple("cabd")

"""Pastes of more rows than are tried in halves."""

import pytest

from engine.sheets.choices import Choices
from engine.sheets.entry import Step
from engine.study.errors import BowknotError
from tests.many_rows import study_of
from tests.sheets.typist import Typist
from tests.support import gate, tree

ROWS = 30


@pytest.mark.parametrize(
    ("table", "address", "cells"),
    [
        ("tree", ("nodes", "g0"), lambda n: {"name": f"New {n % 20}", "value": ("0.1", "2", "1/yr")[n % 3]}),
        ("components", ("components", "plant"), lambda n: {"name": "Valve" * (n % 7 > 0), "cost": f"{n % 3 - 1}"}),
        ("LOPA, long", ("lopa", "fire_0"), lambda n: {"name": f"Trip {n}", "kind": "layer", "value": f"{n % 3}"}),
        ("HAZOP", ("actions",), lambda n: {"action": f"Do {n}", "due": "some day" if n % 2 else "2040-01-01"}),
        ("tree", ("masses", "e1"), lambda n: {"failure": f"0.{n % 2 + 1}", "success": "0.8", "ignorance": "0.1"}),
    ],
)
def test_a_paste_with_refusals_gives_what_its_rows_give_one_at_a_time(tmp_path, table, address, cells):
    steps = [Step(row=f"+{n}", cells=cells(n)) for n in range(ROWS)]
    pasted, typed = (Typist(tmp_path / name, study_of(table, 4), *address) for name in ("pasted", "typed"))
    pasted.send(*steps)
    reasons = []
    for step in steps:
        typed.send(step)
        reasons += [(cell.row, cell.column, cell.text, cell.reason) for cell in typed.held]
        typed.send(Step(action="discard", row=step.row))
    assert pasted.study == typed.study
    assert [(cell.row, cell.column, cell.text, cell.reason) for cell in pasted.held] == reasons != []


def test_a_cycle_in_a_long_paste_refuses_only_its_own_row(tmp_path):
    study = tree({"A": 0.1}, gate("T", "or", "G"), gate("G", "or", "H"), gate("H", "or", "A"))
    typist = Typist(tmp_path, study, "nodes", "top")
    steps = [Step(row=f"+{n}", cells={"name": f"New {n}", "under": "T"}) for n in range(ROWS)]
    typist.send(*steps, Step(row="G", cells={"under": "T\nH"}))
    assert len(typist.study.node("T").inputs) == ROWS + 1
    assert [(cell.row, "cycle" in cell.reason) for cell in typist.held] == [("G", True)]


def test_several_rows_of_a_lopa_move_together(tmp_path):
    typist = Typist(tmp_path, study_of("LOPA, long", 6), "lopa", "fire_0")
    typist.send(*(Step(action="move", row=f"Cause:cause_{n}", before="Cause:cause_0") for n in (1, 2)))
    assert typist.study.models[0].causes == ("cause_1", "cause_2", "cause_0")


def test_a_choice_is_found_by_its_name_its_start_or_its_words():
    choices = Choices(["Pump A", "Pump A seal", "Valve shuts", "Valve sticks"])
    assert [choices.chosen(text) for text in ("pump  a", "valve sh")] == ["Pump A", "Valve shuts"]
    assert [choices.searched(text) for text in ("pump a", "seal pump", "ck")] == [
        "Pump A",
        "Pump A seal",
        "Valve sticks",
    ]
    with pytest.raises(BowknotError, match=r"Use one of: Valve shuts, Valve sticks\."):
        choices.searched("valve")

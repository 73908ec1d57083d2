"""Typing in one scenario's sheet never changes another scenario unasked."""

from itertools import permutations

import pytest

from engine import answer_check, list_checks
from engine.edits import lopa as lopa_edits
from engine.edits.elements import with_numbers
from engine.sheets.entry import Step
from tests.sheets.typist import Typist
from tests.support import close, made_tested, today, value_of
from tests.together.systems import Part, System, entered

ROW = {"name": "Bund", "value": "0.01", "kind": "Layer"}


def spill(form):
    return entered(System([Part("c", "Overfill", 0.1)], [Part("s", "Bund", 0.1)]), form)


def typist_of(folder, study):
    """At the sheet of a second scenario, which has a cause of 1 a year."""
    study = lopa_edits.add_scenario(study, "Leak")
    study = with_numbers(study, study.models[-1], {"tolerable": 1e-4})
    return Typist(folder, lopa_edits.add_cause(study, study.models[-1], "Corrosion", 1), "lopa", "leak")


def both(typist):
    return value_of(typist.study, "harm"), value_of(typist.study, "leak")


def question(typist):
    (reason,) = {cell.reason for cell in typist.held} - {""}
    return reason


@pytest.mark.parametrize("order", list(permutations(ROW)))
def test_another_value_is_asked_about_in_whatever_order_it_is_typed(tmp_path, order):
    typist = typist_of(tmp_path, spill("lopa"))
    row = typist.add(**{key: ROW[key] for key in order})
    assert "Is this the same one?" in question(typist) and 'changes "harm" too' in question(typist)
    assert both(typist)[0] == close(0.01)
    typist.set(row, name="Kerb")
    assert (both(typist), typist.held) == (close((0.01, 0.01)), [])


def test_a_pasted_row_waits_whole_until_it_is_said_to_hold_everywhere(tmp_path):
    typist = typist_of(tmp_path, spill("lopa"))
    typist.send(Step(row="+1", cells=ROW), Step(row="+2", cells=ROW | {"name": "Alarm", "value": "0.5"}))
    assert "Is this the same one?" in question(typist) and both(typist) == close((0.01, 0.5))
    typist.set("+1", value="0.01 everywhere")
    assert (both(typist), typist.held) == (close((0.001, 0.005)), [])


@pytest.mark.parametrize("form", ["lopa", "lines"])
@pytest.mark.parametrize("text", ["0.01", ""])
def test_so_is_a_new_value_in_a_row_that_is_shared(tmp_path, form, text):
    typist = typist_of(tmp_path, spill(form))
    row = typist.add(name="Bund", kind="Layer")
    typist.set(row, value=text)
    assert "Is this the same one?" in question(typist) and both(typist) == close((0.01, 0.1))
    typist.set(row, name="Kerb", value="0.02")
    assert (both(typist), typist.held) == (close((0.01, 0.02)), [])


def test_so_is_another_claim(tmp_path):
    typist = typist_of(tmp_path, spill("lopa"))
    row = typist.add(name="Bund", kind="Layer", credited="no")
    assert '"no everywhere"' in question(typist) and both(typist)[0] == close(0.01)
    typist.set(row, credited="no everywhere")
    assert both(typist) == close((0.1, 1))


def test_a_blank_layer_takes_the_law_of_its_barrier_and_follows_it(tmp_path):
    typist = typist_of(tmp_path, made_tested(spill("lines"), "s", 0.02 / 8760, 17_520))
    typist.add(name="Bund", kind="Layer")
    assert (both(typist), list_checks(typist.study)) == (close((0.001973598, 0.01973598), 1e-6), [])
    register = Typist(tmp_path / "register", typist.study, "barriers")
    register.set(register.row("Bund"), status="out")
    assert [today(register.study, name) for name in ("harm", "leak")] == close([0.1, 1])
    study = made_tested(typist.study, "s", 0.02 / 8760, 876)
    assert value_of(study, "leak") == close(1e-3, 1e-3)


@pytest.mark.parametrize("pfd", [None, 0.001])
def test_a_layer_that_was_there_before_its_barrier_had_a_law_is_a_check(tmp_path, pfd):
    study = lopa_edits.add_layer(typist_of(tmp_path, spill("lines")).study, ("corrosion",), "Bund")
    study = made_tested(study, "s", 0.02 / 8760, 17_520)
    study = with_numbers(study, study.layers[0], {"pfd": pfd})
    (check,) = list_checks(study)
    assert check["otherwise"]["leak"] == close(0.01973598, 1e-6)
    assert list_checks(answer_check(study, check["id"], as_assumed=False)) == []

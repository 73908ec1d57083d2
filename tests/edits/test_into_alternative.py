"""A planned part gives the same results as a model that is built with it, and leaves the baseline alone."""

import pytest

import engine
from engine import load
from engine.edits import alternatives
from engine.edits.elements import put
from engine.formats.study_json import read_study, write_study
from engine.outbox import deliver
from engine.sheets.entry import Step
from engine.study.alternatives import Alternative
from tests.sheets.typist import Typist
from tests.support import close, results

pytestmark = pytest.mark.filterwarnings("ignore")


def added(before=None, **cells):
    return Step(row="+new", cells=cells, before=before)


EDITS = [
    ("transformer_oil_spill", ("nodes", "transformer"), added(name="Vandals", value="0.004", before="lightning")),
    ("transformer_oil_spill", ("nodes", "transformer"), Step(action="delete", row="lightning")),
    ("transformer_oil_spill", ("nodes", "transformer"), Step(row="lightning", cells={"value": "0.0001"})),
    ("storage_tank", ("lopa", "burst"), added(name="Rupture disc", value="0.01", kind="layer")),
    ("storage_tank", ("lopa", "fire"), Step(action="delete", row="Layer:level_trip")),
    ("pump_renewal", ("components", "pumps"), added(name="Spare", rate="0.3", cost="2k")),
    ("pump_renewal", ("components", "pumps"), Step(action="delete", row="pump_2")),
]


@pytest.mark.parametrize(("sample", "address", "step"), EDITS)
def test_an_edit_goes_to_its_alternative_alone(tmp_path, sample, address, step):
    study = put(load(sample), Alternative(id="plan"))
    planned = Typist(tmp_path, study, *address)
    (receipt,) = deliver(planned.workspace, [planned.edit(step).model_copy(update={"alternative": "plan"})])
    certain = study.changed(
        parameters=[one.changed(low=None, high=None, distribution=None) for one in study.parameters]
    )
    built = Typist(tmp_path, certain, *address)
    built.send(step)
    assert not planned.held and not built.held and not any("baseline too" in text for text in receipt.told)
    saved = read_study(write_study(planned.study), "saved")
    assert results(saved, "plan") == close(results(built.study)) != results(study)
    assert results(saved) == results(study)
    assert alternatives.tidied_after_deleting(saved, put(saved, removing=[("alternative", "plan")])) == load(sample)


def test_what_cannot_differ_says_that_it_changed_the_baseline(tmp_path):
    typist = Typist(tmp_path, load("transformer_oil_spill"), "nodes", "transformer")
    top = next(iter(typist.rows))
    edit = typist.edit(Step(row=top, cells={"type": "and"})).model_copy(update={"alternative": "earthing"})
    assert "changed the baseline too" in next(deliver(typist.workspace, [edit])).told[0]


@pytest.mark.parametrize(
    ("subject", "change", "total"),
    [
        ("Pump 1", "replace now", 202_624),
        ("Pump 1", "replace after 5 years", 220_930),
    ],
)
def test_replacements_are_typed_as_changes(tmp_path, subject, change, total):
    typist = Typist(tmp_path, put(load("pump_renewal"), Alternative(id="plan")), "changes")
    typist.add(subject=subject, change=change)
    assert engine.decide(typist.study)["total"]["plan"] == close(total, 2e-4)


@pytest.mark.parametrize(("text", "cost"), [("50%", 4e4), ("half", 4e4), ("-30 %", 56e3), ("× 2", 16e4), ("20k", 2e4)])
def test_a_change_to_a_cost_can_be_a_factor(tmp_path, text, cost):
    typist = Typist(tmp_path, put(load("pump_renewal"), Alternative(id="plan")), "changes")
    typist.add(subject="pump 1 repair", change=text)
    assert typist.study.under("plan").parameter("pump_1_cost").value == close(cost)

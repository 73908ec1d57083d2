from contextlib import suppress
from random import Random

import pytest

from engine import BowknotError, load
from engine.edits import bow_ties as bow
from engine.edits import rearranging
from engine.edits import trees as tree_edits
from engine.edits.elements import put
from engine.formats.study_json import read_study, write_study
from engine.models.compiled import CompiledStudy
from engine.render.diagrams.model import BARRIERS, LOGIC, draw_model
from engine.study import laws
from engine.study.fault_trees import GATE_TITLES, Gate
from tests.support import add_event, close, value_of


@pytest.fixture
def study():
    return load("transformer_oil_spill")


def test_deleting_takes_along_what_only_it_needed(study):
    after = tree_edits.delete(study, study.node("lightning"))
    assert "lightning" not in [parameter.id for parameter in after.parameters]
    assert value_of(after, "transformer") == close(25 * 2e-3)


def test_developing_an_event_keeps_the_result(study):
    assert value_of(tree_edits.develop(study, study.node("no_collector")), "oil_spill") == close(12.0604536, 1e-8)


def test_removing_a_barrier_is_as_if_it_always_failed(study):
    model = study.models[0]
    after = bow.store(study, model.without_barrier(model.barrier("collector")))
    assert value_of(after, "oil_spill") == close(12.0604536 / 0.9, 1e-8)


def test_a_new_end_event_has_no_silent_zero(study):
    with pytest.raises(BowknotError, match='"End event 1" has no value for "Expected oil spill"'):
        value_of(bow.add_barrier(study, study.models[0], "Boom", 0.5), "oil_spill")


def test_a_number_follows_the_name_of_what_it_belongs_to(study):
    assert put(study, study.node("lightning").changed(name="Storm")).parameter("lightning").name == "Storm"
    study = bow.add_barrier(study, study.models[0], "Boom", 0.5)
    model = study.models[0]
    renamed = bow.store(study, bow.with_barrier(model, model.barrier("boom").changed(name="Bund")))
    assert renamed.parameter("boom_fails").name == "Bund fails"


def random_edit(random, study):
    model, pick = study.models[0], random.choice
    step, node = pick(list(model.steps())), pick((*study.events, *study.gates))
    edits = [lambda: bow.add_barrier(study, model, "Wall", 0.1), lambda: bow.store(study, bow.end_early(model, step))]
    if step.barrier:
        edits += [
            lambda: bow.add_outcome(study, model, step.barrier, "Partly"),
            lambda: bow.store(study, model.without_barrier(step.barrier)),
        ]
    if len(model.barriers) > 1:
        edits.append(
            lambda: bow.store(study, rearranging.swap_barriers(model, random.randrange(len(model.barriers) - 1)))
        )
    edits.append(lambda: rearranging.insert_gate_above(study, node, "Above"))
    for parent in (gate for gate in study.gates if node.id in gate.inputs):
        edits += [
            lambda parent=parent: rearranging.duplicate(study, node, parent),
            lambda parent=parent: rearranging.move(study, node.id, parent.id, pick(study.gates).id),
        ]
    if step.chance.node:
        edits.append(lambda: bow.give_own_chance(study, model, step))
    if node.id != model.initiator:
        edits.append(lambda: tree_edits.delete(study, node))
    if node in study.gates:
        edits += [
            lambda: add_event(study, node, "Cause", 0.2),
            lambda: tree_edits.attach(
                study, node, (child := Gate(id=tree_edits.new_node_id(study, "Cause"))).id, child
            ),
            lambda: tree_edits.change_gate(study, node, pick(list(GATE_TITLES))),
            lambda: tree_edits.attach(study, node, pick(study.gates).id),
        ]
    else:
        edits += [
            lambda: tree_edits.develop(study, node),
            lambda: tree_edits.change_law(study, node, pick(laws.AnyLaw.__args__)),
        ]
    return pick(edits)()


@pytest.mark.parametrize("seed", range(30))
def test_any_edits_leave_a_study_that_saves_and_draws(study, seed):
    random = Random(seed)
    for _ in range(12):
        with suppress(BowknotError):
            study = random_edit(random, study)
        assert read_study(write_study(study), "file") == study
        for view, words in ((BARRIERS, "Hazard"), (LOGIC, "Start")):
            assert words in draw_model(CompiledStudy(study), "transformer", view).svg

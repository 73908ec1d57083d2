"""Properties over random studies and every kind of model."""

from random import Random

import pytest

from engine import load
from engine.analysis.cut_sets import cut_sets
from engine.analysis.importance import importance
from engine.analysis.monte_carlo import Plan, simulate
from engine.edits.bow_ties import add_barrier, add_bow_tie
from engine.edits.elements import put
from engine.models.compiled import CompiledStudy
from engine.resources import samples
from engine.study.alternatives import Alternative, Override
from engine.study.bow_ties import BowTie
from engine.study.fault_trees import Event, FaultTree, Gate
from engine.study.laws import Frequency, Probability
from engine.study.parameters import Parameter
from engine.study.records import retargeted
from tests.brute_force import random_bow_tie
from tests.support import close, fault, gate, made_tested, results, tree, value_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def linked(study, random):
    """Some uses of gates replaced by events that take those gates' results."""
    new = {}

    def link(space, target):
        if space != "node" or not isinstance(study.node(target), Gate) or random.random() < 0.4:
            return target
        name = f"link{len(new)}"
        law = Frequency(frequency=name) if target in study.frequency_nodes else Probability(probability=name)
        new[name] = (
            Event(id=name, law=law),
            Parameter(id=name, measure=f"of_{name}"),
            FaultTree(id=f"of_{name}", top=target),
        )
        return name

    users = [retargeted(user, link) for user in (*study.gates, *study.models)]
    return put(study, *users, *(part for parts in new.values() for part in parts))


def with_laws(study, random):
    """A third of the events tested, on schedules of their own."""
    for event in random.sample(study.events, 2):
        study = made_tested(
            study, event.id, random.uniform(1e-5, 1e-4), random.choice([2190, 8760]), random.choice([0, 1000])
        )
    return study


def same_analyses(first, second, measure):
    compiled = CompiledStudy(first), CompiledStudy(second)
    one, other = ({event.id: event.improvement_potential for event in importance(c, measure).events} for c in compiled)
    assert one == pytest.approx(other, rel=1e-8, abs=1e-13)
    one, other = ({frozenset(cut.events) for cut in cut_sets(c, measure, 10_000).top} for c in compiled)
    assert one == other


@pytest.mark.parametrize("seed", range(30))
def test_linking_a_result_equals_attaching_its_gate(seed):
    random = Random(seed)
    attached = random_bow_tie(random)
    attached = put(attached, attached.models[-1].changed(basis="demand"))
    attached = with_laws(attached, random) if seed % 2 else attached
    study, expected = linked(attached, random), results(attached)
    assert {name: results(study)[name] for name in expected} == pytest.approx(expected, rel=1e-9, abs=1e-15)
    same_analyses(attached, study, "m/loss")


@pytest.mark.parametrize("seed", range(10))
def test_the_same_for_frequencies(seed):
    gates = (
        gate("g", "or", "x", "y"),
        gate("x", "and", "f", "s", "a"),
        gate("y", "and", "f", "s", "b"),
        gate("f", "or", "u", "v"),
    )
    attached = tree({"a": 0.3, "b": 0.4, "c": 0.2}, *gates, gate("s", "or", "c"), frequencies={"u": 2, "v": 0.5})
    assert value_of(linked(attached, Random(seed))) == close(2.5 * 0.2 * (1 - 0.7 * 0.6))


def test_an_end_event_that_starts_another_bow_tie_keeps_its_failed_barriers():
    study = fault("one_source_twice")
    study = add_bow_tie(study, "Spread", with_causes=False)
    study = put(study, study.parameter("spread").changed(measure="fire/end"))
    study = add_barrier(study, study.find(BowTie, "spread"), "Foam")
    study = put(study, study.parameter("foam_fails").changed(measure="power_lost"))
    assert value_of(study, "spread/end") == close(1e-3)


def studies():
    random = Random(1)
    made = [linked(with_laws(random_bow_tie(random), random), random) for _ in range(3)]
    made = [put(study, study.find(BowTie, "m").changed(basis="demand")) for study in made]
    faults = ("lopa_alternative_grants_credit", "one_source_twice", "linked_ten_year_mission", "repairable_initiator")
    return [*made, *map(fault, faults), *map(load, samples())]


@pytest.mark.parametrize("study", studies(), ids=lambda study: study.models[0].id)
def test_setting_an_input_to_the_value_it_has_changes_nothing(study):
    compiled, random, plan = CompiledStudy(study), Random(2), Plan(64)
    expected = results(study)
    trials = {name: run.samples for name, run in simulate(compiled.function(*expected), plan).items()}
    stated = [p for p in study.parameters if p.value is not None]
    for parameter in [p for p in study.parameters if p.derived] + random.sample(stated, min(5, len(stated))):
        value = compiled.computed(parameter) if parameter.derived else parameter.value
        own = {"low": parameter.low, "high": parameter.high, "distribution": parameter.distribution}
        for fields in ({"uncertainty": "replace", **own}, *([{}] if value else [])):
            under = compiled.under(
                Alternative(id="same", overrides=[Override(parameter=parameter.id, value=value, **fields)])
            )
            assert under.values(*expected) == pytest.approx(expected, rel=1e-9, abs=1e-15)
            if not (parameter.derived and fields):
                for name, run in simulate(under.function(*expected), plan).items():
                    assert run.samples == pytest.approx(trials[name], rel=1e-8, abs=1e-15)

"""Cases that users of other tools have reported wrong answers for, and closed forms."""

import math

import pytest
from scipy.integrate import quad

from engine import BowknotError
from engine.analysis.cut_sets import cut_sets
from engine.analysis.importance import importance
from engine.edits.elements import put
from engine.models.compiled import CompiledStudy
from engine.study import laws
from engine.study.bow_ties import Barrier, BowTie, Branch, Chance, EndEvent, Outcome
from engine.study.fault_trees import Event, FaultTree
from engine.study.parameters import Parameter
from tests.support import close, gate, tree, value_of

TENTHS = dict.fromkeys("ABCD", 0.1)
RISING = {"A": 0.1, "B": 0.2, "C": 0.3}
SHARED = gate("T", "and", "L", "R"), gate("L", "or", "A", "B"), gate("R", "or", "A", "C")


def sets_of(study):
    return [set(cut.events) for cut in cut_sets(CompiledStudy(study), "top", 10).top]


def events_of(study):
    return {event.id: event for event in importance(CompiledStudy(study), "top").events}


@pytest.mark.parametrize(
    ("chances", "gates", "expected"),
    [
        (TENTHS, SHARED, 0.109),
        (TENTHS, [gate("T", "at_least", *"ABCD", k=2)], 0.0523),
        (TENTHS, [gate("T", "at_least", *"ABCD", k=3)], 0.0037),
        (TENTHS, [gate("T", "at_least", *"ABCD", k=4)], 0.0001),
        (dict.fromkeys("AB", 0.6), [gate("T", "or", *"AB")], 0.84),
        (dict.fromkeys("AB", 0.6), [gate("T", "xor", *"AB")], 0.48),
        (TENTHS, [gate("T", "or", "A", "N"), gate("N", "not", "A")], 1),
        (dict.fromkeys("ABC", 1e-6), [gate("T", "and", *"ABC")], 1e-18),
        (dict.fromkeys("AB", 1e-18), [gate("T", "or", *"AB")], 2e-18),
    ],
)
def test_probability(chances, gates, expected):
    assert value_of(tree(chances, *gates)) == close(expected)


def test_shared_event_cut_sets():
    assert sets_of(tree(TENTHS, *SHARED)) == [{"A"}, {"B", "C"}]


def test_event_shared_across_a_bow_tie():
    barrier = Barrier(id="b", outcomes=[Outcome(name="ok"), Outcome(name="no", chance=Chance(kind="node", node="R"))])
    start = Branch(barrier="b", branches=[Branch(end="safe"), Branch(outcome=1, end="bad")])
    model = BowTie(
        id="m", initiator="L", barriers=[barrier], start=start, ends=[EndEvent(id="safe"), EndEvent(id="bad")]
    )
    study = tree(TENTHS, *SHARED, models=[model])
    assert (value_of(study, "m/bad"), value_of(study, "m/safe")) == close((0.109, 0.081))
    assert [cut.events for cut in cut_sets(CompiledStudy(study), "m/bad", 5).top] == [("A",), ("B", "C")]


def test_risk_reduction_worth_is_infinite_under_and():
    assert [event.rrw for event in events_of(tree(RISING, gate("T", "and", *"AB"))).values()] == [math.inf] * 2


def test_fussell_vesely_is_not_criticality():
    event = events_of(tree(RISING, gate("T", "or", "G", "C"), gate("G", "and", *"AB")))["A"]
    assert (event.fussell_vesely, event.criticality, event.raw * 0.1) == close((0.063694, 0.044586, 0.140127), 1e-5)


@pytest.mark.parametrize(("state", "expected", "sets"), [(1, 0.1, [{"A"}]), (0, 0, [])])
def test_switch(state, expected, sets):
    study = put(tree({"A": 0.1, "S": state}, gate("T", "and", *"AS")), Event(id="S", law=laws.Switch(state="S")))
    assert (value_of(study), sets_of(study)) == (close(expected), sets)


def test_negation_is_exact_and_its_cut_sets_are_explained():
    gates = gate("T", "or", "G", "H"), gate("G", "and", *"AB"), gate("H", "and", "N", "C"), gate("N", "not", "A")
    study = tree(RISING, *gates)
    assert (value_of(study), sets_of(study)) == (close(0.29), [{"C"}, {"A", "B"}])
    assert "NOT" in cut_sets(CompiledStudy(study), "top", 1).notes[0]


def test_a_trillion_cut_sets_are_counted():
    pairs = [gate(f"G{n}", "or", f"a{n}", f"b{n}") for n in range(40)]
    study = tree(
        {name: 0.1 for pair in pairs for name in pair.inputs}, gate("T", "and", *(p.id for p in pairs)), *pairs
    )
    report = cut_sets(CompiledStudy(study), "top", 3)
    assert (report.count, report.by_order[-1], len(report.by_order), len(report.top)) == (2**40, 2**40, 40, 3)
    assert value_of(study) == close(0.19**40)


def test_frequency_and_probability():
    study = tree({"P": 0.01}, gate("T", "and", "F", "P"), frequencies={"F": 2})
    assert (value_of(study), CompiledStudy(study).measures["top"].unit) == (close(0.02), "per year")
    events = events_of(study)
    assert (events["F"].birnbaum, events["P"].birnbaum, events["P"].raw) == close((0.01, 2, 100))
    assert math.isnan(events["F"].raw)


def test_a_frequency_shared_by_two_branches_counts_once():
    gates = gate("T", "or", "L", "R"), gate("L", "and", "F", "A"), gate("R", "and", "F", "B")
    assert value_of(tree(RISING, *gates, frequencies={"F": 300})) == close(300 * 0.28)


def test_two_frequencies_under_and_need_durations():
    study = tree({}, gate("T", "and", "F", "G"), frequencies={"F": 2, "G": 3})
    with pytest.raises(BowknotError, match="Give them durations"):
        value_of(study)
    for name, hours in (("F", 10), ("G", 5)):
        law = laws.Frequency(frequency=name, duration=f"d{name}")
        study = put(study, Event(id=name, law=law), Parameter(id=f"d{name}", value=hours))
    assert value_of(study) == close(2 * 3 * 15 / 8760)


def test_frequency_or_probability_is_refused():
    with pytest.raises(BowknotError, match='mixes frequencies with the probability "P"'):
        value_of(tree({"P": 0.01}, gate("T", "or", "F", "P"), frequencies={"F": 2}))


def mean_unavailability(rate, interval):
    return quad(lambda t: -math.expm1(-rate * t), 0, interval, epsabs=0)[0] / interval


@pytest.mark.parametrize(
    ("law", "x", "y", "expected"),
    [
        (laws.Rate(rate="x"), 1e-5, 0, 0.0838727),
        (laws.Rate(rate="x"), 1e-22, 0, 8.76e-19),
        (laws.Repairable(rate="x", repair_time="y"), 1e-3, 10, 1 / 101),
        (laws.Repairable(rate="x", repair_time="y"), 1e-5, 1e15, 0.0838727),
        (laws.PeriodicTest(rate="x", interval="y"), 1e-3, 720, mean_unavailability(1e-3, 720)),
        (laws.PeriodicTest(rate="x", interval="y"), 1e-15, 720, mean_unavailability(1e-15, 720)),
        (laws.WeibullLife(scale="x", shape="y"), 17520, 2, 1 - math.exp(-0.25)),
    ],
)
def test_failure_laws(law, x, y, expected):
    study = tree({"A": 0}, gate("T", "or", "A"))
    study = put(study, Event(id="A", law=law), Parameter(id="x", value=x), Parameter(id="y", value=y))
    assert value_of(study) == close(expected, 1e-6)


def test_a_measure_feeds_another_model():
    study = tree({"P": 0.01}, gate("T", "and", "F", "P"), frequencies={"F": 2})
    start = Event(id="I", law=laws.Frequency(frequency="link")), Parameter(id="link", measure="top")
    study = put(study, *start, BowTie(id="m", initiator="I", start=Branch(end="e"), ends=[EndEvent(id="e")]))
    assert CompiledStudy(study).function("m/e")({"F": [2, 5]}) == close([0.02, 0.05])
    mistaken = put(study, Event(id="I", law=laws.Probability(probability="link")), FaultTree(id="f", top="I"))
    with pytest.raises(BowknotError, match='"per year", not "probability"'):
        value_of(mistaken, "f")

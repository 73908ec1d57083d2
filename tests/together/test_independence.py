"""One rule of independence, whichever way a system is entered."""

import math
from itertools import combinations
from random import Random

import pytest

from engine import answer_check, list_checks
from engine.edits import hazop as hazop_edits
from engine.edits.bow_ties import store, with_barrier
from engine.edits.elements import put, with_numbers
from engine.edits.trees import attach, develop, new_event
from engine.formats.outline import with_outline
from engine.models.compiled import CompiledStudy
from engine.render.text.process_safety import credited_words
from engine.study.bow_ties import BowTie
from engine.study.fault_trees import FaultTree
from engine.study.hazop import HazopRow
from engine.study.schema import Study
from tests.support import close, fault, gate, value_of


def entered(causes, layers):
    """One HAZOP row, as the LOPA "harm" and the bow-tie "row"."""
    study = put(Study(), HazopRow(id="row", consequence="Harm", causes=tuple(causes), safeguards=tuple(layers)))
    study = hazop_edits.to_scenario(study, study.hazop_rows[0])
    study = with_numbers(study, study.models[0], {"tolerable": 1e-5})
    for cause in study.causes:
        study = with_numbers(study, cause, {"frequency": causes[cause.name]})
    for layer in study.layers:
        study = with_numbers(study, layer, {"pfd": layers[layer.name]})
    return hazop_edits.to_bow_tie(study, study.hazop_rows[0])


def both(study):
    return value_of(study, "harm"), value_of(study, "row/end")


def random_system(random):
    def tags():
        return random.sample(["LT-1", "LT-2", "PT-3", "XV-4", "FT-5", "TT-6"], random.choice([0, 1, 1, 2]))

    causes = {
        f"Cause{letter} {' '.join(tags())}".strip(): random.uniform(0.01, 2) for letter in "abc"[: random.randint(1, 3)]
    }
    layers = {
        f"Guard{letter} {' '.join(tags())}".strip(): random.uniform(0.01, 0.3)
        for letter in "wxyz"[: random.randint(1, 4)]
    }
    return causes, layers


def credited(cause, layers):
    """By trying every set in which no tag comes twice."""

    def is_independent(names):
        tags = [tag for name in (cause, *names) for tag in name.split()[1:]]
        return len(tags) == len(set(tags))

    sets = (names for size in range(len(layers) + 1) for names in combinations(layers, size))
    return min(filter(is_independent, sets), key=lambda names: math.prod(layers[name] for name in names))


@pytest.mark.parametrize("seed", range(40))
def test_lopa_bow_tie_and_fault_tree_agree(seed):
    causes, layers = random_system(Random(seed))
    by_hand = sum(f * math.prod(layers[name] for name in credited(cause, layers)) for cause, f in causes.items())
    study = entered(causes, layers)
    events = {event.name: event.id for event in study.events}
    lines = [
        gate(f"line{n}", "and", events[cause], *(events[f"{name} fails"] for name in credited(cause, layers)))
        for n, cause in enumerate(causes)
    ]
    study = put(study, *lines, gate("any", "or", *(line.id for line in lines)), FaultTree(id="tree", top="any"))
    assert (*both(study), value_of(study, "tree")) == close((by_hand,) * 3)
    assert value_of(study, "row/stopped") + by_hand == close(sum(causes.values()))


@pytest.mark.parametrize("seed", range(25))
def test_renaming_equals_having_typed_that_name(seed):
    random = Random(seed)
    causes, layers = random_system(random)
    mistyped = {
        name: f"{name.split()[0]} {random.choice(['LT-1', 'LT-110', 'XV-4', ''])}".strip() for name in causes | layers
    }
    study = entered(*({mistyped[name]: value for name, value in part.items()} for part in (causes, layers)))
    for right, wrong in mistyped.items():
        study = put(
            study, *(e.changed(name=right) for e in (*study.causes, *study.layers, *study.events) if e.name == wrong)
        )
        model = study.find(BowTie, "row")
        study = store(
            study, model.changed(barriers=[b.changed(name=right) if b.name == wrong else b for b in model.barriers])
        )
    typed = entered(causes, layers)
    assert both(study) == close(both(typed))
    assert [one.equipment for one in (*study.causes, *study.layers)] == [
        one.equipment for one in (*typed.causes, *typed.layers)
    ]


def test_a_voted_groups_name_follows_a_rename_too():
    study = fault("lopa_alternative_grants_credit")
    study = put(study, study.voted_groups[0].changed(name="Sensor LT-110", equipment=("LT-110",)))
    assert value_of(study, "tank_overfill") == close(6.582e-4)
    assert value_of(put(study, study.voted_groups[0].changed(name="Sensor LT-101")), "tank_overfill") == close(0.1)


@pytest.mark.parametrize(
    ("cause", "layer", "earns_credit"),
    [
        ("Outlet of V-101 is blocked", "Relief valve PSV-7 on V-101", True),
        ("Level control on TK-5 fails", "TK-5 high level trip", True),
        ("Runaway in reactor K-2", "Bursting disc on reactor K-2", True),
        ("Loop rated SIL-1 fails", "Trip rated SIL-1", True),
        ("Valve V-101 sticks open", "Alarm for V-101", False),
        ("V-101 fails open", "Interlock on V-101", False),
        ("Overfill through V-101", "Trip closes V-101", False),
        ("Tank LT-101 drifts", "Alarm on LT-101", False),
        ("P-101 runs on", "Trip of P-101", False),
        ("Pool fire under V-101", "V-101 passive fire protection", True),
        ("Runaway in R-101", "R-101 trip on high temperature", True),
        ("Tube rupture in cooler E-101", "PSV-3 on E-101", True),
        ("Overfill of sphere BG-101", "PSV on BG-101", True),
        ("Blocked outlet on pump P-101", "Relief valve on P-101 discharge", True),
        ("10-LT-101 drifts", "Trip on 20-LT-101", True),
        ("Runs at 100 bar", "Trip at 100 bar", True),
        *(
            (f"{tag} drifts", "Trip on LT-101", False)
            for tag in ("lt 101", "LT_101", "LT.101", "LT - 101", "10-LT-101", "LT-0101")
        ),
        ("LT-101A/B drift", "Trip on LT-101B", False),
    ],
)
def test_the_protected_vessel_is_no_shared_cause(cause, layer, earns_credit):
    assert both(entered({cause: 0.1}, {layer: 0.01})) == close((1e-3 if earns_credit else 0.1,) * 2)


def test_typed_equipment_counts_in_both_and_can_be_taken_out():
    study = entered({"LIC-1 fails": 0.1}, {"Alarm": 0.1, "Relief near LIC-1": 0.01})
    assert both(study) == close((0.01, 0.01))
    study = put(study, study.layers[0].with_equipment(["lic 1"]))
    assert both(study) == close((0.1, 0.1))
    assert credited_words(CompiledStudy(study).models["harm"], "alarm") == 'No: it shares "lic 1" with the cause'
    assert both(put(study, study.layers[1].with_equipment([]))) == close((1e-3, 1e-3))


def test_equipment_that_is_one_event_in_both_barriers_stays_exact():
    study = entered({"Overfill": 1}, {"Alarm on LT-1": 0.1, "Trip on LT-1": 0.01})
    sensor = new_event(study, "LT-1 fails", 0.02)
    for name in ("alarm_on_lt_1_fails", "trip_on_lt_1_fails"):
        study = develop(study, study.event(name))
        study = attach(study, study.node(name), sensor[0].id, *sensor)
    assert value_of(study, "row/end") == close(0.02 + 0.98 * 0.1 * 0.01)


def test_separate_events_on_one_instrument_are_a_check_where_they_meet_under_and():
    study = with_outline(Study(), "Spill = AND\n  Alarm on LT-1 = 0.1\n  Trip on LT-1 = 0.01")
    (check,) = list_checks(study)
    assert "both name LT-1" in check["question"]
    assert check["otherwise"] == {"spill": close(0.1)}
    assert list_checks(with_outline(Study(), "Spill = OR\n  Alarm on LT-1 = 0.1\n  Trip on LT-1 = 0.1")) == []


def test_a_barrier_whose_failure_is_not_named_is_a_check():
    study = entered({"LT-101 fails": 0.1}, {"Trip on LT-101": 0.99})
    model = study.find(BowTie, "row")
    outcomes = [
        outcome.changed(name=name) for outcome, name in zip(model.barriers[0].outcomes, ("No", "Yes"), strict=True)
    ]
    study = put(
        study,
        with_barrier(model, model.barriers[0].changed(outcomes=outcomes)),
        study.events[-1].changed(name="Trip acts"),
    )
    assert value_of(study, "row/end") == close(0.1)
    (check,) = (check for check in list_checks(study) if "on which outcome" in check["question"])
    assert value_of(answer_check(study, check["id"], as_assumed=False), "row/stopped") == close(0.1)

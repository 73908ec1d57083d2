"""Tests happen in time, and a result per year is a frequency."""

import json
import math
from itertools import product
from random import Random

import numpy as np
import pytest

from engine import answer_check, list_checks
from engine.analysis.cut_sets import cut_sets
from engine.analysis.fuzzy import propagate
from engine.analysis.importance import importance
from engine.analysis.monte_carlo import Plan, simulate
from engine.analysis.over_time import course
from engine.analysis.tornado import tornado
from engine.edits import lopa as lopa_edits
from engine.edits.elements import put, with_numbers, with_values
from engine.edits.groups import add_group, with_factor
from engine.edits.trees import change_law
from engine.formats.study_json import read_study, write_study
from engine.models.compiled import CompiledStudy
from engine.sampling.sampler import Sampler
from engine.study.alternatives import Alternative, Override
from engine.study.bow_ties import Barrier, BowTie, Branch, Chance, EndEvent, Outcome
from engine.study.errors import BowknotError
from engine.study.fault_trees import FaultTree, Forced
from engine.study.laws import Frequency, Probability, Rate, Repairable
from engine.study.lopa import Layer, Modifier
from engine.study.parameters import Parameter
from engine.study.records import marked_fields
from engine.study.schema import Study
from tests.brute_force import occurs, random_tree
from tests.support import close, fault, gate, made_tested, results, tree, value_of, warnings_of

RATE = 7e-6


def all_fail(*schedules, rate=RATE, k=None):
    names = [f"e{n}" for n in range(len(schedules))]
    study = tree(dict.fromkeys(names, 0.1), gate("g", "at_least" if k else "and", *names, k=k))
    for name, schedule in zip(names, schedules, strict=True):
        study = made_tested(study, name, rate, *schedule)
    return study


@pytest.mark.parametrize(
    ("schedules", "mean"),
    [
        ([(8760,)] * 2, 1.197352e-3),
        ([(8760,)] * 3, 5.357645e-5),
        ([(8760,), (8760, 4380)], 7.551858e-4),
        ([(8760,), (4380,)], 5.307138e-4),
    ],
)
def test_reference_values(schedules, mean):
    assert value_of(all_fail(*schedules)) == close(mean, 1e-6)


def test_the_course_has_the_mean_and_the_peak():
    found = course(CompiledStudy(all_fail((8760,), (8760,))), "top")
    assert (found.mean, found.peak, found.hours[-1]) == close((1.197352e-3, 3.537606e-3, 8760), 1e-6)


def on_a_grid(study, node, fixed=None, points=8760 * 4):
    hours, chances = (np.arange(points) + 0.5) * 8760 / points, {}
    for event in study.events:
        held = {field: getattr(event.law, field) for field in marked_fields(type(event.law))}
        number = {field: study.parameter(name).value for field, name in held.items() if name}
        tested = "rate" in number
        chances[event.id] = (
            -np.expm1(-number["rate"] * ((hours - number["offset"]) % number["interval"]))
            if tested
            else number["probability"]
        )
    chances |= fixed or {}
    total = 0.0
    for flags in product((False, True), repeat=len(chances)):
        if occurs(study, node, {name for name, flag in zip(chances, flags, strict=True) if flag}):
            total += np.mean(math.prod(p if flag else 1 - p for p, flag in zip(chances.values(), flags, strict=True)))
    return total


@pytest.mark.parametrize("seed", range(16))
def test_the_average_agrees_with_a_fine_grid(seed):
    random = Random(seed)
    study = random_tree(random, events=5)
    for event in random.sample(study.events, 4):
        study = made_tested(
            study,
            event.id,
            10 ** random.uniform(-6, -3),
            random.choice([730, 2190, 2920, 8760]),
            random.choice([0, 0, 365, 5000]),
        )
    compiled, total = CompiledStudy(study), on_a_grid(study, "g5")
    assert value_of(study) == pytest.approx(total, rel=1e-6, abs=1e-15)
    for event in importance(compiled, "top").events:
        without, with_it = (on_a_grid(study, "g5", {event.id: state}) for state in (0, 1))
        assert (event.birnbaum, event.improvement_potential) == pytest.approx(
            (with_it - without, total - without), rel=1e-5, abs=1e-12
        )
    for cut in cut_sets(compiled, "top", 3).top:
        if cut.events:
            assert cut.value == close(on_a_grid(put(study, gate("cut", "and", *cut.events)), "cut"), 1e-6)


def closed_form(rate, interval):
    x = rate * interval
    return 1 + 2 * np.expm1(-x) / x - np.expm1(-2 * x) / (2 * x)


def test_trials_and_tornado_average_after_the_gates():
    study = fault("tested_together")
    study = put(
        study, study.parameter("r").changed(low=1e-6, high=1e-3), study.parameter("T").changed(low=4380, high=20_000)
    )
    function = CompiledStudy(study).function("valves_fail")
    draws = Sampler(function).draw(0, 0, 500, "plain")
    assert function(draws) == close(closed_form(draws["r"], draws["T"]), 1e-7)
    ends = {swing.parameter.id: (swing.low, swing.high) for swing in tornado(function).swings}
    assert ends["T"] == close((closed_form(RATE, 4380), closed_form(RATE, 20_000)), 1e-7)
    assert propagate(function).number.cut(0) == close((closed_form(1e-6, 4380), closed_form(1e-3, 20_000)), 1e-7)


def test_intervals_drawn_apart_drift_and_say_so():
    study = all_fail((8760,), (8760,))
    study = put(study, study.parameter("e0_interval").changed(low=8759, high=8761))
    run = simulate(CompiledStudy(study).function("top"), Plan(200))["top"]
    assert run.mean == close(value_of(all_fail((8760,))) ** 2, 1e-4)
    assert "drift" in str(run.warnings)


def test_many_drifting_pairs_are_still_averaged_in_pairs():
    intervals = [1000 * math.sqrt(prime) for prime in (2, 3, 5, 7, 11, 13)]
    study = all_fail(*((interval,) for interval in intervals for _ in "ab"), rate=1e-4)
    assert value_of(study) == close(math.prod(closed_form(1e-4, interval) for interval in intervals), 0.05)
    study = all_fail(*((interval,) for interval in intervals[:3] for _ in "ab"), rate=1e-4)
    assert value_of(study) == close(math.prod(closed_form(1e-4, interval) for interval in intervals[:3]), 1e-7)
    assert "no common period" in warnings_of(study)


def voted(voting, rate, **numbers):
    study = lopa_edits.add_safety_function(Study(), "SIF")
    study = put(study, study.models[0].changed(groups=("sensors",)))
    return with_numbers(
        study, study.voted_groups[0].changed(voting=voting), {"rate": rate, "repair_time": 0, **numbers}
    )


@pytest.mark.parametrize(("coverage", "pfd"), [(1, 8.76e-3), (0.55, 6.3948e-2)])
def test_proof_test_coverage(coverage, pfd):
    assert value_of(voted("1oo1", 2e-6, test_coverage=coverage, overhaul=15 * 8760), "sif") == close(pfd)


@pytest.mark.parametrize(("voting", "channels", "k"), [("1oo1", 1, 1), ("1oo2", 2, 2), ("2oo2", 2, 1), ("2oo3", 3, 2)])
@pytest.mark.parametrize(("coverage", "beta"), [(1, 0), (0.6, 0), (0.9, 1e-5)])
def test_a_voted_group_agrees_with_its_tree_to_first_order(voting, channels, k, coverage, beta):
    rate, parts = 1e-9, {"found": (coverage, 8760), "missed": (1 - coverage, 87_600)}
    beta *= k > 1
    shares = dict.fromkeys(range(channels), 1 - beta) | {"common": beta}
    lines = [
        gate(f"c{n}", "or", *(f"{part}{owner}" for part in parts for owner in (n, "common"))) for n in range(channels)
    ]
    study = tree(
        {f"{part}{n}": 0 for part in parts for n in shares}, gate("g", "at_least", *(g.id for g in lines), k=k), *lines
    )
    for (part, (share, interval)), n in product(parts.items(), shares):
        study = made_tested(study, f"{part}{n}", rate * share * shares[n], interval)
    assert value_of(voted(voting, rate, beta=beta, test_coverage=coverage, overhaul=87_600), "sif") == close(
        value_of(study), 3e-4
    )


def test_a_staggered_group_finds_its_common_cause_at_either_test():
    study = add_group(all_fail((8760,), (8760, 4380), rate=1e-9), "Pair", ["e0", "e1"])
    study = put(study, with_factor(study.groups[0], 0, "beta"), Parameter(id="beta", value=0.1))
    assert value_of(study) == close(0.1 * 1e-9 * 8760 / 4, 1e-3)


def test_lopa_layers_from_tested_trees_are_tested_together():
    study = lopa_edits.add_scenario(all_fail((8760,), (8760,)), "Harm")
    study = lopa_edits.add_cause(
        with_numbers(study, study.models[-1], {"tolerable": 1e-3}),
        study.models[-1].changed(tolerable="harm_tolerable"),
        "Demand",
        1,
    )
    for name in ("e0", "e1"):
        parts = (
            FaultTree(id=f"of_{name}", top=name),
            Parameter(id=f"pfd_{name}", measure=f"of_{name}"),
            Layer(id=name, pfd=f"pfd_{name}"),
        )
        study = put(study, *parts, study.causes[0].changed(layers=(*study.causes[0].layers, name)))
    compiled = CompiledStudy(study)
    assert value_of(study, "harm") == close(1.197352e-3, 1e-6)
    assert compiled.models["harm"].staircase(compiled.best_values("harm"))[1][0, -1] == close(1.197352e-3, 1e-6)
    assert value_of(with_values(study, {"pfd_e0": 1}), "harm") == close(value_of(study, "of_e1"))
    condition = Modifier(id="again", probability="pfd_e0"), Modifier(id="twice", probability="pfd_e0")
    study = put(study, *condition, study.causes[0].changed(layers=(), conditions=("again", "twice")))
    assert value_of(study, "harm") == close(value_of(study, "of_e0"))


def bow_tie(*gates, mission=8760.0, barrier="trip"):
    """Events a and b are repairable, m and n are not, p and q are probabilities, and f is a frequency."""
    study = tree(
        dict.fromkeys(("a", "b", "m", "n"), 0) | {"p": 0.02, "q": 0.03, "trip": 0.1},
        *gates,
        frequencies={"f": 0.5},
        models=[],
    )
    numbers = [Parameter(id=name, value=value) for name, value in {"rate": 1e-4, "repair": 100, "slow": 1e-6}.items()]
    laws = dict.fromkeys("ab", Repairable(rate="rate", repair_time="repair")) | dict.fromkeys("mn", Rate(rate="slow"))
    fork = Barrier(
        id="x", outcomes=[Outcome(name="Holds"), Outcome(name="Fails", chance=Chance(kind="node", node=barrier))]
    )
    start = Branch(barrier="x", branches=[Branch(end="safe"), Branch(outcome=1, end="harm")])
    model = BowTie(
        id="bt", initiator=gates[0].id, barriers=[fork], start=start, ends=[EndEvent(id="safe"), EndEvent(id="harm")]
    )
    return put(study, model, *numbers, *(study.event(name).changed(law=law) for name, law in laws.items())).changed(
        mission_time=mission
    )


DOWN = 1e-4 / (1e-4 + 0.01)
FAILS = 0.876 * (1 - DOWN)


@pytest.mark.parametrize(
    ("gates", "mission", "frequency"),
    [
        ([gate("g", "and", "a", "b")], 8760, 2 * FAILS * DOWN),
        ([gate("g", "and", "a", "b")], 24, 2 * FAILS * DOWN),
        ([gate("g", "or", "a", "b")], 87_600, 2 * FAILS * (1 - DOWN)),
        ([gate("g", "and", "a", "p")], 8760, FAILS * 0.02),
        ([gate("g", "or", "a", "p")], 8760, FAILS + 0.02 * (1 - DOWN)),
        ([gate("g", "or", "a", "f")], 8760, FAILS + 0.5 * (1 - DOWN)),
        ([gate("g", "and", "a", "f")], 8760, 0.5 * DOWN),
        ([gate("g", "inhibit", "p", condition="a")], 8760, 0.02 * DOWN),
        ([gate("g", "or", "m", "n")], 87_600, 2 * 0.00876),
        ([gate("g", "or", "m")], 24, 0.00876),
        ([gate("g", "and", "m", "p")], 87_600, -math.expm1(-0.0876) * 0.02),
        ([gate("g", "and", "m", "p", threat="m")], 87_600, 0.00876 * 0.02),
        ([gate("g", "inhibit", "m", condition="p")], 24, 0.00876 * 0.02),
        ([gate("g", "and", "m", "n")], 8760, math.expm1(-0.00876) ** 2),
        ([gate("g", "and", "m", "n")], 87_600, math.expm1(-0.0876) ** 2 / 10),
        ([gate("g", "or", "p", "h"), gate("h", "and", "m", "n")], 87_600, 0.02 + math.expm1(-0.0876) ** 2 / 10),
        ([gate("g", "and", "m", "p")], 24, -math.expm1(-24e-6) * 0.02),
        ([gate("g", "or", "m")], 8760, 0.00876),
    ],
)
def test_what_starts_a_bow_tie(gates, mission, frequency):
    study = bow_tie(*gates, mission=float(mission))
    assert (value_of(study, "bt"), value_of(study, "bt/harm")) == close((frequency, frequency / 10))
    assert sum(cut.value for cut in cut_sets(CompiledStudy(study), "bt", 9).top) == close(frequency, 0.02)


@pytest.mark.parametrize(
    ("gates", "words"),
    [
        ([gate("g", "or", "a", "h"), gate("h", "and", "p", "q")], "no time in which to coincide"),
        ([gate("g", "not", "a")], "NOT"),
    ],
)
def test_what_has_no_frequency_is_refused_with_the_cure(gates, words):
    study = bow_tie(*gates, mission=87_600.0)
    with pytest.raises(BowknotError, match=words):
        value_of(study, "bt")
    assert value_of(put(study, study.models[0].changed(basis="demand")), "bt") > 0


@pytest.mark.parametrize("seed", range(60))
def test_nothing_jumps_at_a_mission_time_of_a_year(seed):
    random, gates = Random(seed), []
    for name, below in (("g", ["h", "i"]), ("h", []), ("i", [])):
        inputs = [*below[: random.randrange(3)], *random.sample("abmnmnpq"[random.choice((0, 2)) :], 2)]
        kind = random.choice(("and", "or", "or", "at_least", "xor"))
        inputs = list(dict.fromkeys(inputs))
        gates.append(gate(name, kind, *inputs, k=min(2, len(inputs)) if kind == "at_least" else None))

    def result(hours):
        try:
            return value_of(bow_tie(*gates, mission=hours), "bt/harm")
        except BowknotError:
            return -1

    assert [result(8759.0), result(8761.0)] == close([result(8760.0)] * 2, 1e-3)


def test_an_older_study_with_a_long_mission_keeps_its_threat_and_asks():
    saved = json.loads(write_study(bow_tie(gate("g", "and", "m", "p"), mission=87_600.0)))
    study = read_study(json.dumps(saved | {"format_version": 3}), "older")
    (check,) = list_checks(study)
    assert (value_of(study, "bt"), check["otherwise"]["bt"]) == close((0.00876 * 0.02, -math.expm1(-0.0876) * 0.02))
    assert list_checks(answer_check(study, check["id"])) == []


def test_a_cause_made_certain_is_not_a_frequency_of_zero():
    certain = Alternative(id="x", forced=[Forced(node="a", occurs=True)])
    assert results(bow_tie(gate("g", "and", "a", "b")), certain)["bt"] == close(FAILS)
    with pytest.raises(BowknotError, match="certain"):
        results(bow_tie(gate("g", "or", "a", "b")), certain)


def test_a_lasting_cause_that_is_also_the_barrier():
    found = results(bow_tie(gate("g", "or", "a", "b"), barrier="b"))
    assert (found["bt/safe"], found["bt/harm"]) == close((FAILS * (1 - DOWN),) * 2)


def test_a_large_yearly_probability_says_so():
    study = bow_tie(gate("g", "or", "p"))
    assert warnings_of(study) == ""
    assert "about 0.916 times a year" in warnings_of(with_values(study, {"p": 0.6}))


def test_probability_to_frequency_keeps_the_number():
    study = tree({"a": (0.01, 0.02, 0.05)}, gate("g", "or", "a"))
    study = put(study, Alternative(id="x", overrides=[Override(parameter="a", value=0.01)]))
    changed = change_law(study, study.event("a"), Frequency)
    assert (changed.parameter("a").range, changed.parameter("a").unit) == ((0.01, 0.05), "per year")
    assert (value_of(changed), results(changed, "x")["top"]) == close((0.02, 0.01))
    assert value_of(change_law(changed, changed.event("a"), Probability)) == close(0.02)


@pytest.mark.parametrize("mission", [8759.0, 8760.0, 8766.0])
def test_a_hidden_failure_waits_for_the_demand(mission):
    pfd = value_of(all_fail((8760,)))
    study = made_tested(bow_tie(gate("g", "and", "m", "q"), mission=mission), "q", RATE, 8760)
    assert value_of(study, "bt") == close(0.00876 * pfd, 5e-3)
    study = made_tested(
        bow_tie(gate("g", "and", "h", "q"), gate("h", "or", "p", "a"), mission=mission), "q", RATE, 8760
    )
    assert value_of(with_values(study, {"rate": 1e-15}), "bt") == close(0.02 * pfd, 1e-6)

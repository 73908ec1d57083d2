"""Every set's total, against a model built with just that set."""

import math
import random
from itertools import count, islice

import numpy as np
import pytest

from engine import BowknotError
from engine.decisions.budget import portfolio as portfolios
from engine.decisions.budget import sets as set_costs
from engine.decisions.budget.portfolio import Portfolio
from engine.decisions.budget.set_function import FIRST_DRAW
from engine.decisions.budget.sets import AT_BEST, SetCosts
from engine.decisions.decision import Decision
from engine.decisions.kept import funded
from engine.decisions.ledger import TOTAL
from engine.decisions.options import Option
from engine.edits.elements import put
from engine.models.compiled import CompiledStudy
from engine.sampling.sampler import Sampler
from engine.study.adopting import clash_between
from engine.study.alternatives import Alternative, Override, Part, Renewal, Swap
from engine.study.bow_ties import BowTie, Branch, EndEvent
from engine.study.criteria import Economics
from engine.study.distributions import Lognormal
from engine.study.fault_trees import FaultTree, Forced
from engine.study.formulas import Formula
from engine.study.laws import Repairable
from engine.study.parameters import Parameter
from tests.decisions.plants import KINDS, PLAIN, TIMED, Plant
from tests.support import close, gate, made_tested, tree

pytestmark = pytest.mark.filterwarnings("ignore")


@pytest.fixture(autouse=True)
def nothing_built_unasked(monkeypatch):
    monkeypatch.setattr(set_costs, "_FEW_ENOUGH_TO_BUILD", 0)


def every_set(study, trials=0):
    """The sets that do not clash, each as its measures and as a column; and what works out their costs."""
    decision = Decision(study)
    measures = [one.alternative for one in decision.contenders[1:]]
    pairs = [(a, b) for b in range(len(measures)) for a in range(b)]
    clashes = [(a, b) for a, b in pairs if clash_between(study, measures[a], measures[b])]
    columns = [[bool(code >> at & 1) for at in range(len(measures))] for code in range(2 ** len(measures))]
    columns = [column for column in columns if not any(column[a] and column[b] for a, b in clashes)]
    chosen = [[one for one, on in zip(measures, column, strict=True) if on] for column in columns]
    return decision.basis, chosen, np.array(columns).T, SetCosts(decision.basis, measures, clashes, trials, 0)


def as_built(basis, chosen):
    try:
        return Option(basis, chosen).best[TOTAL]
    except BowknotError:
        return math.inf


def held_to_models_built(study, tolerance=1e-9):
    basis, chosen, sets, costs = every_set(study)
    assert costs.totals(sets, AT_BEST)[:, 0].tolist() == close([as_built(basis, one) for one in chosen], tolerance)
    return costs


@pytest.mark.parametrize("laws", [PLAIN, TIMED])
@pytest.mark.parametrize("kind", KINDS)
def test_one_function_gives_every_set_of_each_kind_of_measure(kind, laws):
    ageing = kind in ("renewal", "other_pump")
    tags = ("", " on LT-1") if kind in ("preventive", "mitigative", "new_layer", "new_threat") else ("",)
    study = Plant(2, laws, tags, ageing).with_measures([kind] * 4)
    assert held_to_models_built(study, 1e-4 if ageing else 1e-7).most_built == 0


@pytest.mark.parametrize("seed", range(6))
def test_measures_of_all_kinds_together_and_starting_at_different_times(seed):
    rng = random.Random(seed)
    plant = Plant(seed, TIMED if seed % 2 else PLAIN, ageing=seed % 3 == 1, yearly=seed == 2)
    held_to_models_built(plant.with_measures(rng.sample(KINDS, 5), late=0.3), 1e-4)


@pytest.mark.parametrize("kinds", [["computed_number"] * 4, ["preventive", "factor", "renewal", "computed_number"]])
def test_in_each_trial_too(kinds):
    basis, chosen, sets, costs = every_set(Plant(3, ageing=True, ranges=True).with_measures(kinds), trials=100)
    found = costs.totals(sets, np.arange(FIRST_DRAW, FIRST_DRAW + 100))
    for measures, totals in zip(chosen, found, strict=True):
        functions = [stage.function for stage in Option(basis, measures)._stages]
        built = sum(function(Sampler(function).draw(0, 0, 100, "latin_hypercube")) for function in functions)
        assert totals.tolist() == close(built.tolist(), 1e-4)


def valued(study, *measures, **money):
    economics = Economics(years=1, discount_rate=0)
    for name, value in (money or {"top": 1e6}).items():
        economics = economics.valuing(name, value)
    named = [Alternative(id=f"m{at}", capital_cost=1.0, **changes) for at, changes in enumerate(measures)]
    return study.changed(alternatives=named, economics=economics)


def removing(node):
    return {"parts": [Part(action="remove", node=node)]}


def test_a_set_that_leaves_a_gate_short_is_impossible_unless_the_gate_goes_too():
    chances = dict.fromkeys("abcd", 0.1)
    study = valued(tree(chances, gate("g", "or", "d", "v"), gate("v", "at_least", *"abc", k=2)), *map(removing, "abv"))
    _, _, sets, costs = every_set(study)
    impossible = np.isinf(costs.totals(sets, AT_BEST)[:, 0])
    assert sets[:, impossible].T.tolist() == [[True, True, False]]
    assert held_to_models_built(study).most_built == 0


def test_factors_that_together_pass_one_and_a_scaled_source_that_never_occurs_are_impossible():
    study = tree({"a": 0.3, "b": 0.2}, gate("g", "and", "a", "b"))
    study = put(study, FaultTree(id="source", top="b"), Parameter(id="a", measure="source"))
    double = {"overrides": [Override(parameter="b", factor=3)]}
    never, scaled = {"forced": [Forced(node="b", occurs=False)]}, {"overrides": [Override(parameter="a", value=0.1)]}
    _, _, sets, costs = every_set(study := valued(study, double, double, never, scaled))
    assert np.isinf(costs.totals(sets, AT_BEST)[:, 0]).tolist() == ((sets[0] & sets[1]) | (sets[2] & sets[3])).tolist()
    held_to_models_built(study)


def test_a_loss_that_was_inside_another_counts_again_once_a_measure_cuts_the_link():
    study = tree({"a": 0.3, "b": 0.2, "c": 0.1}, gate("g", "or", "a", "c"))
    study = put(study, FaultTree(id="source", top="b"), Parameter(id="a", measure="source"))
    halved = {"overrides": [Override(parameter="b", factor=0.5)]}
    _, _, _, costs = every_set(study := valued(study, removing("a"), halved, top=1000, source=500))
    assert costs.totals(np.array([[True], [True]]), AT_BEST)[0, 0] == close(2 + 100 + 50)
    held_to_models_built(study)


def test_many_tested_events_whose_intervals_the_measures_halve():
    study = tree(dict.fromkeys("abcde", 0.1), gate("g", "at_least", *"abcde", k=3))
    for at, name in enumerate("abcde"):
        study = made_tested(study, name, 2e-5 * (at + 1), 8760, 730 * at)
    halves = [{"overrides": [Override(parameter=f"{name}_interval", factor=0.5)]} for name in "aabcd"]
    held_to_models_built(valued(study, *halves), 1e-7)


def test_many_dates_to_replace_one_component():
    plant = Plant(4, ageing=True)
    dates = [Renewal(component=plant.pumps[0], after=after) for after in (0, 1, 1.5, 3, 4)]
    measures = [Alternative(id=f"m{at}", renewals=[one]) for at, one in enumerate(dates)]
    assert held_to_models_built(plant.with_measures([]).changed(alternatives=measures), 1e-4).most_built == 0


def test_a_measure_that_takes_a_barriers_credit_from_below_is_built_into_the_model():
    plant = Plant(1, tags=("",))
    threat, barrier = plant.elements["node", plant.lines[1]].inputs
    plant.put(plant.elements["node", threat].changed(name="Loop LT-1 fails"))
    plant.put(plant.elements["node", plant.lines[1]].changed(inputs=[threat, plant.gate(barrier)]))
    plant.put(plant.elements["node", sensor := plant.event()].changed(name="Sensor LT-1 sticks"))
    plant.put(Alternative(id="shared", capital_cost=1.0, parts=[plant.extend(plant.gates[-1], sensor)]))
    assert held_to_models_built(plant.with_measures(["preventive"] * 3)).most_built == 1


def test_twenty_planned_barriers_are_proven_and_match_their_closed_form():
    rng, names = random.Random(5), [f"b{n}" for n in range(20)]
    pfds, costs = np.array([rng.uniform(0.4, 0.9) for _ in names]), np.array([rng.randrange(1, 30) for _ in names])
    lines = {"x": range(14), "y": range(8, 20)}
    gates = [gate(f"{threat}_line", "and", threat, *(names[at] for at in own)) for threat, own in lines.items()]
    chances = dict(zip(names, pfds.tolist(), strict=True))
    study = tree(chances, gate("g", "or", "x_line", "y_line"), *gates, frequencies={"x": 0.3, "y": 0.1})
    measures = [
        Alternative(id=name, capital_cost=float(cost), parts=[Part(node=name)])
        for name, cost in zip(names, costs, strict=True)
    ]
    study = study.changed(alternatives=measures, economics=Economics(years=1, discount_rate=0).valuing("top", 5000))
    chosen = (np.arange(1 << 20)[:, None] >> np.arange(20) & 1).astype(bool)
    chosen = chosen[chosen @ costs <= 60]
    left = np.where(chosen, pfds, 1)
    totals = chosen @ costs + 5000 * (0.3 * left[:, :14].prod(axis=1) + 0.1 * left[:, 8:].prod(axis=1))
    found = Portfolio(Decision(study), 60, patient=True)
    assert found.proven and found.chosen.total == close(totals.min())


def test_where_a_proof_takes_too_long_it_searches_and_says_so_until_asked_to_go_on(monkeypatch):
    monkeypatch.setattr(portfolios, "PATIENCE", -1)
    decision = Decision(Plant(1).with_measures(["preventive"] * 5))
    searched = funded(decision, 40_000)
    assert searched.gave_up and "takes long" in searched.warnings[0]
    proven = funded(decision, 40_000, patient=True)
    assert proven.proven and not proven.warnings and funded(decision, 40_000) is proven
    assert not proven.frontier_is_proven and proven.frontier[-1].total <= proven.chosen.total


@pytest.fixture
def without_probes(monkeypatch):
    """What must be built is known from the structure, so no luck in the choice of probes is needed."""
    monkeypatch.setattr(set_costs._UnitCosts, "hold_to_models_built", lambda *_: False)


def adding(*nodes):
    return [{"parts": [Part(node=node)]} for node in nodes]


def test_a_planned_sensor_under_a_planned_trip_takes_a_planned_alarms_credit(without_probes):
    line, trip = (
        gate("g", "and", "overfill", "trip", "alarm", threat="overfill"),
        gate("trip", "and", "first", "second"),
    )
    study = tree(dict.fromkeys(("first", "second", "alarm"), 0.1), line, trip, frequencies={"overfill": 0.5})
    study = put(study, *(study.event(name).changed(name=f"{name} on LT-2") for name in ("second", "alarm")))
    assert held_to_models_built(valued(study, *adding("trip", "alarm", "second"))).most_built == 1


def test_a_repairable_input_that_changes_how_a_bow_tie_starts(without_probes):
    study = tree(dict.fromkeys("abcd", 0.1), gate("g", "or", "a", "b", "both"), gate("both", "and", "c", "d"))
    repair = Parameter(id="rate", value=1e-4), Parameter(id="hours", value=50)
    pump = study.event("d").changed(law=Repairable(rate="rate", repair_time="hours"))
    study = put(
        study, *repair, pump, BowTie(id="top", initiator="g", start=Branch(end="end"), ends=[EndEvent(id="end")])
    )
    assert held_to_models_built(valued(study, *adding("b", "d")), 1e-7).most_built >= 1


def test_redundant_repairable_pumps_need_no_model_each(without_probes):
    plant = Plant(1, laws=("plain",), tags=("",))
    pumps = plant.put(gate("both", "and", plant.event("repairable"), plant.event("repairable")))
    plant.extend(plant.top, pumps)
    for at in range(3):
        plant.put(
            Alternative(id=f"spare_{at}", capital_cost=1.0, parts=[plant.extend(pumps, plant.event("repairable"))])
        )
    assert held_to_models_built(plant.with_measures([]), 1e-7).most_built == 0


def test_a_stand_in_that_takes_in_another_counted_result(without_probes):
    study = tree(
        {"needed": 0.5}, gate("g", "and", "grid", "needed"), frequencies={"old": 0.1, "power": 0.05, "grid": 1}
    )
    models = (FaultTree(id=name, top=top) for name, top in (("top", "old"), ("blackout", "power"), ("electric", "g")))
    study = put(study, *models, Parameter(id="grid", measure="blackout"))
    study = valued(study, {"swaps": [Swap(model="top", replacement="electric")]}, top=1000, blackout=1000)
    assert every_set(study)[3].totals(np.array([[False, True]]), AT_BEST)[:, 0].tolist() == close([150, 1 + 25 + 50])


def test_a_cost_follows_the_numbers_that_measures_change():
    study = tree({"a": 0.1}, gate("g", "or", "a"))
    testing = Parameter(id="testing", formula=Formula(operator="div", operands=["price", "a"]))
    study = put(study, Parameter(id="price", value=30), testing)
    often, cheaper = ({"overrides": [Override(parameter=name, factor=0.5)]} for name in ("a", "price"))
    study = valued(study, often | {"running_cost": "testing"}, cheaper, top=1000)
    assert every_set(study)[3].totals(np.array([[True, True], [False, True]]), AT_BEST)[:, 0].tolist() == close(
        [651, 352]
    )


@pytest.mark.parametrize(
    "number",
    [{"value": 0.3, "distribution": Lognormal(best="median", error_factor=5)}, {"value": 0, "low": 0, "high": 0.3}],
)
def test_a_factor_on_a_distribution_that_is_cut_off_or_peaks_at_zero(number):
    study = put(tree({"a": 0.1}, gate("g", "or", "a")), Parameter(id="a", **number))
    basis, chosen, sets, costs = every_set(valued(study, {"overrides": [Override(parameter="a", factor=0.1)]}), 100)
    function = basis.compiled_with(chosen[1]).function("top")
    drawn = Sampler(function).draw(0, 0, 100, "latin_hypercube")["a"]
    without, scaled = costs.totals(sets, np.arange(FIRST_DRAW, FIRST_DRAW + 100))
    assert scaled.tolist() == close((1 + 1e6 * drawn).tolist(), 1e-6) and scaled.mean() < without.mean() / 5


def random_start(seed):
    """A small bow-tie of events with all kinds of law, some shared. Measures add, remove or force any of its nodes."""
    rng, plant = random.Random(seed), Plant(seed, tags=("",))
    laws = rng.choice([("repairable", "tested"), ("plain", "tested"), ("plain", "repairable", "tested", "rate")])
    nodes = [plant.event(rng.choice(laws)) for _ in range(5)] + plant.lines[1:] * rng.randrange(2)
    places = []
    for at in range(4):
        kind, inputs = rng.choice(["or", "or", "and", "at_least"]), {*rng.sample(nodes, 2), nodes[-1]}
        nodes.append(plant.put(gate(f"g{at}", kind, *sorted(inputs), k=2 if kind == "at_least" else None)))
        places += [(nodes[-1], child) for child in sorted(inputs)]
    plant.top = nodes[-1]
    for at, (owner, child) in enumerate(rng.sample(places, 4)):
        changes = {"parts": [Part(action=rng.choice(["add", "remove"]), node=child, gate=owner)]}
        changes = changes if rng.random() < 0.85 else {"forced": [Forced(node=child, occurs=False)]}
        plant.put(Alternative(id=f"change_{at}", capital_cost=1.0, **changes))
    return plant.with_measures([])


def has_a_result(study):
    return not CompiledStudy(study).gaps("spill")


def test_whatever_changes_how_a_bow_tie_starts_is_known_from_its_structure(without_probes):
    for study in islice(filter(has_a_result, map(random_start, count())), 12):
        held_to_models_built(study, 1e-6)

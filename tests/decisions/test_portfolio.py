import math
import random
from itertools import combinations

import pytest

import engine
from engine import BowknotError, load
from engine.analysis.monte_carlo import Plan
from engine.decisions.budget import portfolio as portfolios
from engine.decisions.budget.menu import capital_of
from engine.decisions.budget.portfolio import Portfolio
from engine.decisions.decision import Decision
from engine.decisions.ledger import TOTAL
from engine.decisions.options import Option
from engine.edits import bow_ties
from engine.edits.elements import put
from engine.edits.money import with_money_value
from engine.render.text.verdict import funding
from engine.study.alternatives import Alternative, Override, Part, Renewal, Swap
from engine.study.bow_ties import Branch, EndEvent
from engine.study.criteria import Economics
from engine.study.distributions import Lognormal
from engine.study.equipment import Component, EquipmentLosses
from engine.study.fault_trees import Forced
from engine.study.lopa import Cause, Layer, Scenario
from engine.study.parameters import Parameter
from engine.study.pipelines import Pipeline
from engine.study.schema import Study
from tests.support import add_event, close, fault, gate, results, tree, warnings_of, within

pytestmark = pytest.mark.filterwarnings("ignore")
TRANSFORMER = load("transformer_oil_spill")


@pytest.mark.parametrize(
    ("litre", "budget", "fund", "total"),
    [
        (600, 50_000, ["earthing"], 95_277.4),
        (600, 100_000, ["collectors"], 77_722.2),
        (6000, 100_000, ["collectors", "earthing"], 169_881.1),
        (30_000, 250_000, ["collectors", "relocate", "earthing"], 477_102.4),
        (30_000, 1_000_000, ["safe_oil"], 400_000),
    ],
)
def test_the_transformers_budgets(litre, budget, fund, total):
    found = engine.decide(with_money_value(TRANSFORMER, "oil_spill", litre), budget=budget).attrs["portfolio"]
    assert (found["chosen"], found["total"], found["proven"]) == (fund, close(total, 1e-6), True)


def random_study(seed):
    """A tree, a bow-tie and ageing pumps, with measures of every kind."""
    rng = random.Random(seed)
    chances = {name: rng.uniform(0.05, 0.3) for name in "abcd"}
    logic = tree(chances, gate("g", "or", "ab", "cd"), gate("ab", "and", *"ab"), gate("cd", "at_least", *"acd", k=2))
    study = load("pump_renewal").changed(alternatives=(), economics=Economics(years=8))
    study = put(
        study, *logic.elements(), *(one for one in fault("two_consequences").elements() if one.space != "alternative")
    )
    study = with_money_value(study, "top", 3e5)
    for n in range(6):
        one = Alternative(
            id=f"m{n}", capital_cost=rng.randrange(1, 40) * 1000.0, running_cost=rng.choice([None, 300.0])
        )
        one = one.changed(starts_after=rng.choice([0, 0, 3]), either_or=rng.choice(["", "", "", "x"]))
        number = rng.choice([*"abcd", "shutdown_fails", "pump_1_cost"])
        kind = rng.choice(["factor", "value", "forced", "input", "barrier", "renewal"])
        changes = {
            "factor": {"overrides": [Override(parameter=number, factor=0.4)]},
            "value": {"overrides": [Override(parameter=number, value=rng.uniform(0, 0.05))]},
            "forced": {"forced": [Forced(node=rng.choice(["b", "d", "ab"]), occurs=False)]},
            "renewal": {"renewals": [Renewal(component=rng.choice(["pump_1", "pump_2"]))]},
        }
        study = put(study, one.changed(**changes.get(kind, {})))
        name = rng.choice([f"Extra {n}", f"Extra {n} on LT-1"])
        if kind == "input":
            study = within(study, one.id, lambda now, name=name: add_event(now, now.node("ab"), name, 0.2))
        elif kind == "barrier":
            study = within(study, one.id, lambda now, name=name: with_barrier(now, name))
    return study, rng.randrange(10, 90) * 1000


def with_barrier(study, name):
    """It is asked where the harm is done, and averts all of it."""
    model = study.models_of(bow_ties.BowTie)[0]
    barrier, *new = bow_ties.new_barrier(study, model, name, 0.3)
    worst = next(step for step in model.steps() if step.branch.end == "end")
    model = bow_ties.ask(model.changed(barriers=(*model.barriers, barrier)), worst, barrier)
    return bow_ties.store(study, bow_ties.with_branch(model, (*worst.path, 0), end="end_2"), *new)


def by_brute_force(decision, budget):
    found = {}
    measures = decision.study.alternatives
    for chosen in (chosen for size in range(len(measures) + 1) for chosen in combinations(measures, size)):
        if sum(capital_of(decision.study, one) for one in chosen) <= budget:
            try:
                found[chosen] = Option(decision.basis, chosen).best[TOTAL]
            except BowknotError:
                continue
    return found


@pytest.mark.parametrize("seed", range(8))
def test_the_best_set_is_that_of_building_every_model(seed, monkeypatch):
    study, budget = random_study(seed)
    decision = Decision(study)
    built, portfolio = by_brute_force(decision, budget), Portfolio(decision, budget)
    assert portfolio.proven and not decision.unfinished
    assert portfolio.chosen.total == close(min(built.values()), 1e-6)
    for choice in portfolio.frontier:
        if choice.spend <= budget:
            assert choice.total == close(built[choice.measures], 1e-6)
    monkeypatch.setattr(portfolios, "MOST_PROVEN", 0)
    searched = Portfolio(decision, budget)
    assert not searched.proven and searched.chosen.total == close(portfolio.chosen.total, 1e-2)


def test_a_hundred_measures_are_searched_and_match_a_knapsack():
    rng = random.Random(3)
    rates, costs = [rng.uniform(0.01, 0.1) for _ in range(100)], [rng.randrange(1, 30) for _ in range(100)]
    names = [f"e{n}" for n in range(100)]
    alternatives = [
        Alternative(id=name, capital_cost=cost, overrides=[Override(parameter=name, value=0)])
        for name, cost in zip(names, costs, strict=True)
    ]
    economics = Economics(years=1, discount_rate=0).valuing("top", 1000)
    study = tree(
        {},
        gate("g", "or", *names),
        frequencies=dict(zip(names, rates, strict=True)),
        alternatives=alternatives,
        economics=economics,
    )
    gains = [0.0] * 201
    for rate, cost in zip(rates, costs, strict=True):
        for room in range(200, cost - 1, -1):
            gains[room] = max(gains[room], gains[room - cost] + 1000 * rate - cost)
    portfolio = Portfolio(Decision(study), 200)
    assert portfolio.saving == close(gains[200], 1e-4) and "search" in portfolio.warnings[0]


def test_under_uncertainty_it_follows_expected_values():
    held = TRANSFORMER.find(Alternative, "collectors").capital_cost
    dear = put(TRANSFORMER, TRANSFORMER.parameter(held).changed(low=6e4, high=2e5))
    portfolio = Portfolio(Decision(dear, Plan()), 70_000)
    assert [one.id for one in portfolio.chosen.measures] == ["earthing"]
    assert [one.id for one in portfolio.chosen_at_best_estimates.measures] == ["collectors"]
    decision = Decision(put(TRANSFORMER, TRANSFORMER.parameter(held).changed(low=54_000, high=90_000)), Plan())
    shares, _, complete = Portfolio(decision, 70_000).shares
    assert complete and shares[decision.winner.alternative] == close(0.732, 5e-2)


def test_twenty_planned_layers_on_one_scenario_are_proven():
    rng, names = random.Random(1), [f"layer_{n}" for n in range(20)]
    pfds, costs = {name: rng.uniform(0.3, 0.9) for name in names}, {name: rng.randrange(1, 30) * 1e3 for name in names}
    study = Study(
        parameters=[
            Parameter(id=name, value=value) for name, value in (pfds | {"f": 0.1, "g": 0.2, "t": 1e-4}).items()
        ],
        layers=[Layer(id=name, name=f"Layer {chr(65 + n) * 2}x", pfd=name) for n, name in enumerate(names)],
        causes=[Cause(id=cause, frequency=cause, layers=names) for cause in "fg"],
        models=[Scenario(id="fire", causes=["f", "g"], tolerable="t")],
        alternatives=[
            Alternative(id=name, capital_cost=costs[name], parts=[Part(layer=name, cause=cause) for cause in "fg"])
            for name in names
        ],
        economics=Economics(years=10, discount_rate=0).valuing("fire", 1e6),
    )
    found = Portfolio(Decision(study), 25_000, patient=True)
    sets = (one for size in range(8) for one in combinations(sorted(costs, key=costs.get), size))
    affordable = (one for one in sets if sum(map(costs.get, one)) <= 25_000)
    least = min(sum(map(costs.get, one)) + 3e6 * math.prod(map(pfds.get, one)) for one in affordable)
    assert found.proven and found.chosen.total == close(least)


def test_a_set_of_one_saves_just_what_that_alternative_does():
    decision = Decision(TRANSFORMER, Plan())
    portfolio = Portfolio(decision, 70_000)
    assert portfolio.chosen.measures == (decision.winner.alternative,)
    assert portfolio.saving == close(decision.baseline.expected.total - decision.winner.expected.total)


def test_alarp_is_judged_on_what_a_measure_adds_to_the_set_and_a_harmful_half_is_named():
    changes = ("main", 100, "a", 0.1), ("cheaper", -50, "a", 1.2), ("idle", 300, "a", 0.5), ("other", 150, "b", 0.5)
    measures = [scaling(*change) for change in changes]
    economics = Economics(years=1, discount_rate=0).valuing("top", 1000)
    study = tree({}, gate("g", "or", "a", "b"), frequencies={"a": 1, "b": 0.4}, economics=economics)
    portfolio = Portfolio(Decision(study.changed(alternatives=measures)), 60)
    assert [one.id for one in portfolio.chosen.measures] == ["main", "cheaper"]
    # Alone, "idle" would avert 500 for 300. Beside "main" it averts 60.
    assert [one.id for one in portfolio.still_called_for] == ["other"]
    assert portfolio.warnings == ['"cheaper" raises the losses, if done without the rest of the set.']


def test_where_doing_nothing_is_bought_a_sets_saving_is_the_frontiers():
    study = put(TRANSFORMER, TRANSFORMER.find(Alternative, "as_is").changed(capital_cost=5000.0, running_cost=100.0))
    portfolio = Portfolio(Decision(with_money_value(study, "oil_spill", 6000)), 100_000)
    assert len(portfolio.chosen.measures) == 2 and portfolio.appraisal.best.total == close(portfolio.chosen.total)


def test_a_barrier_without_credit_is_not_also_said_to_be_independent():
    line = gate("g", "and", "threat", "a", "b", threat="threat")
    study = tree({"a": 0.1, "b": 0.1}, line, frequencies={"threat": 1})
    study = put(study, study.event("a").changed(name="Trip PT-101"), study.event("b").changed(name="Alarm PT-101"))
    assert results(study)["top"] == close(0.1) and "taken as independent" not in warnings_of(study)


def scaling(name, cost, parameter, factor, **more):
    return Alternative(id=name, capital_cost=cost, overrides=[Override(parameter=parameter, factor=factor)], **more)


def test_doing_nothing_is_paid_for_until_a_late_measure_starts():
    nothing = Alternative(id="as_is", is_baseline=True, running_cost=100.0)
    measures = [scaling(f"after_{n}", 10.0, "a", 0.5, running_cost=100.0, starts_after=n) for n in (2, 6)]
    economics = Economics(years=10, discount_rate=0).valuing("top", 1000)
    study = tree({"a": 0.2}, gate("g", "or", "a"), alternatives=[nothing, *measures], economics=economics)
    portfolio = Portfolio(Decision(study), 100)
    total = 10 * 100 + 2 * 10 + 2 * 200 + 4 * 100 + 4 * 50
    assert portfolio.proven and [portfolio.chosen.total, portfolio.frontier[-1].total] == close([total, total])


@pytest.mark.parametrize(("small", "proven"), [(8, True), (12, False)])
def test_a_measure_that_pays_only_for_the_ranges_is_found_behind_many_small_ones(small, proven):
    """Two like valves share one uncertain PFD, so the mean loss is well above the loss at the mean."""
    names = [f"t{n}" for n in range(small)]
    gates = gate("g", "or", "line", *names), gate("line", "and", "demand", "a", "b")
    study = tree({"a": 0.01, "b": 0.01}, *gates, frequencies={"demand": 1} | dict.fromkeys(names, 3e-5))
    shared = Parameter(id="a", value=0.01, distribution=Lognormal(best="median", error_factor=5))
    study = put(study, shared, study.event("b").changed(law=study.event("a").law))
    measures = [scaling("big", 5e4, "demand", 0.1), *(scaling(name, 1e3, name, 0.5) for name in names)]
    study = study.changed(alternatives=measures, economics=Economics().valuing("top", 1e7))
    portfolio = Portfolio(Decision(study, Plan(method="latin_hypercube")), 1e6)
    assert len(portfolio.chosen.measures) == small + 1
    assert (portfolio.proven, bool(portfolio.warnings)) == (proven, not proven)


def test_a_pair_that_together_passes_yield_is_passed_over_and_kept_off_the_frontier():
    study = load("pipeline_damage")
    pressure = study.models_of(Pipeline)[0].pressure
    uprates = [scaling(name, -1e3, pressure, 1.2, running_cost=-1e9) for name in ("first", "second")]
    portfolio = Portfolio(Decision(study.changed(alternatives=uprates)), 0)
    assert len(portfolio.chosen.measures) == 1 and [one.spend for one in portfolio.frontier] == [-1e3]


def test_a_late_stand_in_brings_only_its_new_components_and_they_fail_at_their_full_rate():
    numbers = {"kept": 0.5, "old": 0.5, "new": 0.4, "cost": 100, "period": 10}
    systems = {"plant": ["kept", "old"], "other": ["kept"], "rebuilt": ["kept", "new"]}
    rebuild = Alternative(id="rebuild", starts_after=2, swaps=[Swap(model="plant", replacement="rebuilt")])
    study = Study(
        parameters=[Parameter(id=name, value=value) for name, value in numbers.items()],
        components=[Component(id=name, rate=name, cost="cost") for name in ("kept", "old", "new")],
        models=[EquipmentLosses(id=name, components=own, horizon="period") for name, own in systems.items()],
        alternatives=[rebuild],
        economics=Economics(years=6, discount_rate=0),
    )
    portfolio = Portfolio(Decision(study), 0)
    assert portfolio.proven and portfolio.chosen.total == close(2 * 150 + 4 * 140)


def test_the_best_sets_warnings_are_its_own():
    study = tree(
        {"old": 0.5, "new": 0.1}, gate("g", "and", "threat", "old", "new", threat="threat"), frequencies={"threat": 1}
    )
    study = put(study, *(study.event(name).changed(name=f"{name} on LT-1") for name in ("old", "new")))
    model = bow_ties.BowTie(id="top", initiator="g", start=Branch(end="end"), ends=[EndEvent(id="end")])
    parts = Part(node="new"), Part(action="remove", node="old")
    measures = [Alternative(id=f"m{at}", capital_cost=1.0, parts=[part]) for at, part in enumerate(parts)]
    measures[1] = measures[1].changed(running_cost=-5.0)
    decision = Decision(study.changed(models=[model], alternatives=measures, economics=Economics().valuing("top", 1e3)))
    said = [" ".join(one) for one in (decision.warnings, funding(Portfolio(decision, 2)).warnings)]
    assert ["earns no credit" in words for words in said] == [True, False]

"""Whole-life costs against their reference values, and the small studies that once misled."""

import math

import numpy as np
import pytest
from scipy import integrate, optimize

from engine import BowknotError, answer_check, decide, evaluate, list_checks, load
from engine.analysis.monte_carlo import Plan
from engine.decisions.decision import Decision
from engine.decisions.intervals import interval_choices
from engine.decisions.ledger import VALUE_LEFT
from engine.decisions.options import Basis
from engine.decisions.replacement import replacements
from engine.decisions.switching import switch_points
from engine.edits import lopa as lopa_edits
from engine.edits.elements import put, with_numbers, with_values
from engine.edits.money import with_money_value
from engine.edits.trying import Tried, inputs_to_try, with_tried
from engine.formats.numbers import format_quantity
from engine.models.compiled import CompiledStudy
from engine.render.text.ledger import interval_sentence, ledger_rows
from engine.render.text.verdict import verdict
from engine.study.alternatives import Alternative, Override, Part, Renewal
from engine.study.criteria import Valuation
from engine.study.fault_trees import Event, FaultTree, Gate
from engine.study.laws import Frequency, Probability
from engine.study.parameters import Parameter
from tests.support import close, fault, value_of
from tests.together.systems import Part as Piece
from tests.together.systems import System, entered

pytestmark = pytest.mark.filterwarnings("ignore")
FLOOD = load("flood_wall")
PLAN = Plan(4000, method="latin_hypercube")


def totals(study):
    return decide(study)["total"].to_dict()


def setting(study, **settings):
    return study.changed(economics=study.economics.changed(**settings))


def overruled(study, kind):
    (check,) = (check for check in list_checks(study) if check["id"].startswith(f"{kind}/"))
    return answer_check(study, check["id"], as_assumed=False)


def test_the_flood_wall():
    assert totals(FLOOD) == close({"baseline": 819_703.5, "wall": 410_714.7, "insurance": 625_329.5}, 1e-6)
    assert Decision(FLOOD).winner.best.items[VALUE_LEFT] == close(-71_255.7, 1e-6)
    assert totals(with_values(FLOOD, {"wall_life": 20}))["wall"] == close(611_741.0, 1e-6)
    flips = {point.parameter.id: point for point in switch_points(Decision(FLOOD))[0]}
    assert (flips["wall_cost"].value, flips["wall_cost"].winner.id) == (close(661_133, 1e-6), "insurance")
    rows = {row["Line (£)"]: row["Build a flood wall"] for row in ledger_rows(Decision(FLOOD))}
    assert (rows["Value left of purchases"], rows["Total"]) == ("-71,256", "410,715")


def test_the_pumping_station():
    study = load("pumping_station")
    found = evaluate(study)
    assert (1 - found["availability"], found["downtime"]) == close((1.256407e-4, 1.10061), 1e-5)
    assert format_quantity(found["availability"], "probability") == "0.99987"
    assert totals(study) == close({"baseline": 59_830.7, "spare": 42_478.8, "third_pump": 104_157.9}, 1e-6)


def test_the_tank_poses_a_choice_and_says_what_its_bypass_costs():
    words = verdict(Decision(load("tank_overfill"))).words
    assert words.startswith('Choose "Restore the trip"') and "losses are higher by $1,410 per year" in words


def test_a_replacement_is_paid_once():
    study = fault("replacement_charged_twice")
    assert decide(study, budget=300_000).attrs["portfolio"]["spend"] == 220_000
    assert totals(overruled(study, "replacement"))["replace"] == close(totals(study)["replace"] + 220_000)
    more = with_values(study, {study.alternatives[0].capital_cost: 250_000})
    assert totals(more)["replace"] == close(totals(study)["replace"] + 30_000)


def test_tests_that_only_doing_nothing_gets_for_free_are_a_check():
    assert decide(overruled(fault("free_inspections"), "doing nothing")).attrs["best"] == "every_year"


def test_a_share_of_the_time_that_is_priced_as_a_count_is_a_check():
    study = fault("downtime_priced_as_events")
    assert [check["id"].partition("/")[0] for check in list_checks(study)] == ["share of the time"]
    study = with_money_value(overruled(study, "share of the time"), "station_cannot_pump/outages", None)
    assert totals(with_money_value(study, "station_cannot_pump/downtime", 4000))["baseline"] == close(59_830.7, 1e-6)


def test_a_loss_that_feeds_another_counts_too():
    study = fault("feeding_loss_dropped")
    assert totals(study) == close({"baseline": 5_449_721, "ups": 2_071_159}, 1e-6)
    assert totals(overruled(study, "same loss"))["baseline"] == close(1000 * (1 - 1.04**-20) / 0.04)


def test_alarp_weighs_harm_against_net_cost():
    study = fault("alarp_with_spurious_trips")
    decision = Decision(study)
    trip, nothing = decision.contenders[1].best, decision.baseline.best
    assert (trip.net_cost(nothing), 6 * trip.harm_averted(nothing)) == close((208_723, 733_878), 1e-5)
    assert decision.called_for(decision.contenders[1])
    assert not decide(setting(study, disproportion=1.7))["called_for"]["trip"]


def test_what_raises_the_harm_is_never_called_safer_and_money_is_not_multiplied():
    study = fault("alarp_with_spurious_trips")
    worse = [Override(parameter="c_frequency", factor=1.01), Override(parameter="x_rate", factor=0)]
    thrift = Alternative(id="thrift", overrides=worse, capital_cost=-50_000)
    spares = Alternative(id="spares", overrides=worse[1:], capital_cost=200)
    decision = Decision(put(study, thrift, spares))
    assert [decision.called_for(appraisal) for appraisal in decision.contenders[2:]] == [False, False]
    assert "it raises the harm" in verdict(decision).words


def test_ageing_passes_through_a_probability():
    years = np.arange(20)

    def damage(ages):
        return -2e6 * np.expm1((ages / 40) ** 4 - ((ages + 1) / 40) ** 4) @ 1.04 ** -(years + 1.0)

    replaced = damage(np.where(years < 8, 10 + years, years - 8)) + 60_000 / 1.04**8
    assert totals(fault("ageing_through_probability")) == close({"baseline": damage(10 + years), "r": replaced})
    assert (damage(10 + years), replaced) == close((357_000, 112_000), 0.015)


def test_the_chance_of_a_failure_in_a_later_year_allows_for_renewals():
    study = with_values(fault("ageing_through_probability"), {"pipe_scale": 6})
    study = put(study, study.components[0].changed(on_failure="replace"))
    random, failing = np.random.default_rng(0), np.zeros((20, 200_000), bool)
    time = 6 * ((10 / 6) ** 4 + random.exponential(size=200_000)) ** 0.25 - 10
    while (within := np.flatnonzero(time < 20)).size:
        failing[time[within].astype(int), within] = True
        time += 6 * random.weibull(4, len(time))
    assert totals(study)["baseline"] == close(2e6 * failing.mean(axis=1) @ 1.04 ** -np.arange(1.0, 21), 5e-3)


def test_an_overhaul_restarts_the_clock_when_it_happens():
    study = fault("late_overhaul")
    assert (totals(study)["o"], decide(study).attrs["best"]) == (close(395_352, 1e-6), "o")
    halved = study.alternatives[0].changed(overrides=[Override(parameter="p_age", factor=0.5)])
    assert "Type the age" in decide(put(study, halved))["unfinished"]["o"]


@pytest.mark.parametrize("horizon", [5, 15, 20, 22.5, 60])
def test_the_saving_on_a_component_does_not_move_with_the_horizon(horizon):
    study = fault("no_residual_value")
    assert np.subtract(*totals(study).values()) == close(-337_712, 1e-4)
    found = totals(setting(overruled(study, "wear"), years=horizon))
    assert np.subtract(*found.values()) == close(110_368, 0.01)


@pytest.mark.parametrize("on_failure", ["replace", "patch"])
def test_nor_does_that_of_a_rule_or_through_a_link(on_failure):
    study = setting(fault("ageing_through_probability"), counts_wear=True)
    rule = Alternative(id="rule", renewals=[Renewal(component="pipe", age=17)])
    study = put(study, rule, study.components[0].changed(on_failure=on_failure))
    short, long = (totals(setting(study, years=years)) for years in (12, 45))
    for name in ("r", "rule") if on_failure == "replace" else ("r",):
        assert short["baseline"] - short[name] == close(long["baseline"] - long[name], 0.01)
    assert "from after the horizon" in verdict(Decision(study)).words
    assert any(check["id"].startswith("wear/") for check in list_checks(study)) == (on_failure == "patch")


@pytest.mark.parametrize("on_failure", ["replace", "patch"])
def test_the_best_age_is_discounted_and_the_json_keeps_the_undiscounted_one(on_failure):
    study = load("pump_renewal")
    study = put(study, *(pump.changed(on_failure=on_failure) for pump in study.components))
    force = math.log(1.04)

    def present_value(age):
        survival = (lambda t: math.exp(-((t / 20) ** 3))) if on_failure == "replace" else (lambda t: 1)
        failures = integrate.quad(lambda t: math.exp(-force * t) * 3 * t**2 / 8000 * survival(t), 0, age)[0]
        planned = math.exp(-force * age) * survival(age)
        cycle = (30_000 * 1.04 * planned + 80_000 * failures) * force / 0.04
        return cycle / (1 - planned - failures * (on_failure == "replace"))

    best, plan = optimize.minimize_scalar(present_value, bounds=(1, 40)), replacements(CompiledStudy(study), "pumps")[0]
    assert (plan.best_age, plan.cost_at(np.array(plan.best_age))) == close((best.x, 0.04 * best.fun), 1e-4)
    undiscounted = 13.5568 if on_failure == "replace" else 20 * (3 / 16) ** (1 / 3)
    assert decide(study).attrs["replacement"][plan.component.id]["age"] == close(undiscounted, 1e-5)


def test_a_typed_value_is_that_value_and_a_factor_scales_the_range():
    study = fault("deductible_follows_range")
    assert study.under("insurance").parameter("damage_damage").range == close((66_666.67, 150_000), 1e-6)
    study = overruled(study, "range follows")
    assert study.under("insurance").parameter("damage_damage").range is None
    decision = Decision(with_tried(study, {("", "flood_wall_capital_cost"): Tried(500_000)})[0], PLAN)
    assert (decision.winner.alternative.id, decision.winner.expected.total) == ("flood_wall", close(597_000, 2e-3))
    doubled = with_tried(study, {("", "flood_wall_capital_cost"): Tried(800_000, scales_range=True)})[0]
    assert doubled.parameter("flood_wall_capital_cost").range == (700_000, 1_200_000)


def test_what_if_and_the_flip_search_agree_and_reach_everything():
    study = with_values(FLOOD, {"premium": 24_000})
    decision = Decision(study, PLAN)
    points = switch_points(decision)[0]
    assert {"Discount rate", "Build a flood wall: life", "Build a flood wall: factor on River overtops"} <= {
        point.parameter.title for point in points
    }
    assert "production_growth" in {point.parameter.id for point in points}
    for point in points:
        assert point.parameter.id in inputs_to_try(study)
        tried = Decision(with_tried(study, {("", point.parameter.id): Tried(point.value)})[0], PLAN)
        at_the_flip = {appraisal.alternative.id: appraisal.expected.total for appraisal in tried.contenders}
        assert at_the_flip[point.winner.id] == close(at_the_flip[decision.winner.alternative.id], 4e-3), point


def test_doing_nothing_can_be_ruled_out():
    study = setting(with_values(FLOOD, {"floods": 0.001}), must_act=True)
    assert decide(setting(study, must_act=False)).attrs["best"] == "baseline"
    found = decide(study, budget=100_000, samples=200)
    assert (found.attrs["best"], found.attrs["portfolio"]["chosen"]) == ("wall", ["insurance"])
    assert found["probability_best"]["baseline"] == 0
    assert verdict(Decision(study)).words.startswith('Doing nothing is ruled out. Choose "Build a flood wall"')
    with pytest.raises(BowknotError, match="doing nothing is ruled out"):
        decide(put(study, removing=[("alternative", "insurance")]), budget=100_000)


def test_a_benefit_ends_at_the_horizon_with_its_cost_and_fast_growth_has_a_limit():
    study = setting(fault("no_residual_value"), counts_wear=True)
    watch = Alternative(id="watch", overrides=[Override(parameter="p_cost", factor=0.5)], running_cost=35_000)
    savings = [totals(setting(put(study, watch), counts_wear=counts)) for counts in (True, False)]
    assert savings[0]["baseline"] - savings[0]["watch"] == close(savings[1]["baseline"] - savings[1]["watch"])
    growing = put(study, Parameter(id="g", value=0.06), study.parameter("p_cost").changed(growth="g"))
    assert 0 < totals(growing)["o"] < totals(growing)["baseline"] < 5 * totals(study)["baseline"]
    assert replacements(CompiledStudy(growing), "eq")[0].grows


def test_a_replacement_takes_no_life_and_a_rules_first_one_is_paid_once():
    study = fault("replacement_charged_twice")
    (replace,) = study.alternatives
    assert "as long as its component" in decide(put(study, replace.changed(life=5.0)))["unfinished"]["replace"]
    rule = replace.changed(renewals=[Renewal(component="tx", age=60)])
    assert totals(put(study, rule))["replace"] == close(totals(put(study, rule.changed(capital_cost=None)))["replace"])


def test_doing_nothings_running_cost_goes_on_unless_it_is_said_to_stop():
    study = put(FLOOD, Alternative(id="as_is", is_baseline=True, running_cost=20_000))
    upkeep = 20_000 * (1 - 1.035**-30) / 0.035
    assert totals(study)["wall"] == close(totals(FLOOD)["wall"] + upkeep)
    assert totals(overruled(study, "cost goes on"))["wall"] == close(totals(FLOOD)["wall"])


def test_money_that_is_named_for_an_injury_is_asked_about():
    study = setting(FLOOD, disproportion=10)
    model = study.models[0]
    study = put(study, model.changed(categories=[model.categories[0].changed(name="Fatality"), model.categories[1]]))
    assert "harm/damage" in [check["id"] for check in list_checks(with_values(study, {"floods": 0.005}))]


def relay(cost=3000):
    study = fault("free_inspections").changed(alternatives=())
    event = study.event("protection_relay_fails")
    return put(study, Parameter(id="test", value=cost), event.changed(law=event.law.changed(cost="test")))


def test_the_best_test_interval():
    (choice,) = interval_choices(Basis(CompiledStudy(relay())))
    assert choice.cost_at(8760 * np.array([1.0, 2, 5])).tolist() == close([5384.08, 6236.63, 12_209.80], 1e-6)
    assert (choice.cheapest / 8760, choice.cost_at(np.array([choice.cheapest]))[0]) == close((1.12645, 5346.53), 1e-5)
    assert "every 1.13 years: $5,347 per year" in interval_sentence(choice)


def test_a_planned_functions_tests_are_paid_only_with_it_and_its_longest_interval_meets_the_target():
    study = lopa_edits.add_safety_function(entered(System([Piece("c", "Surge", 0.01)], []), "lopa"), "Trip")
    study = put(study, study.models[-1].changed(groups=study.models[-1].groups[:1]))
    study = with_numbers(study, study.voted_groups[0], {"rate": 1e-7, "repair_time": 0, "test_cost": 500})
    study = with_money_value(lopa_edits.use_as_layer(study, study.models[-1], study.models[0]), "harm", 1e6)
    (choice,) = interval_choices(Basis(CompiledStudy(study)))
    assert choice.longest_within_targets == close(2 * 1e-5 / 0.01 / 1e-7, 1e-6)
    study = put(study, Alternative(id="fit", parts=[Part(layer=study.layers[0].id)], capital_cost=0))
    annuity = (1 - 1.04**-20) / 0.04
    assert totals(study) == close({"baseline": 1e4 * annuity, "fit": (1e4 * value_of(study, "trip") + 500) * annuity})
    assert decide(study, budget=0).attrs["portfolio"] == {
        "chosen": ["fit"],
        "spend": 0,
        "total": close(totals(study)["fit"]),
        "proven": True,
    }


@pytest.mark.parametrize("trials", [200, 500])
def test_a_flip_far_from_where_the_means_put_it_is_found_on_the_trials(trials):
    """Either added layer alone, at a PFD of 0.01, does what both do at 0.1."""
    points, _ = switch_points(Decision(load("storage_tank"), Plan(trials, method="latin_hypercube")))
    assert [point.value for point in points] == close([0.01, 0.01], 0.05)


def with_growing_costs(growth, rate, years):
    study = setting(fault("no_residual_value"), counts_wear=True, discount_rate=rate, years=years)
    part = study.components[0]
    costs = (study.parameter(name).changed(growth="g") for name in (part.cost, part.replacement_cost))
    plans = (
        Alternative(id=name, renewals=[Renewal(component=part.id, **when)])
        for name, when in (("now", {"after": 0}), ("rule", {"age": 35}))
    )
    return put(study.changed(alternatives=()), Parameter(id="g", value=growth), *costs, *plans)


@pytest.mark.parametrize(("growth", "rate"), [(0.03, 0.04), (0.03, 0.035), (0.07, 0.08), (0, 0.015)])
def test_nor_does_a_saving_move_with_the_horizon_when_costs_grow(growth, rate):
    studies = [with_growing_costs(growth, rate, years) for years in (5, 10, 20, 40)]
    savings = [[found["baseline"] - found[name] for name in ("now", "rule")] for found in map(totals, studies)]
    for saving in savings:
        assert saving == close(savings[-1], 0.01)
    if rate == 0.04:
        assert savings[0][0] == close(450_300, 0.002)
    assert not any(check["id"].startswith("wear/") for check in list_checks(studies[0]))


def test_growth_that_has_to_be_slowed_is_a_check():
    (check,) = list_checks(with_growing_costs(0.06, 0.04, 20))
    assert "6 % a year" in check["question"] and "slowed to 3.5 % a year" in check["assumed"]


def test_so_are_growths_that_outrun_the_discount_only_together():
    study = with_growing_costs(0, 0.04, 20)
    demands = Parameter(id="demands", value=1, unit="per year", growth="rise")
    price = Parameter(id="price", value=1e6, unit="$", growth="rise")
    chance = Parameter(id="chance", measure=f"{study.models[0].id}/failure_probability")
    study = put(
        study,
        Parameter(id="rise", value=0.03),
        demands,
        price,
        chance,
        Event(id="demand", law=Frequency(frequency="demands")),
        Event(id="down", law=Probability(probability="chance")),
        Gate(id="lost", kind="and", inputs=("demand", "down")),
        FaultTree(id="supply", top="lost"),
    )
    study = setting(study, valuations=[Valuation(measure="supply", money="price")])
    check = next(check for check in list_checks(study) if check["id"] == "wear/growth")
    assert "6.09 % a year" in check["question"]
    assert abs(totals(study)["rule"]) < 20 * totals(setting(study, counts_wear=False))["rule"]

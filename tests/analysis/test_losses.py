import math

import numpy as np
import pytest
from scipy import integrate, stats

from engine import BowknotError, evaluate, load
from engine.analysis.losses import Losses
from engine.edits.elements import add_member, named, with_currency, with_values
from engine.edits.equipment import add_equipment
from engine.edits.trees import delete
from engine.models.compiled import CompiledStudy
from engine.study.equipment import Component, Condition
from engine.study.schema import Study
from tests.support import close


def equipment(*components, years=1.0):
    study = add_equipment(Study(mission_time=8760 * years), "m")
    for position, numbers in enumerate(components):
        study = add_member(study, study.models[0], "components", named(study, Component, f"c{position}"), **numbers)
    return with_values(study, {"m_horizon": years})


def losses_of(study):
    return Losses(CompiledStudy(study), study.models[0].id)


@pytest.mark.parametrize(
    ("system", "rate", "loss", "yearly", "first"),
    [
        ("system_1", 13, 11_800, (5134.2, 21_000, 0.0652227), (0.661535, 600.470, 907.692, 0.203549, 0.307692)),
        ("system_2", 10, 15_800, (6257.8, 26_800, 0.235138), (0.565402, 893.335, 1580, 0.339241, 0.6)),
    ],
)
def test_the_arctic_systems(system, rate, loss, yearly, first):
    losses = losses_of(load("arctic_systems").under(system))
    values, total = losses.values, losses.total
    assert (values["failure_rate"], values["expected_loss"]) == close((rate, loss))
    assert (total.sd, total.tail(0.95)[0], total.exceeds(20_000)) == close(yearly, 1e-5)
    keys = "failure_probability", "potential_loss", "conditional_loss", "exceeds_limit", "exceeds_limit_given_failure"
    assert tuple(values[key] for key in keys) == close(first, 1e-5)


def test_required_reliability():
    parts = losses_of(load("arctic_systems")).components()
    assert [part.required_reliability for part in parts] == close([0.9, 0, 0.85])
    assert [part.misses for part in parts] == [True, False, True]


def test_competing_modes():
    losses = losses_of(equipment({"scale": 5, "shape": 2, "cost": 10_000}, {"rate": 0.1, "cost": 1000}, years=3))
    assert [part.comes_first for part in losses.components()] == close([0.249972, 0.233177], 1e-5)
    assert losses.values["potential_loss"] == close(2732.89, 1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_first_failures_agree_with_quadrature(seed):
    random = np.random.default_rng(seed)
    shapes, scales = np.exp(random.uniform(-1, 2.5, 3)), np.exp(random.uniform(-3, 4, 3))
    study = equipment(*({"scale": b, "shape": a, "cost": 1} for a, b in zip(shapes, scales, strict=True)), years=2)

    def density(log_time, k):
        hazards = (math.exp(log_time) / scales) ** shapes
        return shapes[k] * hazards[k] * math.exp(-hazards.sum())

    points = np.linspace(-6, 0.6, 30)
    expected = [
        integrate.quad(density, -90, math.log(2), (k,), points=points, limit=300, epsabs=0)[0] for k in range(3)
    ]
    assert [part.comes_first for part in losses_of(study).components()] == close(expected, 1e-6)


def test_random_costs_agree_with_a_simulation_of_each_failure():
    study = equipment(
        {"rate": 1.5, "cost": 1000, "scatter": 1.2, "downtime": 10, "production": 50, "mobilisation": 500},
        {"scale": 2, "shape": 1.5, "cost": 7777.777},
        years=3,
    )
    random, years = np.random.default_rng(1), 400_000
    counts, sigma = random.poisson(4.5, years), math.sqrt(math.log(1 + 1.2**2))
    costs = 2000 * random.lognormal(-(sigma**2) / 2, sigma, counts.sum())
    totals = np.bincount(np.repeat(np.arange(years), counts), costs, years) + 7777.777 * random.poisson(1.5**1.5, years)
    total, quantile = losses_of(study).total, np.quantile(totals, 0.95)
    assert (total.mean, total.sd) == close((totals.mean(), totals.std()), 1e-2)
    assert total.tail(0.95) == close((quantile, totals[totals > quantile].mean()), 1e-2)
    assert total.exceeds(30_000) == close(np.mean(totals > 30_000), 1e-2)


def test_a_rare_large_loss_does_not_blur_the_small_ones():
    total = losses_of(equipment({"rate": 20, "cost": 3}, {"rate": 1e-9, "cost": 1e12})).total
    assert total.tail(0.95)[0] == 3 * stats.poisson.ppf(0.95, 20)
    assert total.exceeds(1e11) == close(1e-9, 1e-3)


def test_conditions_multiply_and_availability():
    study = equipment({"rate": 2, "cost": 100, "downtime": 10, "production": 5}, {"rate": 1, "cost": 7})
    cold = named(study, Condition, "cold", spares=["c1"])
    study = add_member(study, study.models[0], "conditions", cold, active=1, hazard=3, downtime=2, cost=1.5)
    found = evaluate(study)
    assert found["m/expected_loss"] == close(6 * (100 + 5 * 20) * 1.5 + 7)
    assert (found["m/mtbf"], found["m/availability"]) == close((8760 / 7, 8760 / (8760 + 120)))
    assert evaluate(study, values={"cold_active": 0})["m/expected_loss"] == close(307)
    assert with_currency(study, "NOK").parameter("c0_production").unit == "NOK per hour"
    assert delete(study, study.models[0]) == Study()


def test_ignorance_is_a_band_around_chance():
    sample = losses_of(load("arctic_systems")).total_exceedance()
    middle = np.argmin(abs(sample.best - 0.5))
    assert sample.band[0][middle] < 0.45 < 0.55 < sample.band[1][middle]
    assert losses_of(equipment({"rate": 1, "cost": 1})).total_exceedance().band is None


def test_a_component_without_a_hazard_is_named():
    with pytest.raises(BowknotError, match=r'"c0".*does not say how often'):
        evaluate(equipment({"cost": 1}))


@pytest.mark.parametrize("small", [{"cost": 10}, {"cost": 300, "scatter": 0.5}])
def test_a_limit_right_on_a_fixed_cost(small):
    total = losses_of(equipment({"rate": 0.1, "cost": 1e6}, {"rate": 0.01, **small})).total
    assert total.exceeds(1e6) == close(stats.poisson.sf(1, 0.1) + stats.poisson.pmf(1, 0.1) * -math.expm1(-0.01))


@pytest.mark.parametrize("failures", [500, 50_000, 300_000])
def test_very_many_failures(failures):
    total, count = losses_of(equipment({"rate": failures, "cost": 10})).total, stats.poisson(failures)
    assert total.tail(0.95)[0] == 10 * count.ppf(0.95)
    assert total.exceeds(10 * count.ppf(0.95)) == close(count.sf(count.ppf(0.95)), 1e-6)
    scattered = losses_of(equipment({"rate": failures, "cost": 10, "scatter": 0.5})).total
    assert (scattered.tail(0.95)[0] - scattered.mean) / scattered.sd == close(1.645, 2e-2)

import random

import numpy as np
import pytest

import engine
from engine import load
from engine.analysis.losses import Losses
from engine.decisions.decision import Decision
from engine.decisions.replacement import replacements
from engine.edits.elements import put, with_values
from engine.edits.money import with_money_value
from engine.models.compiled import CompiledStudy
from engine.models.renewal import Life, Service
from engine.study.parameters import Parameter
from tests.support import close, gate, tree

pytestmark = pytest.mark.filterwarnings("ignore")
PUMPS = load("pump_renewal")


def test_the_pumps():
    table = engine.decide(PUMPS)
    expected = {"run_to_failure": 221_536, "replace_now": 202_624, "replace_later": 220_930, "spare": 122_768}
    assert dict(table["total"]) == close(expected, 2e-4)
    assert table.attrs["replacement"]["pump_1"]["age"] == close(13.5568, 1e-5)
    losses = Losses(CompiledStudy(PUMPS), "pumps")
    assert [part.rate for part in losses.components()] == close([0.12048, 0.056941, 0.007596], 1e-4)
    assert losses.values["expected_loss"] == close(14_801, 1e-4)


def plan_for(**values):
    return replacements(
        CompiledStudy(with_values(PUMPS, {f"pump_1_{name}": v for name, v in values.items()})), "pumps"
    )[0].undiscounted


def test_the_best_age():
    plan = plan_for()
    assert (plan.cost_at(np.array(plan.best_age)), plan.cost_without) == close((3445.98, 4479.39), 1e-5)
    plan = plan_for(shape=2.5, scale=1000, replacement_cost=1, cost=5)
    assert (plan.best_age, plan.cost_at(np.array(plan.best_age))) == close((493.047, 0.00346204), 1e-5)
    assert plan_for(shape=1).best_age is None and plan_for(replacement_cost=80_000).best_age is None


def lived(rng, scale, shape, age, renews, limit, replaced_after, years, lives=100_000):
    """Each life's failures and planned replacements, one event at a time."""
    now, ages = np.zeros(lives), np.full(lives, float(age))
    failures, planned, waiting = np.zeros(lives), np.zeros(lives), np.full(lives, replaced_after or np.inf)
    while (now < years).any():
        to_failure = scale * ((ages / scale) ** shape + rng.exponential(size=lives)) ** (1 / shape) - ages
        to_limit, to_date = np.maximum((limit or np.inf) - ages, 0), waiting - now
        step = np.minimum(to_failure, np.minimum(to_limit, to_date))
        now, fails = now + step, step == to_failure
        failures += fails & (now < years)
        planned += ~fails & (now < years)
        waiting = np.where(step == to_date, np.inf, waiting)
        ages = np.where(fails & (not renews), ages + step, 0)
    return failures, planned


@pytest.mark.parametrize("seed", range(16))
def test_against_a_simulation(seed):
    rng = random.Random(seed)
    scale, shape, renews = rng.uniform(2, 15), rng.choice([0.6, 1.3, 2, 3.5, 7]), seed % 4 > 0
    age, years = rng.choice([0, 0.5, 1.3]) * scale, rng.uniform(5, 30) if renews else scale / 2
    limit, after = rng.choice([None, 0.7 * scale]), rng.choice([None, 0.4 * years])
    life = Life(np.array([scale**-shape]), np.array([shape]), np.array([age]), limit)
    service = Service(life, renews, replaced_after=(after,) if after else ())
    failures, planned = lived(np.random.default_rng(seed), scale, shape, age, renews, limit, after, years)
    with np.errstate(all="ignore"):
        found = service.failures(np.array([[years]]))[0, 0], service.replacements(np.array([[years]]))[0, 0]
        counts = service.counts(years)
    for ours, simulated in zip(found, (failures, planned), strict=True):
        assert abs(ours - simulated.mean()) <= 4 * simulated.std() / len(simulated) ** 0.5 + 1e-3 * ours
    if renews:
        likeliest = int(np.argmax(counts))
        assert counts[likeliest] == close(np.mean(failures == likeliest), 3e-2)


def test_the_loss_distribution_follows_the_convention():
    total = Losses(CompiledStudy(with_values(PUMPS, {"pumps_horizon": 25})), "pumps").total
    rng = np.random.default_rng(0)
    losses = 80_000 * sum(lived(rng, 20, 3, age, True, None, None, 25)[0] for age in (18, 12, 4))
    assert (total.mean, total.sd) == close((losses.mean(), losses.std()), 1e-2)
    assert total.exceeds(400_000) == close(np.mean(losses > 400_000), 4e-2)
    assert total.tail(0.9)[0] == np.quantile(losses, 0.9)


def test_the_first_failure_starts_from_the_present_ages():
    values = engine.evaluate(PUMPS)
    hazard = sum(((age + 1) ** 3 - age**3) / 20**3 for age in (18, 12, 4))
    assert values["pumps/potential_loss"] == close(80_000 * -np.expm1(-hazard))


def test_ageing_reaches_a_linked_model_year_by_year():
    linked = tree({"b": 0.5}, gate("g", "and", "a", "b"), frequencies={"a": 1})
    study = put(PUMPS, *linked.elements(), Parameter(id="a", measure="pumps/failure_rate"))
    assert Decision(with_money_value(study, "top", 160_000)).baseline.best.total == close(2 * 221_536, 2e-4)


def test_many_samples_at_once_match_each_alone():
    function = CompiledStudy(with_values(PUMPS, {"pumps_horizon": 30})).function("pumps/failure_rate")
    scales, shapes = [0.5, 5, 5, 40], [1.5, 0.8, 0.8, 6]
    together = function({"pump_1_scale": scales, "pump_1_shape": shapes})
    alone = [function({"pump_1_scale": a, "pump_1_shape": b})[0] for a, b in zip(scales, shapes, strict=True)]
    assert list(together) == close(alone, 1e-3)

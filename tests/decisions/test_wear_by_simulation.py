"""What is left of components, beside an account that follows every age month by month, on seeded random studies."""

import json
from functools import cache
from itertools import combinations
from random import Random

import numpy as np
import pytest

from engine import decide
from engine.formats.study_json import FORMAT_VERSION, read_study
from tests.support import close

pytestmark = pytest.mark.filterwarnings("ignore")
STEPS, YEARS, OLDEST = 12, 900, 120
PARTS = ("pump", "pipe")


def random_case(seed):
    """A pump that is replaced when it fails, and a pipe that is patched in every other study."""
    random = Random(seed)
    rate, numbers = random.choice([0.035, 0.05, 0.08]), {}
    for part in PARTS:
        numbers |= {f"{part} scale": random.uniform(15, 35), f"{part} shape": random.uniform(1.5, 3.5)}
        numbers |= {f"{part} age": random.randint(3, 20), f"{part} repair": random.uniform(8e4, 3e5)}
        numbers[f"{part} price"] = random.uniform(2e4, 5e4)
    costs = [f"{part} {cost}" for part in PARTS for cost in ("repair", "price")]
    growth = {name: random.choice([0, 0.01, rate - 0.02, rate - 0.01]) for name in costs}
    measures = {
        "now": {"part": "pipe", "after": 0},
        "later": {"part": "pump", "after": random.choice([4, 9, 18])},
        "rule": {"part": "pump", "age": random.randint(10, 22)},
        "spare": {"part": random.choice(PARTS), "factor": random.uniform(0.5, 0.9)},
    }
    for measure in measures.values():
        measure["capital"] = random.uniform(5e3, 3e4)
    return numbers, growth, measures, {"pipe"} if seed % 2 else set(), random.choice([6, 15, 30]), rate


def as_a_study(numbers, growth, measures, patched, years, rate):
    def alternative(name, measure):
        fields = {"id": name, "capital_cost": measure["capital"], "capital_is_extra": True}
        if "factor" in measure:
            return fields | {"overrides": [{"parameter": f"{measure['part']} repair", "factor": measure["factor"]}]}
        when = {key: measure[key] for key in ("after", "age") if key in measure}
        return fields | {"renewals": [{"component": measure["part"], **when}]}

    def component(part):
        fields = {"id": part, "on_failure": "patch" if part in patched else "replace"}
        fields |= {field: f"{part} {field}" for field in ("scale", "shape", "age")}
        return fields | {"cost": f"{part} repair", "replacement_cost": f"{part} price"}

    parameters = [
        {"id": name, "value": value, "growth": f"{name} g" if growth.get(name) else None}
        for name, value in (numbers | {"1": 1}).items()
    ]
    document = {
        "format_version": FORMAT_VERSION,
        "parameters": [*parameters, *({"id": f"{name} g", "value": g} for name, g in growth.items() if g)],
        "components": [component(part) for part in PARTS],
        "models": [{"id": "plant", "kind": "equipment", "components": list(PARTS), "horizon": "1"}],
        "alternatives": [alternative(*entry) for entry in measures.items()],
        "economics": {"years": years, "discount_rate": rate},
    }
    return read_study(json.dumps(document), "random")


@cache
def history(scale, shape, age, is_patched, date=None, limit=None):
    """The mean numbers of failures and of planned replacements in each year."""
    failures, planned = np.zeros((2, YEARS))
    if is_patched:
        ages = np.arange(YEARS) + (age if date is None else 0)
        planned[0] = date == 0
        return ((ages + 1) / scale) ** shape - (ages / scale) ** shape, planned
    fails = -np.expm1(-np.diff((np.arange(OLDEST * STEPS + 1) / STEPS / scale) ** shape))
    shares = np.zeros(OLDEST * STEPS)
    shares[age * STEPS] = 1
    for step in range(YEARS * STEPS):
        due = 0 if date is not None and step == date * STEPS else limit and limit * STEPS
        if due is not None:
            planned[step // STEPS] += (replaced := shares[due:].sum())
            shares[due:] = 0
            shares[0] += replaced
        failures[step // STEPS] += (failed := shares @ fails)
        shares[1:] = (shares * (1 - fails))[:-1]
        # They fail in the middle of the month, on average.
        shares[0], shares[1] = failed / 2, shares[1] + failed / 2
    return failures, planned


def by_hand(numbers, growth, measures, patched, years, rate, chosen):
    """All that the parts ever cost, less what new ones would from the horizon on. A spare helps only until then."""
    total, year = sum(measures[name]["capital"] for name in chosen), np.arange(YEARS)
    for part in PARTS:
        plan = {
            key: value for name in chosen if measures[name]["part"] == part for key, value in measures[name].items()
        }
        life = numbers[f"{part} scale"], numbers[f"{part} shape"]
        failures, planned = history(*life, numbers[f"{part} age"], part in patched, plan.get("after"), plan.get("age"))
        of_a_new_one = np.append(np.zeros(years), history(*life, 0, part in patched)[0][:-years])
        repair, price = (
            numbers[name] * ((1 + growth[name]) / (1 + rate)) ** year for name in (f"{part} repair", f"{part} price")
        )
        spared = np.where(year < years, plan.get("factor", 1), 1)
        total += (failures * spared - of_a_new_one) @ repair / (1 + rate) + planned @ price
    return total


@pytest.mark.parametrize("seed", range(8))
def test_each_alternative_and_the_best_set_within_a_budget(seed):
    numbers, growth, measures, *_ = case = random_case(seed)
    found = decide(as_a_study(*case), budget=(budget := 100_000))
    expected = {name: by_hand(*case, [name]) for name in measures} | {"baseline": by_hand(*case, [])}
    assert found["total"].to_dict() == pytest.approx(expected, abs=0.01 * expected["baseline"])

    def spend(chosen):
        dated = [(f"{measures[name]['part']} price", measures[name].get("after")) for name in chosen]
        if "rule" in chosen and numbers["pump age"] >= measures["rule"]["age"]:
            dated.append(("pump price", 0))
        prices = (numbers[price] * (1 + growth[price]) ** date for price, date in dated if date in range(case[4]))
        return sum(prices) + sum(measures[name]["capital"] for name in chosen)

    sets = [chosen for size in range(5) for chosen in combinations(measures, size) if spend(chosen) <= budget]
    portfolio, least = found.attrs["portfolio"], min(by_hand(*case, chosen) for chosen in sets)
    assert portfolio["spend"] == close(spend(portfolio["chosen"]))
    assert (portfolio["total"], by_hand(*case, portfolio["chosen"])) == pytest.approx(
        (least, least), abs=0.01 * expected["baseline"]
    )

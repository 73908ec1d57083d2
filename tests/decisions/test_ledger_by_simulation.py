"""The ledger beside an account that is kept year by year, with no code in common, on seeded random studies."""

import json
import math
from itertools import combinations
from random import Random

import numpy as np
import pytest

from engine import decide
from engine.decisions.decision import Decision
from engine.formats.study_json import FORMAT_VERSION, read_study
from tests.support import close

pytestmark = pytest.mark.filterwarnings("ignore")


def random_case(seed):
    """A threat behind a tested barrier, and a pump that is patched."""
    random = Random(seed)
    numbers = {
        "threat": random.uniform(0.05, 0.5),
        "damage": random.uniform(1e5, 1e6),
        "rate": random.uniform(1e-6, 2e-5),
        "interval": random.choice([4380, 8760, 17_520]),
        "test": random.uniform(500, 4000),
        "scale": random.uniform(15, 30),
        "shape": random.uniform(1.5, 3),
        "age": random.uniform(0, 15),
        "repair": random.uniform(2e4, 8e4),
        "price": random.uniform(1e4, 4e4),
    }
    measures = []
    for number, change in enumerate(random.sample(["threat", "damage", "interval", "repair", "renew", "overhaul"], 5)):
        name = f"m{number}"
        numbers |= {f"{name} capital": random.uniform(4e4, 9e4), f"{name} running": random.uniform(0, 2000)}
        numbers[f"{name} life"] = random.choice([7, 12.5, 40])
        measures.append(
            {"id": name, "change": change, "factor": random.uniform(0.2, 0.8), "start": random.choice([0, 0, 3, 6])}
            | {"lasts": change not in ("renew", "overhaul") and random.random() < 0.6, "extra": random.random() < 0.5}
        )
    numbers |= {"idle running": random.choice([0, 1500]), "idle capital": random.choice([0, 20_000]), "idle life": 6}
    for measure in measures:
        measure["runs"] = random.random() < 0.7
    growing = ("idle running", "threat", "damage", "test", "repair", "m0 capital", "m1 running")
    growth = {name: random.uniform(-0.01, 0.03) for name in growing if random.random() < 0.6}
    growth.pop("m0 capital" if measures[0]["change"] == "renew" else "", None)
    return numbers, growth, measures, random.choice([15, 25]), random.choice([0.0, 0.035, 0.07])


def as_a_study(numbers, growth, measures, years, rate):
    def alternative(measure):
        name, change = measure["id"], measure["change"]
        fields = {"id": name, "starts_after": measure["start"], "capital_is_extra": measure["extra"]}
        fields |= {"capital_cost": f"{name} capital", "running_cost": f"{name} running" if measure["runs"] else None}
        fields["life"] = f"{name} life" if measure["lasts"] else None
        if change == "renew":
            return fields | {"renewals": [{"component": "pump"}]}
        if change == "overhaul":
            return fields | {"overrides": [{"parameter": "age", "value": 2, "uncertainty": "replace"}]}
        return fields | {"overrides": [{"parameter": change, "factor": measure["factor"]}]}

    parameters = [
        {"id": name, "value": value, "growth": name + " g" if name in growth else None}
        for name, value in numbers.items()
    ]
    end = {"id": "e", "consequences": [{"category": "loss", "amount": "damage"}]}
    bow_tie = {"id": "b", "kind": "bow_tie", "initiator": "line", "start": {"end": "e"}, "ends": [end]}
    pump = {
        "id": "pump",
        "scale": "scale",
        "shape": "shape",
        "age": "age",
        "cost": "repair",
        "replacement_cost": "price",
    }
    nothing = {"id": "baseline", "is_baseline": True, "life": "idle life"}
    nothing |= {"capital_cost": "idle capital", "running_cost": "idle running"}
    document = {
        "format_version": FORMAT_VERSION,
        "parameters": [
            *parameters,
            *({"id": f"{name} g", "value": g} for name, g in growth.items()),
            {"id": "1", "value": 1},
        ],
        "events": [
            {"id": "threat", "law": {"kind": "frequency", "frequency": "threat"}},
            {"id": "relay", "law": {"kind": "tested", "rate": "rate", "interval": "interval", "cost": "test"}},
        ],
        "gates": [{"id": "line", "kind": "and", "inputs": ["threat", "relay"], "threat": "threat"}],
        "components": [pump],
        "models": [
            bow_tie | {"categories": [{"id": "loss", "unit": "$"}]},
            {"id": "q", "kind": "equipment", "components": ["pump"], "horizon": "1"},
        ],
        "alternatives": [*map(alternative, measures), nothing],
        "economics": {"years": years, "discount_rate": rate, "counts_wear": False},
    }
    return read_study(json.dumps(document), "random")


def by_hand(numbers, growth, chosen, years, rate):
    total, age, values_left = 0, numbers["age"], []
    for year in range(years):
        now = {name: value * (1 + growth.get(name, 0)) ** year for name, value in numbers.items()}
        at_start = at_end = 0
        started = [measure for measure in chosen if measure["start"] <= year]
        running = [now[f"{measure['id']} running"] for measure in started if measure["runs"]]
        at_end += max(now["idle running"] + sum(cost - now["idle running"] for cost in running), 0)
        bought = 0
        for measure in sorted(chosen, key=lambda measure: measure["change"] == "renew"):
            name, change = measure["id"], measure["change"]
            if year < measure["start"]:
                continue
            if change in now:
                now[change] *= measure["factor"]
            elif year == measure["start"]:
                age = 2 if change == "overhaul" else 0
                at_start += now["price"] * (change == "renew" and measure["extra"])
            life = numbers[f"{name} life"] if measure["lasts"] else 1000
            for when in (when for when in np.arange(measure["start"], years, life) if math.floor(when) == year):
                is_covering = change == "renew" and not measure["extra"]
                bought += now[f"{name} capital"] - is_covering * now["price"]
                at_start += is_covering * now["price"]
                if measure["lasts"] and when + life > years:
                    values_left.append(now[f"{name} capital"] * (when + life - years) / life)
        usual = now["idle capital"] * (year % 6 == 0)
        at_start += max(bought + usual * (1 - len(started)), 0)
        exposure = now["rate"] * now["interval"]
        at_end += now["threat"] * (1 + math.expm1(-exposure) / exposure) * now["damage"]
        at_end += now["test"] * 8760 / now["interval"]
        at_end += now["repair"] * (((age + 1) / now["scale"]) ** now["shape"] - (age / now["scale"]) ** now["shape"])
        total, age = total + at_start / (1 + rate) ** year + at_end / (1 + rate) ** (year + 1), age + 1
    left = sum(values_left) + numbers["idle capital"] * (-years % 6) / 6 * (1 - len(chosen))
    return total - max(left, 0) / (1 + rate) ** years


@pytest.mark.parametrize("seed", range(16))
def test_each_alternative_and_the_best_set_within_a_budget(seed):
    numbers, growth, measures, years, rate = case = random_case(seed)
    found = decide(as_a_study(*case), budget=(budget := 180_000))
    expected = {measure["id"]: by_hand(numbers, growth, [measure], years, rate) for measure in measures}
    assert found["total"].to_dict() == close(expected | {"baseline": by_hand(numbers, growth, [], years, rate)}, 1e-6)

    def spend(chosen):
        replacing = sum(measure["change"] == "renew" and measure["extra"] for measure in chosen)
        usual = numbers["idle capital"] * (1 - sum(not measure["start"] for measure in chosen))
        return usual + sum(numbers[f"{measure['id']} capital"] for measure in chosen) + replacing * numbers["price"]

    sets = [chosen for size in range(6) for chosen in combinations(measures, size) if spend(chosen) <= budget]
    portfolio = found.attrs["portfolio"]
    assert portfolio["total"] == close(min(by_hand(numbers, growth, chosen, years, rate) for chosen in sets), 1e-6)
    assert portfolio["proven"]


@pytest.mark.parametrize("seed", range(4))
def test_the_years_add_up_to_the_total_and_the_budget_counts_wear_as_each_alternative_does(seed):
    study = as_a_study(*random_case(seed))
    study = study.changed(economics=study.economics.changed(counts_wear=True, discount_rate=0.05))
    for appraisal in Decision(study).contenders:
        assert np.sum(appraisal.option.present_values(study.economics)) == close(appraisal.best.total)
    assert decide(study, budget=180_000).attrs["portfolio"]["proven"]

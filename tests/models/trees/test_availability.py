"""Availability, hours down and outages in the long run, against a Markov chain of all the states."""

from itertools import product
from math import prod
from random import Random

import pytest

from engine import BowknotError, decide, evaluate, importance, list_checks
from engine.edits.elements import put
from engine.edits.money import with_money_value
from engine.edits.redundancy import Redundancy, add_redundancy
from engine.formats.outline import with_outline
from engine.study.alternatives import Alternative, Override, Part
from engine.study.laws import Rate
from engine.study.schema import Study
from tests.support import close

pytestmark = pytest.mark.filterwarnings("ignore")


@pytest.mark.parametrize("seed", range(12))
def test_k_of_n_with_and_without_standby(seed):
    random = Random(seed)
    installed = random.randint(1, 4)
    pattern = Redundancy(
        "Pump",
        installed,
        random.randint(1, installed),
        random.uniform(200, 9000),
        random.uniform(5, 150),
        random.choice([None, 0.05]),
    )
    rate, down = (
        1 / pattern.time_between_failures,
        pattern.repair_time / (pattern.repair_time + pattern.time_between_failures),
    )
    no_start = [pattern.fails_to_start or 0 if at >= pattern.needed else 0 for at in range(installed)]
    share = outages = 0
    for failed, stuck in product(product((0, 1), repeat=installed), repeat=2):
        chance = prod(
            (down if f else 1 - down) * (p if s else 1 - p) for f, s, p in zip(failed, stuck, no_start, strict=True)
        )
        running = sum(not (f or s) for f, s in zip(failed, stuck, strict=True))
        share += chance * (running < pattern.needed)
        outages += chance * (running == pattern.needed) * running * rate * 8760
    found = evaluate(add_redundancy(Study(mission_time=24), "Down", pattern))
    assert [found[f"down/{key}"] for key in ("availability", "downtime", "outages")] == close(
        [1 - share, 8760 * share, outages]
    )


def test_a_pattern_that_cannot_be_is_refused():
    with pytest.raises(BowknotError, match="3 of 2 cannot be"):
        add_redundancy(Study(), "Down", Redundancy("Pump", 2, 3, 1000, 10))


def test_a_typed_repair_time_makes_a_tree_about_availability_in_analyses_and_budgets():
    lines = [f" {name} = MTBF 2 years, repair 3 days" for name in "ABC"]
    study, down = with_outline(Study(), "\n".join(["Down = AND", *lines])), 72 / (72 + 17_520)
    assert evaluate(study)["down/downtime"] == close(8760 * down**3)
    assert importance(study, "down/downtime")["birnbaum"]["a"] == close(8760 * down**2)
    study = with_money_value(with_money_value(study, "down/downtime", 4000), "down/outages", 50_000)
    quicker = Override(parameter=study.event("a").law.repair_time, factor=0.1)
    study = put(
        study,
        Alternative(id="third", parts=[Part(node="c")], capital_cost=9000),
        Alternative(id="quick", overrides=[quicker], capital_cost=9000),
    )
    found = decide(study, budget=9000)
    yearly = 4000 * 8760 * down**2 + 50_000 * 2 * 0.5 * (1 - down) * down
    assert found["total"]["baseline"] == close(yearly * (1 - 1.04**-20) / 0.04)
    assert (found.attrs["portfolio"]["chosen"], found.attrs["portfolio"]["proven"], list_checks(study)) == (
        ["third"],
        True,
        [],
    )
    instant = with_outline(Study(), "Down = OR\n A = 1/yr, repair 1 day\n B = MTBF 2 years")
    assert "last no time" in list_checks(instant)[0]["question"]
    unrepaired = put(study, study.event("b").changed(law=Rate(rate=study.event("b").law.rate)))
    assert "never repaired" in list_checks(unrepaired)[0]["question"]

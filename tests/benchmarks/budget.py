"""The best set of measures for two samples, beside building a model for each set. Costs are illustrative."""

import random
from functools import partial
from itertools import combinations

from engine import load
from engine.analysis.monte_carlo import Plan
from engine.decisions.budget.portfolio import Portfolio
from engine.decisions.decision import Decision
from engine.decisions.ledger import TOTAL
from engine.decisions.options import Option
from engine.edits.elements import put
from engine.edits.lines import add_fork, add_preventive, new_barrier
from engine.edits.money import with_money_value
from engine.edits.trees import develop, new_event
from engine.logic.diagrams import _searches
from engine.models.compiled import CompiledStudy, _adoptions
from engine.render.text.verdict import funding, other_sets
from engine.sampling.kept_draws import forget
from engine.study.alternatives import Alternative, Override
from engine.study.lines import lines_of
from tests.benchmarks.timing import best_of
from tests.decisions.plants import KINDS, Plant
from tests.support import add_event, made_tested, within


def with_measures(count):
    """All act on the one bow-tie, so every measure interacts with every other. The budget is a third of their cost."""
    rng, study = random.Random(count), with_money_value(load("transformer_oil_spill"), "oil_spill", 30_000)
    inputs = [one.id for one in CompiledStudy(study).function("oil_spill").parameters if one.family()]
    measures = [
        Alternative(
            id=f"measure_{n}",
            capital_cost=rng.randrange(5, 60) * 1000.0,
            overrides=[Override(parameter=inputs[n % len(inputs)], factor=rng.uniform(0.6, 0.95))],
        )
        for n in range(count)
    ]
    return study.changed(alternatives=measures), sum(one.capital_cost for one in measures) / 3


def with_parts(count, tested=False):
    """Barriers for the tank sample, before and after its top event. Some are whole trees, and some share a sensor."""
    rng, study = random.Random(count), load("tank_overfill")
    study = study.under(None)
    study = with_money_value(study, "fatalities", 3e9)
    for n in range(count):
        name = f"Measure {chr(65 + n) * 3}" + " on LT-9" * (n % 5 == 0)
        study = put(study, Alternative(id=f"measure_{n}", capital_cost=rng.randrange(5, 60) * 2.0))
        study = within(study, f"measure_{n}", partial(_with_barrier, name=name, n=n, rng=rng, tested=tested))
    return study, sum(one.capital_cost for one in study.alternatives) / 3


def _with_barrier(study, name, n, rng, tested):
    event, parameter = new_event(study, f"{name} fails", rng.uniform(0.5, 0.9))
    model = study.models[0]
    if n % 3:
        study = add_preventive(study, model, rng.choice(lines_of(study, model)), event.id, event, parameter)
    else:
        study = add_fork(study, model, None, new_barrier(model, name, event.id), event, parameter)
    if tested:
        return made_tested(study, event.id, rng.uniform(2e-4, 4e-4), rng.choice([4380, 8760]))
    if n % 4 == 0:
        study = develop(study, event)
        study = add_event(study, study.node(event.id), f"No power for {n}", 0.05)
    return study


def brute_force(study, budget):
    basis, measures = Decision(study).basis, study.alternatives
    sets = (chosen for size in range(len(measures) + 1) for chosen in combinations(measures, size))
    return min(Option(basis, one).best[TOTAL] for one in sets if sum(each.capital_cost for each in one) <= budget)


def as_the_page_shows_it(study, budget):
    portfolio = Portfolio(Decision(study, Plan(method="latin_hypercube")), budget)
    return funding(portfolio), other_sets(portfolio), portfolio.shares


def afresh():
    forget()
    _adoptions.clear()
    _searches.clear()


def report(label, study, budget, with_peer=False):
    portfolio = Portfolio(Decision(study), budget)
    ours = best_of(3, lambda: Portfolio(Decision(study), budget).chosen, afresh)
    how = "proven" if portfolio.proven else "searched"
    print(f"{len(study.alternatives)} {label}, {how}: {ours}; total {portfolio.chosen.total:,.2f}")
    if with_peer:
        totals = []
        theirs = best_of(1, lambda: totals.append(brute_force(study, budget)))
        ratio = theirs.processor / ours.processor
        print(f"  A model for each affordable set: {theirs}, {ratio:.0f} times as long; total {totals[0]:,.2f}")
    else:
        whole = best_of(2, lambda: as_the_page_shows_it(study, budget), afresh)
        print(f"  With trials, the frontier and the shares: {whole}")


if __name__ == "__main__":
    report("factors", *with_measures(14), with_peer=True)
    report("factors", *with_measures(20))
    report("factors", *with_measures(100))
    report("barriers", *with_parts(14), with_peer=True)
    report("barriers", *with_parts(20))
    report("tested barriers", *with_parts(20, tested=True))
    report("measures of every kind", Plant(1, ranges=True).with_measures([*KINDS, *KINDS][:20]), 100_000)

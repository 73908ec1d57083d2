"""The best set of measures for the transformer sample, beside building a model for each set. Costs are illustrative."""

import random
from itertools import combinations

from engine import load
from engine.analysis.monte_carlo import Plan
from engine.decisions.costs import TOTAL
from engine.decisions.decision import Decision
from engine.decisions.options import Option
from engine.decisions.portfolio import Portfolio
from engine.edits.money import with_money_value
from engine.models.compiled import CompiledStudy
from engine.render.text.verdict import portfolio_sentence
from engine.study.alternatives import Alternative, Override
from tests.benchmarks.timing import best_of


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


def brute_force(study, budget):
    basis, measures = Decision(study).basis, study.alternatives
    sets = (chosen for size in range(len(measures) + 1) for chosen in combinations(measures, size))
    return min(Option(basis, one).best[TOTAL] for one in sets if sum(each.capital_cost for each in one) <= budget)


def as_the_page_shows_it(study, budget):
    portfolio = Portfolio(Decision(study, Plan(method="latin_hypercube")), budget)
    return portfolio_sentence(portfolio), portfolio.shares


def report(count, with_peer=False):
    study, budget = with_measures(count)
    portfolio = Portfolio(Decision(study), budget)
    ours = best_of(3, lambda: Portfolio(Decision(study), budget).chosen)
    print(
        f"{count} measures, {'proven' if portfolio.proven else 'searched'}: {ours}; total {portfolio.chosen.total:,.2f}"
    )
    if with_peer:
        totals = []
        theirs = best_of(1, lambda: totals.append(brute_force(study, budget)))
        ratio = theirs.processor / ours.processor
        print(f"  A model for each affordable set: {theirs}, {ratio:.0f} times as long; total {totals[0]:,.2f}")
    else:
        print(f"  With trials, the frontier and the shares: {best_of(2, lambda: as_the_page_shows_it(study, budget))}")


if __name__ == "__main__":
    report(14, with_peer=True)
    report(20)
    report(100)

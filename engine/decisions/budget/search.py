"""Good sets of measures, where there are too many to try them all."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ...models.impossible import Flags
from ...models.progress import OutOfTime, within_seconds
from .menu import Menu, fits
from .set_function import Sets

_FEW_BUILT, _FRONTIER_BUDGETS, _MOST_ROUNDS = 8, 6, 30
_SECONDS_FOR_THE_FRONTIER = 15


def neighbours(menu: Menu, current: Flags, budget: float) -> Sets:
    """Those within the budget that have one measure added or dropped, or one exchanged for another."""
    changes = flips = np.eye(len(current), dtype=bool)
    if menu.costs.most_built <= _FEW_BUILT and current.any():
        exchanges = flips[:, current, None] | flips[:, None, ~current]
        changes = np.hstack([flips, exchanges.reshape(len(current), -1)])
    return _within(menu, np.hstack([current[:, None], current[:, None] ^ changes]), budget)


def _within(menu: Menu, sets: Sets, budget: float) -> Sets:
    return sets[:, menu.allowed(sets) & fits(menu.spend(sets), budget)]


def _knapsack(menu: Menu, current: Flags, budget: float) -> Flags:
    """The best set if each measure did just what it does beside the current ones."""
    from scipy.optimize import LinearConstraint, milp

    count = len(current)
    flips = np.eye(count, dtype=bool)
    others = np.repeat(current[:, None], count, axis=1) & ~flips
    apart = np.zeros((len(menu.clashes), count))
    for row, (first, second) in enumerate(menu.clashes):
        others[first, second] = others[second, first] = False
        apart[row, [first, second]] = 1
    with np.errstate(invalid="ignore"):
        effects = np.subtract(*np.split(menu.at_means(np.hstack([others | flips, others])), 2))
    limits = LinearConstraint(np.vstack([menu.prices, apart]), ub=[budget - menu.least_spend, *[1] * len(apart)])
    costs = np.where(np.isfinite(effects), effects, 1)
    found = milp(costs, constraints=limits, integrality=1, bounds=(0, 1), options={"node_limit": 2000})
    return current if found.x is None else found.x > 0.5


def _descents(menu: Menu, budget: float) -> Iterator[Flags]:
    """The sets on the way down from nothing, and from a first guess."""
    nothing = np.zeros(len(menu.measures), bool)
    for current in (nothing, _knapsack(menu, nothing, budget)):
        for _ in range(_MOST_ROUNDS):
            yield current
            guess = _within(menu, _knapsack(menu, current, budget)[:, None], budget)
            sets = np.hstack([neighbours(menu, current, budget), guess])
            if not sets.size or np.array_equal(best := sets[:, np.argmin(menu.at_means(sets))], current):
                break
            current = best


def searched(menu: Menu, budget: float) -> Sets:
    """For this budget, and for enough others to draw a frontier, as far as those are quick."""
    most, found = menu.least_spend + menu.prices.sum(), list(_descents(menu, budget))
    with suppress(OutOfTime), within_seconds(_SECONDS_FOR_THE_FRONTIER):
        for limit in (1.25 * budget, *np.linspace(0, most, _FRONTIER_BUDGETS + 1)[1:]):
            found += _descents(menu, limit)
    return np.unique(np.column_stack(found), axis=1)

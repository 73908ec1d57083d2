"""The best set of measures within a budget."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..analysis.monte_carlo import simulate
from ..models.progress import OutOfTime, within_seconds
from ..study.adopting import clash_between
from ..study.alternatives import Alternative
from ..study.equipment import Component
from ..study.errors import BowknotError
from ..study.laws import Array
from ..study.records import Amount
from ..study.schema import Study
from .costs import TOTAL, CostFunction, Years
from .decision import Decision
from .set_function import BEST, FIRST_DRAW, MEAN, Sets
from .sets import SetCosts

MOST_PROVEN, TRIALS = 20, 500
PATIENCE = 15
"""Seconds."""
_FEW_BUILT, _MOST_EVALUATIONS = 8, 600_000
_RUNNERS_UP, _CHECKED, _FRONTIER_BUDGETS, _MOST_ROUNDS = 40, 8, 6, 30
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Choice:
    measures: tuple[Alternative, ...]
    spend: float
    total: float


class _Tried(NamedTuple):
    sets: Sets
    totals: Array
    spent: Array


def _purchases(study: Study, alternative: Alternative) -> Iterator[Amount]:
    """Its capital, and the replacements that it plans for a given year or that are due."""
    yield alternative.capital_cost
    for renewal in alternative.renewals:
        component = study.find(Component, renewal.component)
        if renewal.age is None or (study.amount(component.age) or 0) >= renewal.age:
            yield component.replacement_cost


def capital_of(study: Study, alternative: Alternative) -> float:
    """At the best estimates and undiscounted."""
    return sum(study.amount(held) or 0 for held in _purchases(study, alternative))


class Portfolio:
    """Its totals follow expected values where the decision has trials."""

    def __init__(self, decision: Decision, budget: float, patient: bool = False) -> None:
        """Unless `patient`, it settles for a search where trying every set takes too long."""
        if decision.risk:
            raise BowknotError("Budget", "nothing has a money value to set against it", "Give a consequence one.")
        self.decision, self.budget, study = decision, budget, decision.study
        self.measures = [one.alternative for one in decision.contenders[1:] if not one.alternative.members]
        self._spends = np.array([capital_of(study, one) for one in self.measures])
        self._own_spend = capital_of(study, decision.baseline.alternative)
        if self._own_spend > budget:
            raise BowknotError("Budget", f'it does not cover "{decision.baseline.alternative.title}"', "Raise it.")
        pairs = combinations(enumerate(self.measures), 2)
        self._clashes = [(a, b) for (a, first), (b, second) in pairs if clash_between(study, first, second)]
        self._trials = TRIALS if decision.trials is not None else 0
        self._point = MEAN if self._trials else BEST
        seed = decision.plan.seed if decision.plan else 0
        self._costs = SetCosts(decision.basis, self.measures, self._clashes, self._trials, seed)
        self._solve(patient)
        while self._costs.hold_to_models_built(self._leading[:, :_CHECKED]):
            self._solve(patient)

    def _solve(self, patient: bool) -> None:
        tried = self._try_all(within_budget=True, seconds=math.inf if patient else PATIENCE)
        self.proven = tried is not None
        """Whether every set within the budget was tried."""
        self._tried = tried or self._searched()
        self._leading = self._by_expected_total()
        self._best = self._leading[:, 0]

    @property
    def gave_up(self) -> bool:
        """Whether more patience would prove the best set."""
        return not self.proven and len(self.measures) <= MOST_PROVEN

    def _try_all(self, within_budget: bool, seconds: float) -> _Tried | None:
        """Every set within the budget, or every one beyond it. None if they are too many, or take too long."""
        if (count := len(self.measures)) <= MOST_PROVEN:
            codes = np.arange(1 << count, dtype=np.int32)
            sets = np.array([codes & (1 << at) != 0 for at in range(count)], bool).reshape(count, len(codes))
            wanted = self._allowed(sets) & (self._fits(self._spend(sets), self.budget) == within_budget)
            with suppress(OutOfTime), within_seconds(seconds):
                return self._try(sets.compress(wanted, axis=1))
        return None

    def _try(self, sets: Sets) -> _Tried:
        return _Tried(sets, self._total(sets, self._point) if sets.shape[1] else np.empty(0), self._spend(sets))

    def _searched(self) -> _Tried:
        most = self._spend(np.ones((len(self.measures), 1), bool))[0]
        budgets = [self.budget, 1.25 * self.budget, *np.linspace(0, most, _FRONTIER_BUDGETS + 1)[1:]]
        return self._try(np.unique(np.hstack([one for budget in budgets for one in self._search(budget)]), axis=1))

    def _allowed(self, sets: Sets) -> Sets:
        allowed = np.ones(sets.shape[1], bool)
        for first, second in self._clashes:
            allowed &= ~(sets[first] & sets[second])
        return allowed

    def _spend(self, sets: Sets) -> Array:
        """Where doing nothing has to be bought, a measure's costs take the place of its costs."""
        spent = np.full(sets.shape[1], self._own_spend, float)
        for spend, on in zip(self._spends, sets, strict=True):
            spent += (spend - self._own_spend) * on
        return spent

    def _in_trials(self, sets: Sets, trials: Sequence[int]) -> Array:
        """[set, trial]"""
        numbers = np.array(trials)
        own = self._costs.outlay(self.decision.baseline.alternative, numbers)
        return self._costs.totals(sets, numbers) + (own * (1 - sets.sum(axis=0))[:, None] if own.any() else 0)

    def _total(self, sets: Sets, trial: int) -> Array:
        return self._in_trials(sets, [trial])[:, 0]

    def _by_trial(self, sets: Sets) -> Array:
        return self._in_trials(sets, range(FIRST_DRAW, FIRST_DRAW + self._trials))

    def _fits(self, spent: Array, budget: float) -> Sets:
        return spent <= budget * (1 + _ROUNDING)

    def _neighbours(self, current: Sets) -> Sets:
        """With one measure added or dropped, or one exchanged for another."""
        flips = np.eye(len(current), dtype=bool)
        exchanges = flips[:, current, None] | flips[:, None, ~current]
        changes = (
            np.hstack([flips, exchanges.reshape(len(current), -1)]) if self._costs.most_built <= _FEW_BUILT else flips
        )
        return np.hstack([current[:, None], current[:, None] ^ changes])

    def _knapsack(self, current: Sets, budget: float) -> Sets:
        """The best set if each measure did just what it does beside the current ones."""
        from scipy.optimize import LinearConstraint, milp

        count = len(current)
        flips = np.eye(count, dtype=bool)
        others = np.repeat(current[:, None], count, axis=1) & ~flips
        apart = np.zeros((len(self._clashes), count))
        for row, (first, second) in enumerate(self._clashes):
            others[first, second] = others[second, first] = False
            apart[row, [first, second]] = 1
        with np.errstate(invalid="ignore"):
            effects = self._total(others | flips, self._point) - self._total(others, self._point)
        limits = LinearConstraint(
            np.vstack([self._spends - self._own_spend, apart]), ub=[budget - self._own_spend, *[1] * len(apart)]
        )
        costs = np.where(np.isfinite(effects), effects, 1)
        found = milp(costs, constraints=limits, integrality=1, bounds=(0, 1), options={"node_limit": 2000})
        return current if found.x is None else found.x > 0.5

    def _search(self, budget: float) -> Iterator[Sets]:
        """The sets on the way down from nothing, and from a first guess."""
        nothing = np.zeros(len(self.measures), bool)
        for current in (nothing, self._knapsack(nothing, budget)):
            for _ in range(_MOST_ROUNDS):
                yield current[:, None]
                sets = np.column_stack([self._neighbours(current), self._knapsack(current, budget)])
                sets = sets[:, self._allowed(sets) & self._fits(self._spend(sets), budget)]
                if not sets.size or np.array_equal(best := sets[:, np.argmin(self._total(sets, self._point))], current):
                    break
                current = best

    @property
    def _candidates(self) -> Sets:
        return self._fits(self._tried.spent, self.budget) & np.isfinite(self._tried.totals)

    def _affordable(self, most: int) -> Sets:
        """The best first. Of equal ones, the cheapest."""
        (sets, totals, spent), fits = self._tried, np.flatnonzero(self._candidates)
        if len(fits) > most:
            fits = fits[totals[fits] <= np.partition(totals[fits], most)[most]]
        return sets[:, fits[np.lexsort((spent[fits], totals[fits]))[:most]]]

    def _by_expected_total(self) -> Sets:
        """The leading sets. A model that is not linear in its inputs can rank them otherwise than their means do."""
        leading = self._affordable(_RUNNERS_UP)
        if not self._trials:
            return leading
        possible = np.isfinite(self._total(leading, BEST))
        leading = leading[:, possible] if possible.any() else np.zeros((len(leading), 1), bool)
        return leading[:, np.argsort(self._by_trial(leading).mean(axis=1), kind="stable")]

    def _choice(self, chosen: Sets, total: float) -> Choice:
        measures = tuple(one for one, on in zip(self.measures, chosen, strict=True) if on)
        return Choice(measures, float(self._spend(chosen[:, None])[0]), float(total))

    @cached_property
    def chosen(self) -> Choice:
        """With its total at the best estimates."""
        return self._choice(self._best, self._total(self._best[:, None], BEST)[0])

    @cached_property
    def runner_up(self) -> tuple[Alternative, ...] | None:
        """The next best set within the budget, if there is another."""
        return self._choice(self._leading[:, 1], 0).measures if self._leading.shape[1] > 1 else None

    @cached_property
    def chance_of_overspending(self) -> float:
        """The share of trials in which the chosen set's capital exceeds the budget."""
        decision = self.decision
        if not (self._trials and decision.plan and self.chosen.measures):
            return 0.0
        amounts = [held for one in self.chosen.measures for held in _purchases(decision.study, one)]
        paying = [Alternative(id=f"purchase_{at}", capital_cost=held) for at, held in enumerate(amounts)]
        function = CostFunction(decision.basis.baseline, Years(0, 1), paying=paying)
        excess = simulate(function, decision.plan)[TOTAL].samples - function()
        return float(np.mean(~self._fits(self.chosen.spend + excess, self.budget)))

    @cached_property
    def saving(self) -> float:
        """Against doing nothing."""
        sets = np.column_stack([np.zeros_like(self._best), self._best])
        without, funded = self._by_trial(sets).mean(axis=1) if self._trials else self._total(sets, BEST)
        return float(without - funded)

    @cached_property
    def chosen_at_best_estimates(self) -> Choice:
        if not self._trials:
            return self.chosen
        sets = self._affordable(_MOST_EVALUATIONS // self._trials)
        totals = self._total(sets, BEST)
        if math.isclose(totals.min(), self.chosen.total, rel_tol=_ROUNDING):
            return self.chosen
        return self._choice(sets[:, np.argmin(totals)], totals.min())

    @cached_property
    def _beyond_budget(self) -> _Tried | None:
        return self._try_all(within_budget=False, seconds=PATIENCE) if self.proven else None

    @property
    def frontier_is_proven(self) -> bool:
        return self._beyond_budget is not None

    @cached_property
    def frontier(self) -> list[Choice]:
        """Each set that is better than all that cost less, from the cheapest up."""
        more = [self._beyond_budget or self._searched()] if self.proven else []
        sets, totals, spent = (np.concatenate(rows, axis=-1) for rows in zip(self._tried, *more, strict=True))
        order = np.argsort(spent)
        lowest = np.minimum.accumulate(totals[order])
        better = order[np.append(True, lowest[1:] < lowest[:-1] - _ROUNDING * np.abs(lowest[:-1]))]
        last_at_its_price = np.append(np.diff(spent[better]) > 0, True)
        return [self._choice(sets[:, at], totals[at]) for at in better[last_at_its_price]]

    @property
    def next_step(self) -> tuple[Choice, float] | None:
        """The cheapest better set beyond the budget, and how much more it saves."""
        within = [one for one in self.frontier if self._fits(np.array(one.spend), self.budget)]
        beyond = self.frontier[len(within) :]
        return (beyond[0], within[-1].total - beyond[0].total) if within and beyond else None

    @cached_property
    def shares(self) -> tuple[dict[Alternative, float], bool]:
        """How often each measure is in a trial's best set; and whether every affordable set was tried for that."""
        if not self._trials:
            return {}, True
        sets = self._affordable(_MOST_EVALUATIONS // self._trials)
        complete = self.proven and sets.shape[1] == np.count_nonzero(self._candidates)
        if not complete:
            near = self._neighbours(self._best)
            near = near[:, self._allowed(near) & self._fits(self._spend(near), self.budget)]
            room = _MOST_EVALUATIONS // (2 * self._trials)
            sets = np.hstack([sets[:, :room], near[:, :room]])
        winners = sets[:, np.argmin(self._by_trial(sets), axis=0)]
        return dict(zip(self.measures, winners.mean(axis=1).tolist(), strict=True)), bool(complete)

    @property
    def warnings(self) -> list[str]:
        found = []
        if self.gave_up:
            found.append("Trying every set of measures takes long here. This is the best that a search found.")
        elif not self.proven:
            found.append("There are too many sets of measures to try them all. This is the best that a search found.")
        if chance := self.chance_of_overspending:
            share = f"{100 * chance:.0f} %" if chance >= 0.01 else "under 1 %"
            found.append(f"The costs are uncertain: this set exceeds the budget in {share} of trials.")
        for one in (one.alternative for one in self.decision.contenders if one.alternative.members):
            if one.has_costs or not one.changed(members=()).changes_nothing:
                found.append(
                    f'The budget chooses among single measures, so what "{one.title}" adds to its members is left out.'
                )
        if self.decision.baseline.alternative.has_costs and len(self.chosen.measures) > 1:
            found.append(f'Each measure is charged what it costs beyond "{self.decision.baseline.alternative.title}".')
        return found

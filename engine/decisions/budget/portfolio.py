"""The best set of measures within a budget."""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...analysis.monte_carlo import simulate
from ...models.impossible import Flags
from ...models.progress import OutOfTime, within_seconds
from ...study.alternatives import Alternative
from ...study.errors import BowknotError
from ...study.laws import Array
from ...study.purchases import purchases
from ..costs import spending
from ..decision import Appraisal, Decision
from ..ledger import TOTAL
from .menu import ROUNDING, Menu, fits
from .search import neighbours, searched
from .set_function import Sets

MOST_PROVEN = 20
PATIENCE = 15
"""Seconds."""
_MOST_EVALUATIONS, _RUNNERS_UP, _MOST_NEIGHBOURS, _CHECKED = 600_000, 40, 200, 8
_FEW_SETS = 256
_AGREEMENT, _NOISE = 1e-4, 1e-3


@dataclass(frozen=True)
class Choice:
    measures: tuple[Alternative, ...]
    spend: float
    total: float


class Shares(NamedTuple):
    """Of the trials."""

    by_measure: dict[Alternative, float]
    """In which it is in the best set."""
    of_chosen: float
    """In which the chosen set is the best."""
    complete: bool
    """Whether every affordable set was tried for these."""


class _Tried(NamedTuple):
    sets: Sets
    totals: Array
    spent: Array


class Portfolio:
    """Its totals follow expected values where the decision has trials."""

    def __init__(self, decision: Decision, budget: float, patient: bool = False) -> None:
        """Unless `patient`, it settles for a search where trying every set takes too long."""
        if decision.risk:
            raise BowknotError("Budget", "nothing has a money value to set against it", "Give a consequence one.")
        self.decision, self.budget, self._menu = decision, budget, Menu(decision)
        if self._menu.least_spend > budget:
            raise BowknotError("Budget", f'it does not cover "{decision.baseline.alternative.title}"', "Raise it.")
        self._solve(patient)
        while self._menu.costs.hold_to_models_built(self._leading[:, :_CHECKED]):
            self._solve(patient)

    def _solve(self, patient: bool) -> None:
        tried = self._try_all(within_budget=True, seconds=math.inf if patient else PATIENCE)
        self._all_tried = tried is not None
        self._tried = tried or self._try(searched(self._menu, self.budget))
        if not self._candidates.any():
            raise BowknotError("Budget", "it covers no measure, and doing nothing is ruled out", "Raise it.")
        self._leading, self._means_mislead = self._by_expected_total()
        self._best = self._leading[:, 0]

    @property
    def proven(self) -> bool:
        """Whether every set within the budget was tried, and nothing speaks against the outcome."""
        return self._all_tried and not self._means_mislead and self._agrees_with_models_built

    @cached_property
    def _agrees_with_models_built(self) -> bool:
        """On the chosen set, on doing nothing, and on each measure alone."""
        menu = self._menu
        alone = [one.best.total for one in self.decision.contenders if not one.alternative.members]
        sets = np.column_stack([np.eye(len(menu.measures) + 1, dtype=bool)[1:], self._best])
        return bool(np.allclose(menu.at_best_estimates(sets), [*alone, self.chosen.total], _AGREEMENT, 0))

    @property
    def gave_up(self) -> bool:
        """Whether more patience would try every set."""
        return not self._all_tried and len(self._menu.measures) <= MOST_PROVEN

    def _try_all(self, within_budget: bool, seconds: float) -> _Tried | None:
        """Every set within the budget, or every one beyond it. None if they are too many, or take too long."""
        menu = self._menu
        if len(menu.measures) <= MOST_PROVEN:
            sets = menu.every_set()
            wanted = menu.allowed(sets) & (fits(menu.spend(sets), self.budget) == within_budget)
            with suppress(OutOfTime), within_seconds(seconds):
                return self._try(sets.compress(wanted, axis=1))
        return None

    def _try(self, sets: Sets) -> _Tried:
        sets = sets.compress(self._menu.allowed(sets), axis=1)
        return _Tried(sets, self._menu.at_means(sets) if sets.shape[1] else np.empty(0), self._menu.spend(sets))

    @property
    def _candidates(self) -> Flags:
        return fits(self._tried.spent, self.budget) & np.isfinite(self._tried.totals)

    def _affordable(self, most: int) -> Sets:
        """The best first. Of equal ones, the cheapest."""
        (sets, totals, spent), within = self._tried, np.flatnonzero(self._candidates)
        if len(within) > most:
            within = within[totals[within] <= np.partition(totals[within], most)[most]]
        return sets[:, within[np.lexsort((spent[within], totals[within]))[:most]]]

    def _by_expected_total(self) -> tuple[Sets, bool]:
        """The leading sets, and whether the best had to be searched for.

        A model that is not linear in its inputs can rank the sets otherwise in the trials than at the inputs' means.
        """
        menu, count = self._menu, int(np.count_nonzero(self._candidates))
        first = self._affordable(count if count <= _FEW_SETS else _RUNNERS_UP)
        if not menu.trials:
            return first, False
        nothing = np.zeros(len(menu.measures), bool)
        sets, totals, seen = np.empty((len(nothing), 0), bool), np.empty(0), set[bytes]()
        more = np.column_stack([first, nothing, neighbours(menu, first[:, 0], self.budget)[:, :_MOST_NEIGHBOURS]])
        more = more[:, menu.allowed(more)]
        while new := {key: one for one in more.T if (key := one.tobytes()) not in seen}:
            more = np.column_stack(list(new.values()))
            own = np.where(np.isfinite(menu.at_best_estimates(more)), menu.by_trial(more).mean(axis=1), np.inf)
            sets, totals = np.hstack([sets, more]), np.append(totals, own)
            seen.update(new)
            more = neighbours(menu, sets[:, totals.argmin()], self.budget)[:, :_MOST_NEIGHBOURS]
        order = np.argsort(totals, kind="stable")
        if totals[order[0]] >= totals[: first.shape[1]].min() - _NOISE * abs(totals[order[0]]):
            return sets[:, np.argsort(totals[: first.shape[1]], kind="stable")], False
        if not self._all_tried or count * menu.trials > _MOST_EVALUATIONS:
            return sets[:, order[np.isfinite(totals[order])]], True
        every = self._tried.sets[:, self._candidates & np.isfinite(menu.at_best_estimates(self._tried.sets))]
        return every[:, np.argsort(menu.by_trial(every).mean(axis=1), kind="stable")], False

    def _choice(self, chosen: Flags, total: float) -> Choice:
        return Choice(self._menu.members(chosen), float(self._menu.spend(chosen[:, None])[0]), float(total))

    @cached_property
    def chosen(self) -> Choice:
        """With its total at the best estimates."""
        return self._choice(self._best, self.appraisal.best.total)

    @cached_property
    def runner_up(self) -> tuple[Alternative, ...] | None:
        """The next best set within the budget, if there is another."""
        return self._menu.members(self._leading[:, 1]) if self._leading.shape[1] > 1 else None

    @cached_property
    def chance_of_overspending(self) -> float:
        """The share of trials in which the chosen set's capital exceeds the budget."""
        decision = self.decision
        if not (self._menu.trials and decision.plan and self.chosen.measures):
            return 0.0
        amounts = [held for one in self.chosen.measures for held in purchases(decision.study, one)]
        function = spending(decision.basis.baseline, amounts)
        excess = simulate(function, decision.plan)[TOTAL].samples - function()
        return float(np.mean(~fits(self.chosen.spend + excess, self.budget)))

    @cached_property
    def appraisal(self) -> Appraisal:
        """The chosen set, on the same trials as the single alternatives."""
        return Appraisal.of_set(self.decision.basis, self.decision.plan, self._menu.members(self._best))

    @property
    def saving(self) -> float:
        """Against doing nothing."""
        return self.decision.baseline.expected.total - self.appraisal.expected.total

    @property
    def chance_of_paying(self) -> float | None:
        """The share of trials in which the chosen set costs less in all than doing nothing."""
        if self.decision.trials is None or self.appraisal.trials is None:
            return None
        return float(np.mean(self.appraisal.trials.items[TOTAL] < self.decision.trials[0]))

    @cached_property
    def still_called_for(self) -> list[Alternative]:
        """ALARP: the measures left out whose cost is not out of proportion to what they would add to the set."""
        decision, chosen, found = self.decision, self.chosen.measures, []
        for one in (one for one in self._menu.measures if one not in chosen):
            with suppress(BowknotError):
                more = Appraisal.of_set(decision.basis, decision.plan, [*chosen, one]).expected
                is_safer = more.harm_averted(self.appraisal.expected) > 0
                if is_safer and more.is_called_for(self.appraisal.expected, decision.study.economics.disproportion):
                    found.append(one)
        return found

    @cached_property
    def chosen_at_best_estimates(self) -> Choice:
        if not self._menu.trials:
            return self.chosen
        sets = self._affordable(_MOST_EVALUATIONS // self._menu.trials)
        totals = self._menu.at_best_estimates(sets)
        if totals.min() >= self._menu.at_best_estimates(self._best[:, None])[0] - ROUNDING * abs(totals.min()):
            return self.chosen
        return self._choice(sets[:, np.argmin(totals)], totals.min())

    @cached_property
    def _beyond_budget(self) -> _Tried | None:
        return self._try_all(within_budget=False, seconds=PATIENCE / 3) if self._all_tried else None

    @property
    def frontier_is_proven(self) -> bool:
        return self._beyond_budget is not None

    @cached_property
    def frontier(self) -> list[Choice]:
        """Each set that is better than all that cost less, from the cheapest up."""
        more = [self._beyond_budget or self._try(searched(self._menu, self.budget))] if self._all_tried else []
        sets, totals, spent = (np.concatenate(rows, axis=-1) for rows in zip(self._tried, *more, strict=True))
        order = np.argsort(spent)
        order = order[np.isfinite(totals[order])]
        lowest = np.minimum.accumulate(totals[order])
        better = order[np.append(True, lowest[1:] < lowest[:-1] - ROUNDING * np.abs(lowest[:-1]))]
        last_at_its_price = np.append(np.diff(spent[better]) > 0, True)
        return [self._choice(sets[:, at], totals[at]) for at in better[last_at_its_price]]

    @property
    def next_step(self) -> tuple[Choice, float] | None:
        """The cheapest better set beyond the budget, and how much more it saves."""
        within = [one for one in self.frontier if fits(np.array(one.spend), self.budget)]
        beyond = self.frontier[len(within) :]
        return (beyond[0], within[-1].total - beyond[0].total) if within and beyond else None

    @cached_property
    def shares(self) -> Shares | None:
        """None without trials."""
        menu = self._menu
        if not menu.trials:
            return None
        sets = self._affordable(_MOST_EVALUATIONS // menu.trials)
        complete = self._all_tried and sets.shape[1] == np.count_nonzero(self._candidates)
        if not complete:
            room = _MOST_EVALUATIONS // (2 * menu.trials)
            sets = np.hstack([sets[:, :room], neighbours(menu, self._best, self.budget)[:, :room]])
        try:
            with within_seconds(PATIENCE / 3):
                winners = sets[:, np.argmin(menu.by_trial(sets), axis=0)]
        except OutOfTime:
            sets, complete = self._leading[:, :_RUNNERS_UP], False
            winners = sets[:, np.argmin(menu.by_trial(sets), axis=0)]
        by_measure = dict(zip(menu.measures, winners.mean(axis=1).tolist(), strict=True))
        return Shares(by_measure, float((self._best == winners.T).all(axis=1).mean()), bool(complete))

    @property
    def warnings(self) -> list[str]:
        decision, chosen = self.decision, self.chosen.measures
        found = []
        for alone in (one for one in decision.contenders if one.alternative in chosen and chosen[1:]):
            if alone.expected.losses > decision.baseline.expected.losses * (1 + ROUNDING):
                found.append(f'"{alone.alternative.title}" raises the losses, if done without the rest of the set.')
        if self.gave_up:
            found.append("Trying every set of measures takes long here. This is the best that a search found.")
        elif not self._all_tried:
            found.append("There are too many sets of measures to try them all. This is the best that a search found.")
        elif self._means_mislead:
            found.append(
                "The ranges reorder the sets, too many to try in every trial. This is the best that a search found."
            )
        if not self._agrees_with_models_built:
            found.append(
                "Some sets could not be ranked exactly here. This set's figures are right, but another may be better."
            )
        prices = {held for one in chosen for held in purchases(decision.study, one) if isinstance(held, str)}
        for other in chosen:
            if prices.difference(other.cost_parameters) & {override.parameter for override in other.overrides}:
                found.append(f'"{other.title}" changes another measure\'s price. The spend does not allow for that.')
        if chance := self.chance_of_overspending:
            share = f"{100 * chance:.0f} %" if chance >= 0.01 else "under 1 %"
            found.append(f"The costs are uncertain: this set exceeds the budget in {share} of trials.")
        for one in (one.alternative for one in self.decision.contenders if one.alternative.members):
            if one.has_costs or not one.changed(members=()).changes_nothing:
                found.append(
                    f'The budget chooses among single measures, so what "{one.title}" adds to its members is left out.'
                )
        if self.decision.baseline.alternative.has_costs and len(self.chosen.measures) > 1:
            found.append(f'Each measure is charged what it costs beyond "{decision.baseline.alternative.title}".')
        return found

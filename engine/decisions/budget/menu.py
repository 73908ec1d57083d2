"""The measures that a budget can buy: which go together, and what any set of them spends and costs in all."""

from collections.abc import Sequence
from itertools import combinations, compress

import numpy as np

from ...models.compiled import CompiledStudy
from ...models.impossible import Flags
from ...study.adopting import clash_between
from ...study.alternatives import Alternative
from ...study.laws import Array
from ...study.purchases import purchases
from ...study.schema import Study
from ..costs import spending
from ..decision import Decision
from .set_function import BEST, FIRST_DRAW, MEAN, Sets
from .sets import SetCosts

TRIALS, ROUNDING = 500, 1e-9


def capital_of(study: Study, alternative: Alternative) -> float:
    """At the best estimates and undiscounted."""
    amounts = list(purchases(study, alternative))
    changed = {override.parameter for override in alternative.overrides}
    if not any(isinstance(held, str) and (held in changed or study.parameter(held).derived) for held in amounts):
        return sum(study.amount(held) or 0 for held in amounts)
    return float(spending(CompiledStudy(study).under(alternative), amounts)()[0])


def fits(spent: Array, budget: float) -> Flags:
    return spent <= budget * (1 + ROUNDING)


class Menu:
    def __init__(self, decision: Decision) -> None:
        study, self._nothing = decision.study, decision.baseline.alternative
        self.measures = [one.alternative for one in decision.contenders[1:] if not one.alternative.members]
        self._may_do_nothing = decision.baseline in decision.eligible
        self.least_spend = capital_of(study, self._nothing)
        takes_over = np.array([one.capital_cost is not None and not one.starts_after for one in self.measures], bool)
        self.prices = np.array([capital_of(study, one) for one in self.measures]) - self.least_spend * takes_over
        """Where doing nothing has to be bought, a measure's capital takes the place of its capital."""
        pairs = combinations(enumerate(self.measures), 2)
        self.clashes = [(a, b) for (a, first), (b, second) in pairs if clash_between(study, first, second)]
        self.trials = TRIALS if decision.trials is not None else 0
        seed = decision.plan.seed if decision.plan else 0
        self.costs = SetCosts(decision.basis, self.measures, self.clashes, self.trials, seed)

    def every_set(self) -> Sets:
        count = len(self.measures)
        codes = np.arange(1 << count, dtype=np.int32)
        return np.array([codes & (1 << at) != 0 for at in range(count)], bool).reshape(count, len(codes))

    def members(self, chosen: Flags) -> tuple[Alternative, ...]:
        return tuple(compress(self.measures, chosen))

    def allowed(self, sets: Sets) -> Flags:
        allowed = np.asarray(sets.any(axis=0) | self._may_do_nothing)
        for first, second in self.clashes:
            allowed &= ~(sets[first] & sets[second])
        return allowed

    def spend(self, sets: Sets) -> Array:
        spent = np.full(sets.shape[1], self.least_spend, float)
        for price, on in zip(self.prices, sets, strict=True):
            spent += price * on
        return np.maximum(spent, 0) if self.least_spend > 0 else spent

    def _in_trials(self, sets: Sets, trials: Sequence[int]) -> Array:
        return self.costs.totals(sets, np.array(trials))

    def at_best_estimates(self, sets: Sets) -> Array:
        return self._in_trials(sets, [BEST])[:, 0]

    def at_means(self, sets: Sets) -> Array:
        """Without trials, at the best estimates."""
        return self._in_trials(sets, [MEAN if self.trials else BEST])[:, 0]

    def by_trial(self, sets: Sets) -> Array:
        """[set, trial]"""
        return self._in_trials(sets, range(FIRST_DRAW, FIRST_DRAW + self.trials))

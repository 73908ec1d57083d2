"""What alternatives cost to buy and to run, year by year, and how that stands to the costs of doing nothing."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..models.growth import grown
from ..study.alternatives import Alternative
from ..study.laws import Array, Values
from ..study.purchases import covered_by_capital
from ..study.records import Amount
from ..study.schema import Study
from .ledger import CAPITAL, RUNNING, VALUE_LEFT
from .years import Years

OWN_LINES = CAPITAL, RUNNING, VALUE_LEFT
_ROUNDING = 1e-9


def amounts_of(study: Study, alternative: Alternative) -> Iterator[Amount]:
    yield from (alternative.capital_cost, alternative.running_cost, alternative.life)
    yield from covered_by_capital(study, alternative)


def in_years(study: Study, held: Amount, values: Values, years: Array) -> Array:
    """An amount as [year, sample], or as one row if it does not grow."""
    if isinstance(held, str):
        return np.atleast_2d(grown(study.parameter(held), values, years, study.economics))
    return np.full((1, len(values[None])), held or 0.0)


def takes_over(alternative: Alternative, line: str, years: Years) -> Array:
    """By [year, 1]: whether a cost of its own stands in the place of doing nothing's. A blank one does not."""
    is_stated = (alternative.running_cost if line == RUNNING else alternative.capital_cost) is not None
    starts = years.edges[-2:-1] if line == VALUE_LEFT else years.edges[:-1]
    return ((starts >= alternative.starts_after) & is_stated).astype(float)[:, None]


def with_doing_nothing(own: Array, taking_over: Array, nothing: Array) -> Array:
    """Each measure that takes over is charged what it costs beyond doing nothing. They cannot save more than all."""
    total = own + nothing * (1 - taking_over)
    return np.where(taking_over > 1, np.maximum(total, np.minimum(own, 0)), total)


class Outlays:
    """Undiscounted, as [year, sample] or as one row for every year alike."""

    def __init__(self, study: Study, years: Years, values: Values) -> None:
        self._study, self._years, self._values = study, years, values
        self._zero = np.zeros((1, len(values[None])))

    def of_all(self, line: str, measures: Sequence[Alternative], nothing: Alternative | None) -> Array:
        own = sum((self.of(measure, line) for measure in measures), self._zero)
        if nothing is None:
            return own
        taking_over = sum((takes_over(measure, line, self._years) for measure in measures), np.zeros((1, 1)))
        sign = -1 if line == VALUE_LEFT else 1
        return sign * with_doing_nothing(sign * own, taking_over, sign * self.of(nothing, line))

    def of(self, alternative: Alternative, line: str) -> Array:
        edges = self._years.edges[:, None]
        if line == RUNNING:
            running = self._amount(alternative.running_cost, edges[:-1])
            return (
                running if alternative.starts_after <= edges[0] else running * (edges[:-1] >= alternative.starts_after)
            )
        if not alternative.capital_cost or (line == VALUE_LEFT and not alternative.life):
            return self._zero
        if line == CAPITAL:
            times = self._bought_by(alternative, edges[1:]) - self._bought_by(alternative, edges[:-1])
            return times * self._price(alternative, edges[:-1])
        return -self._left_of(alternative, edges[-1:])

    def _amount(self, held: Amount, years: Array) -> Array:
        return in_years(self._study, held, self._values, years)

    def _price(self, alternative: Alternative, years: Array) -> Array:
        """Its capital, less the replacements that this holds. Those are paid in their own years."""
        covered = sum(self._amount(price, years) for price in covered_by_capital(self._study, alternative))
        return self._amount(alternative.capital_cost, years) - covered

    def _bought_by(self, alternative: Alternative, years: Array) -> Array:
        """How often it has been bought before these times: once, or whenever its life has ended."""
        since = years - alternative.starts_after
        life = self._amount(alternative.life, np.zeros(1)) if alternative.life else np.inf
        return np.maximum(np.ceil(since / life - _ROUNDING), since > 0)

    def _left_of(self, alternative: Alternative, horizon: Array) -> Array:
        """The last purchase's price, times the share of its life that lies past the horizon."""
        life, times = self._amount(alternative.life, np.zeros(1)), self._bought_by(alternative, horizon)
        ends = alternative.starts_after + times * life
        return self._price(alternative, np.floor(ends - life + _ROUNDING)) * (ends - horizon) / life * (times > 0)

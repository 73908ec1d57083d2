"""The total cost of very many sets of measures at once.

A set is one sample of a model in which the measures are left undecided. That cannot follow a measure that changes how
the rest of the model is read, so each mix of such measures gets a function of its own. They are known from the model's
structure. As a second guard, some sets are compared with models that have all their parts built in.
"""

from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ...logic.recent import Recent
from ...models.undecided import MustBeBuilt
from ...models.undecided.cases import cases_of
from ...study.alternatives import Alternative
from ...study.errors import BowknotError
from ...study.laws import Array
from ..comparison import doing_nothing
from ..costs import Charges, CostFunction, present_values
from ..ledger import TOTAL, VALUE_LEFT, Entry
from ..options import Basis
from ..outlays import takes_over, with_doing_nothing
from ..units import Unit, units_of
from ..years import Stage, Years, in_force, stages_of
from .set_function import BEST, Draws, SetFunction, Sets, Trials, swaps_only_fault_trees

AT_BEST: Trials = np.array([BEST])
_FEW_ENOUGH_TO_BUILD, _RANDOM_PROBES, _MOST_FUNCTIONS_KEPT = 3, 24, 2000
_ROUNDING, _RENEWAL_TOLERANCE = 1e-7, 1e-4


def _patterns(rows: Sets) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """A column of each pattern, and which pattern each column has."""
    return cases_of(rows, rows.shape[1])


def _in_trials(amounts: Array, trials: Trials) -> Array:
    """Trials are on the last axis, unless one value stands for all."""
    return amounts[..., trials] if amounts.shape[-1] > 1 else amounts


def _factors_of(measure: Alternative) -> Alternative:
    """They apply after all else, so they never need building."""
    return Alternative(id=measure.id, overrides=tuple(one for one in measure.overrides if one.factor is not None))


def _without_factors(measure: Alternative) -> Alternative:
    return measure.changed(overrides=[one for one in measure.overrides if one.factor is None])


class _UnitCosts:
    """Its sets have a row for each measure that touches the unit."""

    def __init__(self, basis: Basis, draws: Draws, unit: Unit, measures: Sequence[Alternative]) -> None:
        self._basis, self._draws, self.unit, self._measures = basis, draws, unit, measures
        self._functions: Recent[SetFunction | None] = Recent(_MOST_FUNCTIONS_KEPT)
        study = basis.baseline.whole
        self._structural = frozenset(at for at, one in enumerate(measures) if self._is_structural(one))
        self.built = self._structural
        """The rows of the measures that are built into the model, for each mix of them."""
        if len(self._structural) > _FEW_ENOUGH_TO_BUILD:
            swapping = (at for at, one in enumerate(measures) if not swaps_only_fault_trees(study, one))
            self.built = self._structural & {*swapping, *map(unit.touched_by.index, unit.must_build)}
        needs = basis.baseline.needs(unit.model) if unit.model else ()
        self._tolerance = _RENEWAL_TOLERANCE if any(space == "component" for space, _ in needs) else _ROUNDING

    def _is_structural(self, measure: Alternative) -> bool:
        """A value in place of a computed number cuts a link, which can change how the model is read."""
        study = self._basis.baseline.whole
        cuts = any(one.factor is None and study.parameter(one.parameter).derived for one in measure.overrides)
        return cuts or not measure.changed(overrides=()).changes_nothing

    def totals(self, rows: Sets, trials: Trials) -> Array:
        """[set, trial]"""
        while True:
            try:
                return self._totals(rows, trials, self.built)
            except MustBeBuilt as more:
                self.built |= {at for at, one in enumerate(self._measures) if one.id in more.alternatives}

    def _totals(self, rows: Sets, trials: Trials, built: frozenset[int]) -> Array:
        total = np.zeros((rows.shape[1], len(trials)))
        study = self._basis.baseline.whole
        for years in stages_of(study, self._measures, self.unit.wears):
            now = {at: one for at, one in enumerate(in_force(study, self._measures, years)) if not one.changes_nothing}
            if len(now) == len(rows):
                total += self._in_stage(years, now, rows, trials, built)
            else:
                examples, which = _patterns(rows[list(now)])
                total += self._in_stage(years, now, rows[:, examples], trials, built)[which]
        return np.where(rows[self._measures.index(self.unit.paying), :, None], total, 0) if self.unit.paying else total

    def _in_stage(
        self, years: Stage, now: dict[int, Alternative], rows: Sets, trials: Trials, built: frozenset[int]
    ) -> Array:
        mixed = [at for at in now if at in built]
        undecided = {at: _factors_of(one) if at in built else one for at, one in now.items()}
        undecided = {at: one for at, one in undecided.items() if not one.changes_nothing}
        total, open_rows = np.full((rows.shape[1], len(trials)), np.inf), rows[list(undecided)]
        for mix, columns in self._mixes(rows, mixed):
            key = years, mix, built
            adopted = [_without_factors(now[at]) for at in mix]
            if function := self._functions.get(key, partial(self._function, years, adopted, list(undecided.values()))):
                total[columns] = function.totals(open_rows[:, columns], trials)
        return total

    @staticmethod
    def _mixes(rows: Sets, mixed: list[int]) -> Iterable[tuple[tuple[int, ...], NDArray[np.intp] | slice]]:
        """Each mix of these rows, and the columns that have it."""
        if not mixed:
            return [((), slice(None))]
        _, mix_of = _patterns(rows[mixed])
        groups = np.split(np.argsort(mix_of, kind="stable"), np.cumsum(np.bincount(mix_of))[:-1])
        return ((tuple(at for at in mixed if rows[at, columns[0]]), columns) for columns in groups)

    def _function(self, years: Stage, built: list[Alternative], undecided: list[Alternative]) -> SetFunction | None:
        """None for a mix that cannot be adopted."""
        try:
            return SetFunction(self._basis, self._draws, self.unit, years, built, undecided)
        except BowknotError:
            return None

    def probes(self, clashes: Sequence[tuple[int, int]]) -> Sets:
        """No measure, each alone, and sets from sparse to full. They are the same every time."""
        count, random = len(self._measures), np.random.default_rng(0)
        removes = np.array([any(part.action == "remove" for part in one.parts) for one in self._measures], bool)
        mixed = random.random((count, _RANDOM_PROBES)) < np.linspace(0.1, 1, _RANDOM_PROBES)
        sets = np.column_stack([np.eye(count + 1, dtype=bool)[1:], removes, ~removes, mixed])
        for pair in clashes:
            dropped = random.choice(pair, sets.shape[1])
            sets[dropped, np.arange(sets.shape[1])] &= ~sets[list(pair)].all(axis=0)
        return sets

    def _differs(self, rows: Sets, wanted: Array, built: frozenset[int]) -> NDArray[np.bool_]:
        try:
            return ~np.isclose(self._totals(rows, AT_BEST, built)[:, 0], wanted, self._tolerance, 0)
        except BowknotError, MustBeBuilt:
            return np.ones(len(wanted), bool)

    def hold_to_models_built(self, rows: Sets) -> bool:
        """Build as few more measures as it takes to get these sets right. Whether it took any."""
        self.totals(rows[:, :1], AT_BEST)
        if (before := self.built) == self._structural:
            return False
        rows = rows[:, _patterns(rows)[0]]
        wanted = np.concatenate([self._totals(column[:, None], AT_BEST, self._structural)[0] for column in rows.T])
        while (
            self.built != self._structural
            and (wrong := np.flatnonzero(self._differs(rows, wanted, self.built))[:1]).size
        ):
            needed = self._structural
            for at in sorted(self._structural - self.built):
                if not self._differs(rows[:, wrong], wanted[wrong], needed - {at})[0]:
                    needed -= {at}
            self.built = self._structural if needed == self.built else needed
        return self.built != before


class SetCosts:
    def __init__(
        self, basis: Basis, measures: Sequence[Alternative], clashes: Sequence[tuple[int, int]], trials: int, seed: int
    ) -> None:
        self._basis, self._measures, self._draws = basis, measures, Draws(basis, trials, seed)
        self._outlays: dict[str, list[Entry]] = {}
        self._units = [
            _UnitCosts(basis, self._draws, unit, [measures[at] for at in unit.touched_by])
            for unit in units_of(basis, measures)
        ]
        for costs in self._units:
            row_of = {at: row for row, at in enumerate(costs.unit.touched_by)}
            own = [(row_of[first], row_of[second]) for first, second in clashes if {first, second} <= row_of.keys()]
            costs.hold_to_models_built(costs.probes(own))

    def hold_to_models_built(self, sets: Sets) -> bool:
        """Whether any of these sets had been given a wrong total. From now on none is."""
        return any([one.hold_to_models_built(sets[list(one.unit.touched_by)]) for one in self._units])  # noqa: C419

    @property
    def most_built(self) -> int:
        """How many measures are built into the model, for the unit that has most."""
        return max((len(one.built) for one in self._units), default=0)

    def _outlay(self, alternative: Alternative) -> list[Entry]:
        """Its own capital and running costs, in all the trials."""
        if alternative.id not in self._outlays:
            years = Years(0, self._basis.baseline.study.economics.years)
            function = CostFunction(self._basis.baseline, years, Charges(paying=[alternative]))
            drawn = self._draws.of(function)
            self._outlays[alternative.id] = function.entries(drawn, max(map(len, drawn.values()), default=1))
        return self._outlays[alternative.id]

    def _doing_nothing(self, sets: Sets, trials: Trials) -> Array:
        """[set, trial]: what its costs add to the measures' own, or take from them."""
        study, total = self._basis.baseline.whole, np.zeros((sets.shape[1], len(trials)))
        nothing, chosen = doing_nothing(study), sets.T.astype(float)
        for entry in self._outlay(nothing) if nothing.has_costs else ():
            assert isinstance(entry.years, Years)
            weights, sign = entry.weights(study.economics), -1 if entry.line.id == VALUE_LEFT else 1
            own = np.array(
                [sign * self._by_year(one, entry, len(weights), trials) for one in (nothing, *self._measures)]
            )
            taking = np.array([takes_over(measure, entry.line.id, entry.years)[:, 0] for measure in self._measures])
            # Most years are alike.
            alike: dict[bytes, list[int]] = {}
            for year in range(len(weights)):
                alike.setdefault(own[:, year].tobytes() + taking[:, year].tobytes(), []).append(year)
            for years in alike.values():
                measures, taking_over = chosen @ own[1:, years[0]], chosen @ taking[:, years[0], None]
                total += (
                    sign
                    * weights[years].sum()
                    * (with_doing_nothing(measures, taking_over, own[0, years[0]]) - measures)
                )
        return total

    def _by_year(self, alternative: Alternative, like: Entry, years: int, trials: Trials) -> Array:
        """[year, trial] of one of its lines."""
        amounts = next((own.amounts for own in self._outlay(alternative) if own.line == like.line), np.zeros((1, 1)))
        return np.broadcast_to(_in_trials(amounts, trials), (years, len(trials)))

    def totals(self, sets: Sets, trials: Trials) -> Array:
        """[set, trial]. Infinite for a set that is impossible."""
        total, economics = self._doing_nothing(sets, trials), self._basis.baseline.study.economics
        varying = {costs.unit.paying.id for costs in self._units if costs.unit.paying}
        for one, on in zip(self._measures, sets, strict=True):
            if one.id not in varying:
                total += on[:, None] * _in_trials(present_values(self._outlay(one), economics)[TOTAL], trials)
        for costs in self._units:
            rows = sets[list(costs.unit.touched_by)]
            if len(rows) < len(sets):
                examples, which = _patterns(rows)
                total += costs.totals(rows[:, examples], trials)[which]
            else:
                total += costs.totals(rows, trials)
        return total

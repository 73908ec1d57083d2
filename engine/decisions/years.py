"""The years that a decision counts, and what an amount in each is worth today."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ..models.growth import year_of
from ..study.alternatives import Alternative
from ..study.criteria import Economics
from ..study.equipment import EquipmentLosses
from ..study.laws import Array
from ..study.schema import Study
from .later_growth import LaterGrowth

YEARS_AFTER = 200
"""For how long a component is followed past the horizon, at least."""
LOW_RATE = 0.01
"""Below this discount rate, a lasting cost is not followed until it has faded."""
_FADED, _FADED_IF_PATCHED, _LONGEST = 0.007, 1e-4, 1500
_WIDENING, _NARROWEST, _LONGEST_RULE_FOLLOWED = 0.1, 2, 40


@dataclass(frozen=True)
class Years:
    """From the start of one year to the end of another. Only the horizon's last may be part of a year."""

    start: int
    end: float

    @cached_property
    def edges(self) -> Array:
        return np.append(np.arange(self.start, self.end, dtype=float), self.end)

    def at_starts(self, economics: Economics) -> Array:
        return (1 + economics.discount_rate) ** -self.edges[:-1]

    def at_ends(self, economics: Economics) -> Array:
        return np.diff(economics.annuity(self.edges))


@dataclass(frozen=True)
class Afterwards:
    """The time past the horizon: single years for as long as replacements have dates, and then widening spans."""

    horizon: float
    single_years: int
    length: int = YEARS_AFTER
    growth: float = 0.0
    """Of the amounts that grow fastest."""
    counted_growth: float = 0.0
    """It is less where growths that multiply are together above the limit."""

    @classmethod
    def of(cls, study: Study) -> Afterwards | None:
        """None where the study leaves that time out. All its alternatives get the same spans."""
        horizon = study.economics.years
        if not study.economics.counts_wear:
            return None
        renewals = [(alternative, renewal) for alternative in study.alternatives for renewal in alternative.renewals]
        dates = [alternative.date_of(renewal) for alternative, renewal in renewals]
        dates += [date for component in study.components for date in component.replaced_after]
        rules = [*(renewal.age for _, renewal in renewals), *(part.replaced_at_age for part in study.components)]
        dates += [horizon + min(2 * age, _LONGEST_RULE_FOLLOWED) for age in rules if age]
        single_years = min(max(math.floor(max(dates, default=0) - horizon) + 1, 0), YEARS_AFTER // 2)
        growth = LaterGrowth.fastest(study)
        return cls(horizon, single_years, _years_to_fade(study, growth), growth.computed, growth.counted)

    @cached_property
    def edges(self) -> Array:
        offsets = list(range(self.single_years + 1))
        while offsets[-1] < self.length:
            offsets.append(offsets[-1] + max(_NARROWEST, round(_WIDENING * (self.horizon + offsets[-1]))))
        return self.horizon + np.array(offsets, float)

    def at_ends(self, economics: Economics) -> Array:
        """What a mean yearly amount in each span is worth today, if it is paid at the end of each year."""
        shares = shares_by_year(self)
        return (1 + economics.discount_rate) ** -(self.horizon + np.arange(1, len(shares) + 1)) @ shares


def _faded(study: Study) -> float:
    """A part that is repaired as old fails more often for ever, so its cost takes longer to fade."""
    is_patched = any(part.on_failure == "patch" and part.shape for part in study.components)
    return _FADED_IF_PATCHED if is_patched else _FADED


def rate_that_fades_in_time(study: Study) -> float:
    """From this discount rate up, costs that do not grow are followed for just `YEARS_AFTER`."""
    return _faded(study) ** (-1 / YEARS_AFTER) - 1


def _years_to_fade(study: Study, growth: LaterGrowth) -> int:
    """How long it takes until a yearly amount that grows is worth next to nothing today."""
    rate = study.economics.discount_rate
    # In some trials, uncertain growths that multiply could outrun the discount, and would then swamp the mean.
    can_outrun = len(growth.factors) > 1 and any(study.parameter(one.growth).shape for one, _ in growth.factors)
    if rate < LOW_RATE or can_outrun:
        return YEARS_AFTER
    years = math.log(_faded(study), (1 + growth.counted) / (1 + rate))
    return min(max(math.ceil(years), YEARS_AFTER), _LONGEST)


@lru_cache(maxsize=32)
def shares_by_year(afterwards: Afterwards) -> Array:
    """[year, span]: each year's amount from the spans' means, by a cubic spline through their running total.

    A spline cannot follow growth across a wide span, so that is taken out first and put back year by year.
    """
    from scipy.interpolate import CubicSpline
    from scipy.linalg import block_diag

    edges = afterwards.edges[afterwards.single_years :] - afterwards.edges[afterwards.single_years]
    running_totals = np.tril(np.ones((len(edges), len(edges) - 1)), -1) * np.diff(edges)
    yearly = np.diff(CubicSpline(edges, running_totals)(np.arange(round(edges[-1]) + 1)), axis=0)
    shares, offsets = block_diag(np.eye(afterwards.single_years), yearly), afterwards.edges - afterwards.horizon
    put_back = (1 + afterwards.counted_growth) ** np.arange(len(shares))
    return put_back[:, None] * shares / (1 + afterwards.growth) ** year_of(offsets[:-1], offsets[1:])


Stage = Years | Afterwards


def stages_of(study: Study, alternatives: Sequence[Alternative], wears: bool = True) -> list[Stage]:
    """Within each, the same ones are in force. Where nothing `wears`, there is none past the horizon."""
    horizon = study.economics.years
    starts = sorted({0, *(one.starts_after for one in alternatives if one.starts_after < horizon)})
    within = [Years(start, end) for start, end in zip(starts, [*starts[1:], horizon], strict=True)]
    afterwards = Afterwards.of(study) if wears and study.components else None
    return [*within, afterwards] if afterwards else [*within]


def in_force(study: Study, alternatives: Sequence[Alternative], stage: Stage) -> list[Alternative]:
    if isinstance(stage, Years):
        return [one if one.starts_after <= stage.start else one.before_its_start for one in alternatives]
    return [
        _left_behind(study, one) if one.starts_after < stage.horizon else one.before_its_start for one in alternatives
    ]


def _left_behind(study: Study, alternative: Alternative) -> Alternative:
    """Its costs end at the horizon, and so do its benefits. All that stays is the components, their ages and lives."""
    lives = {held for part in study.components for held in (part.scale, part.shape, part.age)}
    systems = {system.id for system in study.models_of(EquipmentLosses)}
    return alternative.changed(
        overrides=[override for override in alternative.overrides if override.parameter in lives],
        parts=[part for part in alternative.parts if part.component],
        swaps=[swap for swap in alternative.swaps if swap.model in systems],
        forced=(),
    )

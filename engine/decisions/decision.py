"""Which alternative to choose once costs count, and how well that choice stands up to uncertainty."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ..analysis.monte_carlo import all_scores
from ..models.base import PER_YEAR
from ..study.alternatives import Alternative
from ..study.laws import Array
from ..study.parameters import Parameter
from ..study.schema import Study
from .comparison import Comparison, Standing, chances_of_being_lowest

_MOST_TRIALS_FITTED = 50_000
_KNOTS = np.array([0, 0.002, 0.01, 0.04, 0.12, 0.25, 0.4, 0.6, 0.75, 0.88, 0.96, 0.99, 0.998, 1])


@dataclass(frozen=True)
class Appraisal:
    """An alternative's money, as present values. Ratios are against the baseline; NaN stands for undefined."""

    standing: Standing
    outlay: float
    """Capital and running costs."""
    total: float
    """The outlay plus the valued risk."""
    benefit_cost_ratio: float
    cost_per_unit_averted: float
    practicable: bool | None
    """ALARP: whether its extra cost is within the disproportion factor times its benefit."""
    dominated: bool


def _benefit_cost_ratio(benefit: float, extra_cost: float) -> float:
    if extra_cost > 0:
        return benefit / extra_cost
    if benefit > 0:
        return math.inf
    return math.nan


def named_for_its_alternative(study: Study, parameter: Parameter) -> Parameter:
    """An alternative's own range is an input of its own. Any other is the baseline's."""
    if not parameter.drawn_for:
        return study.parameter(parameter.id)
    return parameter.changed(name=f"{parameter.title} ({study.find(Alternative, parameter.drawn_for).title})")


class Decision:
    """Scores are what is minimised: total present cost if the risk has a money value and costs exist, else the risk."""

    def __init__(self, study: Study, comparison: Comparison) -> None:
        self.study, self.comparison, self.standings = study, comparison, comparison.standings
        measure, economics = comparison.measure, study.economics
        self.in_money = measure.unit.removesuffix(f" {PER_YEAR}") == economics.currency
        stated = next((entry.money for entry in economics.valuations if entry.measure == measure.id), None)
        self.money = 1.0 if self.in_money else stated
        self.has_costs = any(standing.alternative.has_costs for standing in self.standings)
        self.weighs_costs = self.has_costs and self.money is not None and not measure.higher_is_better
        self.unit = economics.currency if self.weighs_costs else measure.unit
        self.scores = [float(self.score(s.alternative, np.array(s.value))) for s in self.standings]

    def outlay(self, alternative: Alternative) -> float:
        return (alternative.capital_cost or 0) + self.study.economics.annuity * (alternative.running_cost or 0)

    def score(self, alternative: Alternative, risk: Array) -> Array:
        if self.weighs_costs:
            return self.outlay(alternative) + self.study.economics.annuity * (self.money or 0) * risk
        return self.comparison.measure.sign * risk

    @cached_property
    def trials(self) -> Array | None:
        """Scores by [alternative, trial]; None without a simulation of uncertain inputs."""
        runs = [(s.alternative, s.simulation) for s in self.standings if s.simulation]
        if not any(run.uncertain_inputs for _, run in runs):
            return None
        return np.array([self.score(alternative, run.samples) for alternative, run in runs])

    @property
    def ranking(self) -> list[int]:
        """Positions in `standings`, the best first, at the best estimates."""
        return sorted(range(len(self.scores)), key=self.scores.__getitem__)

    @cached_property
    def probability_best(self) -> list[float] | None:
        return None if self.trials is None else chances_of_being_lowest(self.trials)

    @cached_property
    def regrets(self) -> list[float] | None:
        """How much worse each does, on average, than the best in each trial."""
        return None if self.trials is None else (self.trials - self.trials.min(axis=0)).mean(axis=1).tolist()

    @property
    def perfect_information(self) -> float:
        """What it is worth to learn every input before choosing: the least expected regret."""
        return min(self.regrets or [0.0])

    @cached_property
    def information(self) -> list[tuple[Parameter, float]]:
        """What it is worth to learn one input, the largest first.

        Each alternative's expected score given the input is fitted to the trials by a regression spline.
        """
        from scipy.interpolate import make_lsq_spline

        run = self.standings[0].simulation
        if self.trials is None or run is None or not self.perfect_information or run.plan.samples < 2000:
            return []
        chosen = int(np.argmin(self.trials.mean(axis=1)))
        gains = (self.trials[chosen] - self.trials)[:, :_MOST_TRIALS_FITTED].T
        uncertain = {p.stream: p for s in reversed(self.standings) if s.simulation for p in s.simulation.inputs}
        found = []
        for stream, parameter in uncertain.items():
            scores = all_scores(self.study, run.plan, stream, len(gains))
            order = np.argsort(scores)
            knots = np.concatenate([np.full(3, scores.min()), special.ndtri(_KNOTS[2:-2]), np.full(3, scores.max())])
            expected = make_lsq_spline(scores[order], gains[order], knots, k=2, method="norm-eq")(scores)
            worth = float(expected.max(axis=1).mean() - expected.mean(axis=0).max())
            found.append(
                (named_for_its_alternative(self.study, parameter), min(max(worth, 0), self.perfect_information))
            )
        return sorted(found, key=lambda entry: -entry[1])

    @cached_property
    def appraisals(self) -> list[Appraisal]:
        economics, baseline, sign = self.study.economics, self.comparison.baseline, self.comparison.measure.sign
        points = [(self.outlay(s.alternative), sign * s.value) for s in self.standings]
        found = []
        for standing, (outlay, risk), score in zip(self.standings, points, self.scores, strict=True):
            extra = outlay - self.outlay(baseline.alternative)
            averted = (sign * baseline.value - risk) * economics.annuity
            benefit = averted * (self.money or 0) if self.weighs_costs else math.nan
            judged = self.weighs_costs and standing is not baseline
            found.append(
                Appraisal(
                    standing,
                    outlay,
                    total=score if self.weighs_costs else math.nan,
                    benefit_cost_ratio=_benefit_cost_ratio(benefit, extra),
                    cost_per_unit_averted=extra / averted if averted > 0 else math.nan,
                    practicable=benefit > 0 and extra <= economics.disproportion * benefit if judged else None,
                    dominated=any(o <= outlay and r <= risk and (o, r) != (outlay, risk) for o, r in points),
                )
            )
        return found

    @property
    def assumptions(self) -> list[str]:
        found = []
        if self.has_costs:
            free = [s.alternative for s in self.standings if s is not self.comparison.baseline]
            found += [
                f'"{one.title}" has no cost entered, so it counts as free.'
                for one in free
                if one.capital_cost is None and one.running_cost is None
            ]
            found += [
                f'"{one.title}" has a capital cost, but changes no input.'
                for one in (standing.alternative for standing in self.standings)
                if one.changes_nothing and not one.stands_for_baseline
            ]
            measure, years = self.comparison.measure, self.study.economics.years
            if measure.mean_over not in (None, years):
                found.append(
                    f'"{measure.name}" changes with age, and is its mean to year {measure.mean_over:g}. Costs run to '
                    f"year {years:g}, so this can pick the wrong alternative. Set the loss horizon to {years:g} too."
                )
            if not self.comparison.measure.unit.endswith(PER_YEAR):
                found.append(f'"{self.comparison.measure.name}" is not per year. Against costs it counts once a year.')
        return found

"""Mamdani inference: minimum for AND and for implication, maximum to aggregate, and the exact centroid."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..digits import format_number
from ..study.laws import Array, Values
from ..study.rule_bases import Linguistic, RuleBase
from .base import CompiledModel, Measure
from .impossible import rule_out

_SAMPLES_AT_ONCE = 4096


@dataclass(frozen=True)
class FiredRule:
    row: str
    column: str
    output: str
    strength: float


def _corners(quantity: Linguistic) -> Array:
    corners = np.array([term.corners for term in quantity.terms])
    return np.log10(corners) if quantity.log else corners


def _trapezoid(corners: Array, at: Array) -> Array:
    lowest, left, right, highest = corners
    with np.errstate(all="ignore"):
        slopes = np.where(at < left, (at - lowest) / (left - lowest), (highest - at) / (highest - right))
    return np.where((left <= at) & (at <= right), 1, np.where(slopes > 0, slopes, 0))


def memberships(quantity: Linguistic, values: Array) -> Array:
    """[word, sample]."""
    with np.errstate(all="ignore"):
        at = np.log10(values) if quantity.log else values
    return np.array([_trapezoid(corners, at) for corners in _corners(quantity)])


def _centroid(output: Linguistic, heights: Array) -> Array:
    """The clipped words' outline is straight between its kinks, so two Gauss points between each pair are exact."""
    corners, samples = _corners(output), heights.shape[1]
    edges = [(foot, top - foot) for row in corners for foot, top in (row[:2], row[:1:-1])]
    kinks = [np.full(samples, corner) for corner in np.unique(corners)]
    for (foot, run), (other_foot, other_run) in combinations(edges, 2):
        if run != other_run and 0 < (level := (other_foot - foot) / (run - other_run)) < 1:
            kinks.append(np.full(samples, foot + run * level))
    points = np.sort([*kinks, *(foot + run * height for foot, run in edges for height in heights)], axis=0)
    middles, widths = (points[1:] + points[:-1]) / 2, np.diff(points, axis=0)
    area, moment = np.zeros(samples), np.zeros(samples)
    for at in (middles - widths / 12**0.5, middles + widths / 12**0.5):
        outline = np.max([np.minimum(_trapezoid(row, at), h) for row, h in zip(corners, heights, strict=True)], axis=0)
        area += (outline * widths).sum(axis=0)
        moment += (outline * widths * at).sum(axis=0)
    with np.errstate(invalid="ignore"):
        return 10 ** (moment / area) if output.log else moment / area


class CompiledRuleBase(CompiledModel[RuleBase]):
    def describe(self) -> tuple[Measure, ...]:
        return (self.measure("", self.model.name or self.model.output.name, "", headline=True),)

    def _strengths(self, rows: Array, columns: Array) -> Array:
        return np.minimum(memberships(self.model.rows, rows)[:, None], memberships(self.model.columns, columns)[None])

    def infer(self, rows: Array, columns: Array) -> Array:
        """NaN where no rule fires."""
        model, results = self.model, []
        for start in range(0, len(rows), _SAMPLES_AT_ONCE):
            span = slice(start, start + _SAMPLES_AT_ONCE)
            strengths, rules = self._strengths(rows[span], columns[span]), np.array(model.rules)
            heights = [strengths[rules == term.name].max(axis=0, initial=0) for term in model.output.terms]
            results.append(_centroid(model.output, np.array(heights)))
        return np.concatenate(results)

    def evaluate(self, values: Values, keys: Sequence[str]) -> Mapping[str, Array]:
        model = self.model
        rows, columns = values[model.row_input], values[model.column_input]
        results = self.infer(rows, columns)
        rule_out(
            np.isnan(results),
            lambda sample: model.error(
                f'no rule fires for "{model.rows.name}" = {format_number(rows[sample])} and "{model.columns.name}" = '
                f"{format_number(columns[sample])}",
                "Widen the words to cover these values, or fill in the missing rule.",
            ),
        )
        return {"": results}

    def fired(self, values: Values) -> list[FiredRule]:
        """The strongest first."""
        model = self.model
        strengths = self._strengths(values[model.row_input], values[model.column_input])[:, :, 0]
        rules = [
            FiredRule(model.rows.terms[r].name, model.columns.terms[c].name, model.rules[r][c], float(strengths[r, c]))
            for r, c in np.argwhere(strengths)
            if model.rules[r][c]
        ]
        return sorted(rules, key=lambda rule: -rule.strength)

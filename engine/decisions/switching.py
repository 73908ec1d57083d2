"""The value of each input at which another alternative becomes the best."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..analysis.sweep import sweep
from ..analysis.tornado import ends_of, tornado
from ..models.compiled import MeasureFunction
from ..study.alternatives import Alternative
from ..study.errors import BowknotError
from ..study.laws import Array
from ..study.parameters import Parameter
from .comparison import contenders
from .decision import Decision, named_for_its_alternative
from .sweeps import under_override

REACH = 1000.0
MOST_INPUTS = 60
_STEPS, _REFINEMENTS = 48, 6


@dataclass(frozen=True)
class SwitchPoint:
    parameter: Parameter
    value: float
    winner: Alternative
    credible: bool | None
    """Whether it lies within the input's own range; None if the input has none."""


def switch_points(decision: Decision) -> tuple[list[SwitchPoint], int]:
    """The nearest flip on either side of each best estimate, the rest held; and how many inputs were not tried.

    The search runs from a thousandth of the best estimate to a thousand times it, within what is valid.
    """
    study = decision.study
    entries = contenders(study, decision.comparison.measure.id)
    inputs = {p.id: study.parameter(p.id) for _, function in entries for p in function.parameters}
    widths = dict.fromkeys(inputs, 0.0)
    for swing in (s for _, function in entries for s in tornado(function).swings) if len(inputs) > MOST_INPUTS else ():
        widths[swing.parameter.id] = max(widths[swing.parameter.id], abs(swing.high - swing.low))
    tried = sorted(inputs, key=lambda name: -widths[name])[:MOST_INPUTS]
    found: list[SwitchPoint] = []
    for parameter in map(study.parameter, tried):
        found += _flips(decision, parameter, partial(_all_scores, decision, entries, parameter))
    for own in _own_ranges(entries):
        found += _flips(decision, named_for_its_alternative(study, own), partial(_own_scores, decision, entries, own))
    found += _money_flips(decision) if decision.weighs_costs else []
    return sorted(found, key=lambda point: (not point.credible, _distance(point))), len(inputs) - len(tried)


def _flips(decision: Decision, parameter: Parameter, scores_at: Callable[[Array], Array]) -> Iterator[SwitchPoint]:
    domain = decision.study.index.domain(parameter.id)
    if parameter.value is None or domain.ends_only:
        return
    ends = ends_of(decision.study, parameter)
    for factor in (1 / REACH, REACH):
        if parameter.value:
            points = np.clip(parameter.value * np.geomspace(1, factor, _STEPS), domain.low, domain.high)
        elif factor > 1 and np.isfinite(top := ends[1] if ends else domain.high):
            points = np.linspace(0, top, _STEPS)
        else:
            continue
        if flip := _first_flip(decision, scores_at, points):
            yield SwitchPoint(parameter, *flip, ends and ends[0] <= flip[0] <= ends[1])


def _own_ranges(entries: list[tuple[Alternative, MeasureFunction]]) -> list[Parameter]:
    found = {}
    for alternative, function in entries:
        own = {override.parameter for override in alternative.overrides if override.has_own_range}
        for parameter in function.parameters:
            if parameter.id in own:
                apart = parameter.changed(drawn_for=parameter.drawn_for or alternative.id)
                found[apart.stream] = apart
    return list(found.values())


def _own_scores(
    decision: Decision, entries: list[tuple[Alternative, MeasureFunction]], own: Parameter, points: Array
) -> Array:
    """Only the alternatives that have this range move."""
    rows = []
    for (alternative, function), score in zip(entries, decision.scores, strict=True):
        moves = alternative.id == own.drawn_for or function.study.parameter(own.id).stream == own.stream
        rows.append(_scores(decision, alternative, function, own, points) if moves else np.full(len(points), score))
    return np.array(rows)


def _distance(point: SwitchPoint) -> float:
    return abs(np.log(point.value / point.parameter.value)) if point.parameter.value and point.value else np.inf


def _money_flips(decision: Decision) -> list[SwitchPoint]:
    """The same for each capital cost, the discount rate and the money value, which are no parameters."""
    economics, standings = decision.study.economics, decision.standings
    capital, running = (
        np.array([[getattr(s.alternative, f) or 0] for s in standings]) for f in ("capital_cost", "running_cost")
    )
    risk, money = np.array([[standing.value] for standing in standings]), decision.money or 0

    def at_rates(rates: Array) -> Array:
        return capital + np.array([economics.changed(discount_rate=r).annuity for r in rates]) * (
            running + money * risk
        )

    def at_values(values: Array) -> Array:
        return capital + economics.annuity * (running + values * risk)

    def at_costs(position: int, costs: Array) -> Array:
        return np.where(np.arange(len(risk))[:, None] == position, costs, capital) + economics.annuity * (
            running + money * risk
        )

    knobs: list[tuple[str, float, str, float, Callable[[Array], Array]]] = [
        ("Discount rate", economics.discount_rate, "", 0.5, at_rates)
    ]
    knobs += [("Money value per unit", money, economics.currency, REACH * money, at_values)] * (not decision.in_money)
    knobs += [
        (f"Capital cost: {s.alternative.title}", cost, economics.currency, REACH * cost, partial(at_costs, position))
        for position, s in enumerate(standings)
        if (cost := s.alternative.capital_cost)
    ]
    return [
        SwitchPoint(Parameter(id=name, value=now, unit=unit), *flip, None)
        for name, now, unit, most, scores in knobs
        for end in (0, most)
        if (flip := _first_flip(decision, scores, np.linspace(now, end, _STEPS)))
    ]


def _all_scores(
    decision: Decision, entries: list[tuple[Alternative, MeasureFunction]], parameter: Parameter, points: Array
) -> Array:
    return np.array(
        [
            _scores(decision, one, function, parameter, under_override(one, parameter, points)[0])
            for one, function in entries
        ]
    )


def _first_flip(
    decision: Decision, scores_at: Callable[[Array], Array], points: Array
) -> tuple[float, Alternative] | None:
    leader, flip = decision.ranking[0], None
    for _ in range(_REFINEMENTS):
        scores = scores_at(points)
        beaten = np.isfinite(scores[leader]) & ~np.isclose(scores.min(axis=0), scores[leader], 1e-12, 0)
        position = int(np.argmax(beaten))
        if not position:
            break
        flip = float(points[position]), decision.standings[int(np.argmin(scores[:, position]))].alternative
        points = np.linspace(points[position - 1], points[position], _STEPS)
    return flip


def _scores(
    decision: Decision, alternative: Alternative, function: MeasureFunction, parameter: Parameter, points: Array
) -> Array:
    """Infinite where the alternative or its model is impossible."""
    try:
        risks = sweep(function, parameter, points)
    except BowknotError:
        if len(points) == 1:
            return np.array([np.inf])
        halves = np.array_split(points, 2)
        return np.concatenate([_scores(decision, alternative, function, parameter, half) for half in halves])
    return np.where(np.isnan(risks), np.inf, decision.score(alternative, risks))

"""Which inputs the choice turns on, and the value of each at which another alternative becomes the best."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..analysis.tornado import Swing, Tornado, ends_of
from ..models.base import Measure
from ..study.alternatives import Alternative
from ..study.errors import BowknotError
from ..study.laws import Array
from ..study.parameters import Parameter
from .costs import TOTAL
from .decision import Decision
from .options import Option

REACH = 1000.0
MOST_INPUTS = 60
_STEPS, _REFINEMENTS, _HIGHEST_RATE = 48, 6, 0.5
_INPUTS_AT_ONCE, _SEARCHES_AT_ONCE = 256, 40


@dataclass(frozen=True)
class SwitchPoint:
    parameter: Parameter
    value: float
    winner: Alternative
    credible: bool | None
    """Whether it lies within the input's own range; None if the input has none."""


def _at_ends(option: Option, varied: list[tuple[Parameter, tuple[float, float]]]) -> Array:
    """Totals by [input, end]."""
    found = [np.empty((0, 2))]
    for start in range(0, len(varied), _INPUTS_AT_ONCE):
        batch, moves = varied[start : start + _INPUTS_AT_ONCE], []
        for position, (parameter, ends) in enumerate(batch):
            points = np.full(2 * len(batch), parameter.value)
            points[2 * position : 2 * position + 2] = ends
            moves.append((parameter, points))
        found.append(option.along(moves).reshape(-1, 2))
    return np.concatenate(found)


def _varied(decision: Decision) -> list[tuple[Parameter, tuple[float, float]]]:
    return [(one, ends) for one in decision.inputs.values() if (ends := ends_of(decision.study, one))]


def margin_tornado(decision: Decision) -> Tornado | None:
    """By how much the winner leads the next best, with one input at a time at its ends."""
    winner, rival, varied = decision.winner, decision.rival, _varied(decision)
    if rival is None:
        return None
    with np.errstate(invalid="ignore"):
        margins = (_at_ends(rival.option, varied) - _at_ends(winner.option, varied)).tolist()
    swings = [
        Swing(one, ends, low, high)
        for (one, ends), (low, high) in zip(varied, margins, strict=True)
        if np.isfinite(low - high) and not np.isclose(low, high, 1e-9, 0)
    ]
    name = f'Lead of "{winner.alternative.title}" over "{rival.alternative.title}"'
    widest_first = tuple(sorted(swings, key=lambda swing: -abs(swing.high - swing.low)))
    return Tornado(Measure("lead", name, decision.unit, "", ""), rival.best.total - winner.best.total, widest_first, ())


def switch_points(decision: Decision, progress: Callable[[float], None] | None = None) -> tuple[list[SwitchPoint], int]:
    """The nearest flip on either side of each best estimate, the rest held; and how many inputs were not tried.

    The search runs from a thousandth of the best estimate to a thousand times it, within what is valid.
    """
    widths = dict.fromkeys(decision.inputs, 0.0)
    if len(widths) > MOST_INPUTS and (varied := _varied(decision)):
        swings = [np.abs(np.diff(_at_ends(one.option, varied)))[:, 0] for one in decision.contenders]
        widths |= zip((one.stream for one, _ in varied), np.max(swings, axis=0), strict=True)
    tried = sorted(widths, key=lambda stream: -widths[stream])[:MOST_INPUTS]
    searches = [(decision.inputs[stream], points) for stream in tried for points in _spans(decision, stream)]
    found = []
    for start in range(0, len(searches), _SEARCHES_AT_ONCE):
        if progress:
            progress(start / len(searches))
        for parameter, points in _with_a_flip(decision, searches[start : start + _SEARCHES_AT_ONCE]):
            if flip := _first_flip(decision, partial(_totals, parameter), points):
                ends = ends_of(decision.study, parameter)
                found.append(SwitchPoint(parameter, *flip, ends and ends[0] <= flip[0] <= ends[1]))
    found += [] if decision.risk else _discount_flips(decision)
    return sorted(found, key=lambda point: (not point.credible, _distance(point))), len(widths) - len(tried)


def _spans(decision: Decision, stream: str) -> list[Array]:
    """An input's values from its best estimate down, and from there up."""
    parameter = decision.inputs[stream]
    domain = decision.study.index.domain(parameter.id)
    if parameter.value is None or domain.ends_only:
        return []
    if parameter.value:
        spans = (parameter.value * np.geomspace(1, factor, _STEPS) for factor in (1 / REACH, REACH))
        return [np.clip(points, domain.low, domain.high) for points in spans]
    ends = ends_of(decision.study, parameter)
    top = ends[1] if ends else domain.high
    return [np.linspace(0, top, _STEPS)] if np.isfinite(top) else []


def _with_a_flip(decision: Decision, searches: list[tuple[Parameter, Array]]) -> list[tuple[Parameter, Array]]:
    """Most have none. One evaluation of them all shows that far sooner than one of each."""
    moves: dict[str, tuple[Parameter, Array]] = {}
    for position, (parameter, points) in enumerate(searches):
        _, values = moves.setdefault(parameter.stream, (parameter, np.full(_STEPS * len(searches), parameter.value)))
        values[position * _STEPS : (position + 1) * _STEPS] = points
    try:
        totals = np.array([one.option.along(list(moves.values())) for one in decision.contenders])
    except BowknotError:
        return searches
    beaten = _beaten(decision, totals).reshape(len(searches), _STEPS)
    return [search for search, row in zip(searches, beaten, strict=True) if row.any()]


def _beaten(decision: Decision, totals: Array) -> Array:
    """From [contender, point]: where the best estimates' winner is not the best."""
    own = totals[decision.contenders.index(decision.winner_at_best_estimates)]
    return np.isfinite(own) & ~np.isclose(totals.min(axis=0), own, 1e-9, 0)


def _distance(point: SwitchPoint) -> float:
    ratio = point.value / point.parameter.value if point.parameter.value else 0
    return abs(np.log(ratio)) if ratio > 0 else np.inf


def _discount_flips(decision: Decision) -> list[SwitchPoint]:
    economics = decision.study.economics

    def totals(option: Option, rates: Array) -> Array:
        return np.array([np.sum(option.present_values(economics.changed(discount_rate=rate))) for rate in rates])

    rate = Parameter(id="Discount rate", value=economics.discount_rate)
    searches = (np.linspace(economics.discount_rate, end, _STEPS) for end in (0, _HIGHEST_RATE))
    return [SwitchPoint(rate, *flip, None) for points in searches if (flip := _first_flip(decision, totals, points))]


def _first_flip(
    decision: Decision, totals_at: Callable[[Option, Array], Array], points: Array
) -> tuple[float, Alternative] | None:
    contenders, flip = decision.contenders, None
    for _ in range(_REFINEMENTS):
        totals = np.array([totals_at(one.option, points) for one in contenders])
        position = int(np.argmax(_beaten(decision, totals)))
        if not position:
            break
        flip = float(points[position]), contenders[int(np.argmin(totals[:, position]))].alternative
        points = np.linspace(points[position - 1], points[position], _STEPS)
    return flip


def _totals(parameter: Parameter, option: Option, points: Array) -> Array:
    """Infinite where the alternative or its model is impossible."""
    if parameter.stream not in option.inputs:
        return np.full(len(points), option.best[TOTAL])
    try:
        return option.along([(parameter, points)])
    except BowknotError:
        if len(points) == 1:
            return np.array([np.inf])
    # The points lead away from the best estimate, and past an impossible one there is nothing more to find.
    near, far = np.array_split(points, 2)
    found = _totals(parameter, option, near)
    return np.concatenate(
        [found, _totals(parameter, option, far) if np.isfinite(found[-1]) else np.full(len(far), np.inf)]
    )

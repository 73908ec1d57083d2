"""Which inputs the choice turns on, and the value of each at which another alternative becomes the best."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..analysis.tornado import Swing, Tornado, ends_of
from ..edits.trying import discount_rate_of
from ..models.base import Measure
from ..study.alternatives import Alternative, OwnChange, own_changes
from ..study.errors import BowknotError
from ..study.laws import Array
from ..study.parameters import Parameter
from .costs import present_values
from .decision import Decision
from .ledger import TOTAL
from .options import Option

REACH = 1000.0
MOST_INPUTS = 60
_STEPS, _REFINEMENTS, _HIGHEST_RATE = 48, 6, 0.5
_INPUTS_AT_ONCE, _SEARCHES_AT_ONCE = 256, 40
_MOST_TRIALS, _MOST_CORRECTED, _CORRECTIONS, _COARSE = 2000, 10, 2, 8
Subject = Parameter | OwnChange
Search = tuple[Subject, Array]


@dataclass(frozen=True)
class SwitchPoint:
    parameter: Parameter
    value: float
    winner: Alternative
    credible: bool | None
    """Whether it lies within the input's own range; None if the input has none."""
    at_best_estimates: float | None = None
    """Where the other inputs have ranges: the same flip without those, if there is one."""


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
    """The nearest flip on either side of each input, judged as the verdict is; and how many inputs were not tried.

    The search runs from a thousandth of the input to a thousand times it, within what is valid.
    """
    subjects, untried = _subjects(decision)
    search = _FlipSearch(decision, with_ranges=decision.trials is not None)
    flips = search.flips(subjects, progress)
    flips.sort(key=lambda flip: (not flip[1].credible, _distance(flip[1])))
    if not search.plan:
        return [point for _, point in flips], untried
    plain, points = _FlipSearch(decision, with_ranges=False), []
    turning = list(dict.fromkeys(subject for subject, _ in flips if subject))
    without_ranges = {_which_flip(point): point.value for _, point in plain.flips(turning)}
    for rank, (subject, point) in enumerate(flips):
        corrected = search.corrected(subject, point) if subject and rank < _MOST_CORRECTED else point
        plain_value = without_ranges.get(_which_flip(point)) if plain.leader == search.leader else None
        if corrected:
            points.append(replace(corrected, at_best_estimates=plain_value))
    return points, untried


def _which_flip(point: SwitchPoint) -> tuple[str, str]:
    return point.parameter.stream, point.winner.id


def _subjects(decision: Decision) -> tuple[list[Subject], int]:
    """Those to try, and how many others there are."""
    widths = dict.fromkeys(decision.inputs, 0.0)
    if len(widths) > MOST_INPUTS and (varied := _varied(decision)):
        swings = [np.abs(np.diff(_at_ends(one.option, varied)))[:, 0] for one in decision.contenders]
        widths |= zip((one.stream for one, _ in varied), np.max(swings, axis=0), strict=True)
    inputs = [decision.inputs[stream] for stream in sorted(widths, key=lambda stream: -widths[stream])]
    members = dict.fromkeys(member for one in decision.ranking for member in one.option.alternatives)
    changes = [change for change in own_changes(members) if change.value]
    stated = [change for change in changes if not decision.study.parameter(change.override.parameter).has_source]
    subjects: list[Subject] = [*inputs[:MOST_INPUTS], *stated[:MOST_INPUTS]]
    return subjects, len(inputs) + len(changes) - len(subjects)


class _FlipSearch:
    """With ranges, the other inputs are at their means, and each total is shifted to start from its expected one."""

    def __init__(self, decision: Decision, with_ranges: bool) -> None:
        self._decision, self._field = decision, decision.eligible
        plan = decision.plan if with_ranges else None
        self.plan = plan and replace(plan, samples=min(plan.samples, _MOST_TRIALS))
        self.leader = self._field.index(decision.winner if plan else decision.winner_at_best_estimates)
        self._options = [one.option.at_means(self.plan) if self.plan else one.option for one in self._field]
        self._starts = np.array([(one.expected if plan else one.best).total for one in self._field])
        self._shifts = self._starts - [option.along([])[0] for option in self._options] if plan else 0 * self._starts

    def flips(
        self, subjects: list[Subject], progress: Callable[[float], None] | None = None
    ) -> list[tuple[Subject | None, SwitchPoint]]:
        """The discount rate's have no subject."""
        searches = [(subject, points) for subject in subjects for points in self._spans(subject)]
        found: list[tuple[Subject | None, SwitchPoint]] = []
        for start in range(0, len(searches), _SEARCHES_AT_ONCE):
            if progress:
                progress(start / len(searches))
            for subject, points in self._with_a_flip(searches[start : start + _SEARCHES_AT_ONCE]):
                if flip := self._first_flip(partial(self._totals, subject), points):
                    found.append((subject, self._point(subject, *flip)))
        return found if self._decision.risk else [*found, *((None, point) for point in self._discount_flips())]

    def _point(self, subject: Subject, value: float, winner: Alternative) -> SwitchPoint:
        if isinstance(subject, OwnChange):
            return SwitchPoint(subject.as_input(self._decision.study), value, winner, None)
        ends = ends_of(self._decision.study, subject)
        return SwitchPoint(
            self._decision.study.named_apart(subject), value, winner, ends and ends[0] <= value <= ends[1]
        )

    def _centre(self, subject: Subject) -> float:
        if isinstance(subject, OwnChange):
            return subject.value
        centres = (option.centre_of(subject) for option in self._options)
        return next((centre for centre in centres if centre is not None), subject.value or 0.0)

    def _spans(self, subject: Subject) -> list[Array]:
        """An input's values from where it is held down, and from there up."""
        study, centre = self._decision.study, self._centre(subject)
        spans = [centre * np.geomspace(1, factor, _STEPS) for factor in (1 / REACH, REACH)]
        if isinstance(subject, OwnChange):
            return [] if study.index.domain(subject.override.parameter).ends_only else spans
        domain = study.index.domain(subject.id)
        if subject.value is None or domain.ends_only:
            return []
        if centre:
            return [np.clip(points, domain.low, domain.high) for points in spans]
        ends = ends_of(study, subject)
        top = ends[1] if ends else domain.high
        return [np.linspace(0, top, _STEPS)] if np.isfinite(top) else []

    def _with_a_flip(self, searches: list[Search]) -> list[Search]:
        """Most have none. One evaluation of them all shows that far sooner than one of each."""
        moves: dict[Subject, Array] = {}
        for position, (subject, points) in enumerate(searches):
            values = moves.setdefault(subject, np.full(_STEPS * len(searches), self._centre(subject)))
            values[position * _STEPS : (position + 1) * _STEPS] = points
        try:
            totals = np.array([option.along(list(moves.items())) for option in self._options])
        except BowknotError:
            return searches
        beaten = self._beaten(totals + self._shifts[:, None]).reshape(len(searches), _STEPS)
        return [search for search, row in zip(searches, beaten, strict=True) if row.any()]

    def _beaten(self, totals: Array) -> Array:
        """From [contender, point]: where the leader is not the best."""
        return np.isfinite(totals[self.leader]) & ~np.isclose(totals.min(axis=0), totals[self.leader], 1e-9, 0)

    def _discount_flips(self) -> list[SwitchPoint]:
        economics, ledgers = self._decision.study.economics, [option.entries() for option in self._options]

        def totals(position: int, rates: Array) -> Array:
            cases = (economics.changed(discount_rate=rate) for rate in rates)
            return np.array([present_values(ledgers[position], case)[TOTAL][0] for case in cases])

        rate = discount_rate_of(self._decision.study)
        searches = (np.linspace(economics.discount_rate, end, _STEPS) for end in (0, _HIGHEST_RATE))
        return [SwitchPoint(rate, *flip, None) for points in searches if (flip := self._first_flip(totals, points))]

    def _first_flip(self, totals_at: Callable[[int, Array], Array], points: Array) -> tuple[float, Alternative] | None:
        flip = None
        for _ in range(_REFINEMENTS):
            totals = np.array([totals_at(at, points) + shift for at, shift in enumerate(self._shifts)])
            position = int(np.argmax(self._beaten(totals)))
            if not position:
                break
            flip = float(points[position]), self._field[int(np.argmin(totals[:, position]))].alternative
            points = np.linspace(points[position - 1], points[position], _STEPS)
        return flip

    def _totals(self, subject: Subject, position: int, points: Array) -> Array:
        """Infinite where the alternative or its model is impossible."""
        option = self._options[position]
        if isinstance(subject, Parameter) and subject.stream not in option.inputs:
            return np.full(len(points), self._starts[position] - self._shifts[position])
        try:
            return option.along([(subject, points)])
        except BowknotError:
            if len(points) == 1:
                return np.array([np.inf])
        # The points lead away from the start, and past an impossible one there is nothing more to find.
        near, far = np.array_split(points, 2)
        found = self._totals(subject, position, near)
        further = self._totals(subject, position, far) if np.isfinite(found[-1]) else np.full(len(far), np.inf)
        return np.concatenate([found, further])

    def corrected(self, subject: Subject, point: SwitchPoint) -> SwitchPoint | None:
        """Means mislead where a total is not linear in the inputs, so the flip is found again on the trials.

        Newton's steps do where it is near. None if the trials have no such flip.
        """
        plan = self.plan
        assert plan
        rival = next(at for at, one in enumerate(self._field) if one.alternative == point.winner)

        def lead(value: float) -> float:
            theirs, ours = (self._options[at].expected_with(subject, value, plan) for at in (rival, self.leader))
            return theirs - ours

        value, near = point.value, point.value * np.array([1, 0.999])
        with suppress(BowknotError), np.errstate(all="ignore"):
            margins = self._totals(subject, rival, near) - self._totals(subject, self.leader, near)
            slope = (margins[0] - margins[1]) / (near[0] - near[1])
            for _ in range(_CORRECTIONS):
                value -= lead(value) / slope
        found = value if np.isfinite(value) and 0.5 < value / point.value < 2 else self._root(subject, point, lead)
        return None if found is None else self._point(subject, float(found), point.winner)

    def _root(self, subject: Subject, point: SwitchPoint, lead: Callable[[float], float]) -> float | None:
        """Where the lead first runs out, on the side of this point."""
        from scipy.optimize import brentq

        before = self._centre(subject)
        span = next(span for span in self._spans(subject) if min(span) <= point.value <= max(span))
        with suppress(BowknotError, ValueError):
            for value in (*span[_COARSE::_COARSE], span[-1]):
                if lead(value) < 0:
                    return float(brentq(lead, before, value, xtol=1e-300, rtol=1e-3))
                before = value
        return None


def _distance(point: SwitchPoint) -> float:
    ratio = point.value / point.parameter.value if point.parameter.value else 0
    return abs(np.log(ratio)) if ratio > 0 else np.inf

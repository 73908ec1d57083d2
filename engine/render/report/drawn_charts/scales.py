"""A chart's axes: where a value lies, and which values are marked."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ....formats.numbers import notation_for
from ....study.laws import Array
from ...charts.axes import decades, even_ticks

_AIR = 0.04
"""The share of an axis that stays free beyond the outermost values."""
_FAR_OUTSIDE = 1000
"""In lengths of the axis. A logarithmic axis has no 0, so that is drawn this far off the chart."""
_SLACK = 1e-9


class Tick(NamedTuple):
    place: float
    label: str


@dataclass(frozen=True)
class Scale:
    """`first` and `last` are the axis's ends, as powers of ten if it is logarithmic. `start` and `end` are pixels."""

    first: float
    last: float
    is_log: bool
    start: float = 0
    end: float = 1

    def between(self, start: float, end: float) -> Scale:
        return replace(self, start=start, end=end)

    def place(self, position: float) -> float:
        """Give the pixel of a position that is stated as the ends are, which is how Plotly places annotations."""
        return self.start + (self.end - self.start) * (position - self.first) / (self.last - self.first)

    def places(self, values: ArrayLike) -> Array:
        """Give the pixel of each value. A gap in the values stays one."""
        positions = np.array(values, float)
        if self.is_log:
            with np.errstate(divide="ignore"):
                positions = np.log10(np.maximum(positions, 0))
        shares = np.clip((positions - self.first) / (self.last - self.first), -_FAR_OUTSIDE, _FAR_OUTSIDE)
        return self.start + (self.end - self.start) * shares

    def shows(self, place: float) -> bool:
        return min(self.start, self.end) - _SLACK <= place <= max(self.start, self.end) + _SLACK


def scale_for(axis: Any, drawn: Iterable[ArrayLike], starts_at_zero: bool = False, is_tight: bool = False) -> Scale:
    """Take the ends that the Plotly axis states, and otherwise those that hold all the values drawn along it."""
    is_log = axis.type == "log"
    values = np.concatenate([[], *(np.array(values, float).ravel() for values in drawn)])
    values = values[np.isfinite(values)]
    positions = np.log10(values[values > 0]) if is_log else values
    has_zero = not is_log and (starts_at_zero or axis.rangemode == "tozero")
    if has_zero or not len(positions):
        positions = np.append(positions, 0)
    low, high = float(positions.min()), float(positions.max())
    air = (0 if is_tight else _AIR * (high - low)) if high > low else (abs(high) or 1) / 2
    low, high = (low if has_zero and low == 0 else low - air), high + air
    first, last = axis.range or (None, None)
    return Scale(low if first is None else float(first), high if last is None else float(last), is_log)


def ticks_of(axis: Any, scale: Scale) -> list[Tick]:
    """Give the ticks that the Plotly axis states, or else round ones, as far as they are on the scale."""
    low, high = sorted((scale.first, scale.last))
    if axis.tickvals is not None:
        values = [float(value) for value in axis.tickvals]
    else:
        values = decades(10**low, 10**high) if scale.is_log else even_ticks(low, high)
    if axis.ticktext is not None:
        labels = list(axis.ticktext)
    elif "%" in (axis.tickformat or ""):
        written = notation_for([100 * value for value in values], 6)
        labels = [f"{written(100 * value)} %" for value in values]
    else:
        labels = list(map(notation_for(values, _digits_that_tell_apart(values)), values))
    ticks = map(Tick, scale.places(values).tolist(), labels, strict=True)
    return [tick for tick in ticks if scale.shows(tick.place)]


def _digits_that_tell_apart(values: list[float]) -> int:
    step = min(np.abs(np.diff(values)), default=0)
    return min(15, max(6, 2 + math.ceil(math.log10(max(map(abs, values)) / step)))) if step else 6

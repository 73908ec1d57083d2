"""A decision's total is the sum of lines. Each says what is paid or lost, when, and of which kind."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..study.criteria import Economics
from ..study.laws import Array
from .years import Afterwards, Years

TOTAL, CAPITAL, RUNNING, TESTING, VALUE_LEFT = ":total", ":capital", ":running", ":testing", ":value left"
"""The ids of the total and of the lines that are paid. A loss's line has its measure's id."""
WEAR = ":wear:"
"""Before a line's id: what that line comes to after the horizon, beyond what new components would bring."""
Kind = Literal["capital", "running", "testing", "loss", "harm", "value left"]


@dataclass(frozen=True)
class Line:
    id: str
    name: str
    kind: Kind

    @property
    def is_outlay(self) -> bool:
        return self.kind not in ("loss", "harm")

    @property
    def afterwards(self) -> Line:
        return Line(WEAR + self.id, f"{self.name}, from wear after the horizon", self.kind)


PAID = {
    line.id: line
    for line in (
        Line(CAPITAL, "Capital", "capital"),
        Line(RUNNING, "Running costs", "running"),
        Line(TESTING, "Tests", "testing"),
        Line(VALUE_LEFT, "Value left of purchases", "value left"),
    )
}


@dataclass(frozen=True, eq=False)
class Entry:
    """A line's undiscounted amounts, as [year, sample]. One row stands for every year alike."""

    line: Line
    years: Years | Afterwards
    amounts: Array

    def weights(self, economics: Economics) -> Array:
        """Capital is paid at the start of its year, and all else at its end."""
        if isinstance(self.years, Afterwards):
            return self.years.at_ends(economics) * (1 + economics.discount_rate * (self.line.kind == "capital"))
        if self.line.kind == "value left":
            return np.array([(1 + economics.discount_rate) ** -self.years.end])
        return self.years.at_starts(economics) if self.line.kind == "capital" else self.years.at_ends(economics)

    def present_value(self, economics: Economics) -> Array:
        weights = self.weights(economics)
        return weights @ self.amounts if len(self.amounts) > 1 else weights.sum() * self.amounts[0]

    def by_year(self, economics: Economics) -> tuple[Array, Array]:
        """Of the first sample: the present values at the start and at the end of each of the horizon's years."""
        at_starts, at_ends = np.zeros((2, len(Years(0, economics.years).edges) - 1))
        if isinstance(self.years, Afterwards) or self.line.kind == "value left":
            at_ends[-1] = self.present_value(economics)[0]
        else:
            values = self.weights(economics) * self.amounts[:, 0]
            paid = at_starts if self.line.kind == "capital" else at_ends
            paid[self.years.start : self.years.start + len(values)] = values
        return at_starts, at_ends

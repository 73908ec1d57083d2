"""Rates from counts and exposure, with exact Poisson intervals."""

import math
from dataclasses import dataclass

from scipy import special

from ..digits import format_given
from ..formats.tables.reader import Table
from ..study.errors import BowknotError, Problem
from .fit import LEVEL

INTERVAL_METHOD = "exact Poisson (Garwood), one-sided where there are no events"


@dataclass(frozen=True)
class Rate:
    name: str
    events: float
    exposure: float

    def __post_init__(self) -> None:
        if not (0 <= self.events <= 1e15 and self.events == math.floor(self.events)):
            raise BowknotError(
                self.name, f"{format_given(self.events)} is not a number of events", "Give a whole number from 0."
            )
        if not 1e-100 < self.exposure < 1e100:
            raise BowknotError(
                self.name,
                f"the exposure {format_given(self.exposure)} is not usable",
                "Give the total watched, above zero.",
            )

    @property
    def value(self) -> float:
        return self.events / self.exposure

    @property
    def interval(self) -> tuple[float, float]:
        """Garwood's interval. With no events there is no lower limit to spend half the error on, so it is one-sided."""
        if not self.events:
            return 0.0, -math.log(1 - LEVEL) / self.exposure
        low, high = special.gammaincinv([self.events, self.events + 1], [(1 - LEVEL) / 2, (1 + LEVEL) / 2])
        return float(low / self.exposure), float(high / self.exposure)


def read_rates(table: Table, events: int, exposure: int) -> list[Rate]:
    """One rate for each row, named by the row's first two other columns."""
    if events == exposure:
        raise BowknotError(table.place, f'"{table.columns[events]}" is chosen for two purposes', "Use it for one.")
    if not table.rows:
        raise BowknotError(table.place, "it has no rows", "Add one for each source.")
    naming = [column for column in range(len(table.columns)) if column not in (events, exposure)][:2]
    rates: list[Rate] = []
    problems: list[Problem] = []
    for row, cells in enumerate(table.rows):
        numbers, line = [], table.lines[row]
        for column in (events, exposure):
            try:
                if (number := table.number(row, column)) is None:
                    raise BowknotError(table.where(row, column), "it has no value", "Fill it in, or delete the row.")
                numbers.append(number)
            except BowknotError as error:
                problems += error.problems
        try:
            if len(numbers) == 2:
                rates.append(Rate(", ".join(filter(None, (cells[c] for c in naming))) or f"Row {line}", *numbers))
        except BowknotError as error:
            problems += [Problem(f"{table.place}, row {line}", found.cause, found.cure) for found in error.problems]
    if problems:
        raise BowknotError.of(dict.fromkeys(problems))
    return rates

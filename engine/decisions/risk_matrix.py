"""Where an expected consequence's events fall on the study's risk matrix."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..models.base import PER_YEAR, Measure
from ..models.compiled import MeasureFunction
from ..sampling.sampler import Sampler
from ..study.criteria import Band, RiskCategory, RiskMatrix
from ..study.errors import BowknotError
from ..study.laws import Array

TRIALS = 4000


@dataclass(frozen=True)
class Placed:
    name: str
    frequency: float
    severity: float
    cell: tuple[int, int]
    category: RiskCategory
    chances: tuple[float, ...]
    """Of each of the matrix's categories, under uncertainty."""


@dataclass(frozen=True)
class Placement:
    """The whole is as bad as its worst event. Events that never happen or do no harm are in the mildest category."""

    matrix: RiskMatrix
    events: tuple[Placed, ...]
    harmless: tuple[str, ...]
    category: RiskCategory
    chances: tuple[float, ...]
    warnings: tuple[str, ...]


def place(function: MeasureFunction, seed: int = 0, uncertain: bool = True) -> Placement:
    """Unless it is `uncertain`, nothing is sampled, and the chances are those of the best estimates."""
    measure, matrix = function.measure, _ready_for(function.study.matrix, function.measure)
    pairs = [(part, part.frequency) for part in measure.parts if part.frequency]
    both = function.compiled.function(*(one.id for pair in pairs for one in pair))
    sampler = Sampler(both) if uncertain else None
    draws = sampler.draw(seed, 0, TRIALS, "latin_hypercube") if sampler else {}
    # The best estimates go first, as trial zero.
    given = {name: np.append(both.study.parameter(name).value or 0, row) for name, row in draws.items()}
    values, names = both.evaluate(given), [category.name for category in matrix.categories]
    cells = np.array([[names.index(name) for name in row] for row in matrix.cells])

    def chances(categories: NDArray[np.intp]) -> tuple[float, ...]:
        trials = categories[1:] if given else categories
        return tuple((np.bincount(trials, minlength=len(names)) / len(trials)).tolist())

    events, harmless, everything = [], [], []
    for part, how_often in pairs:
        frequency, harmful = values[how_often.id], values[part.id] > 0
        severity = values[part.id] / np.where(harmful, frequency, 1)
        rows, columns = _classes(matrix.frequencies, frequency), _classes(matrix.severities, severity)
        categories = np.where(harmful, cells[rows, columns], len(names) - 1)
        everything.append(categories)
        if harmful[0]:
            cell, category = (int(rows[0]), int(columns[0])), matrix.categories[categories[0]]
            events.append(Placed(part.name, frequency[0], severity[0], cell, category, chances(categories)))
        else:
            harmless.append(part.name)
    worst = np.min(everything, axis=0)
    warnings = tuple(sampler.warnings()) if sampler else both.warnings
    return Placement(matrix, tuple(events), tuple(harmless), matrix.categories[worst[0]], chances(worst), warnings)


def _classes(bands: tuple[Band, ...], values: Array) -> NDArray[np.intp]:
    """A value on a border, give or take rounding, is in the higher class. The lowest class has no lower end."""
    return np.searchsorted([band.starts_at or 0 for band in bands[1:]], values * (1 + 1e-12), side="right")


def _ready_for(matrix: RiskMatrix | None, measure: Measure) -> RiskMatrix:
    def refusal(cause: str, cure: str) -> BowknotError:
        return BowknotError("Risk matrix", cause, cure)

    if matrix is None:
        raise refusal("this study has none", "Add one under Loss comparison.")
    if not any(part.frequency and part.frequency.unit == PER_YEAR for part in measure.parts):
        raise refusal(
            f'"{measure.name}" is not made of events that each have a yearly frequency and a consequence',
            "Choose a bow-tie's expected consequence or an expected loss.",
        )
    for band in (*matrix.frequencies[1:], *matrix.severities[1:]):
        if band.starts_at is None:
            raise refusal(f'it does not say where "{band.name}" starts', "Enter that number.")
    if any("" in row for row in matrix.cells):
        raise refusal("some cells have no category", "Fill them in.")
    if (unit := measure.amount_unit) != matrix.unit:
        raise refusal(
            f'its severities are in "{matrix.unit}", but "{measure.name}" is in "{unit}"',
            "Choose another result, or change the matrix's unit and classes.",
        )
    return matrix

"""Rank correlations between inputs, by a Gaussian copula."""

import numpy as np

from ..study.errors import BowknotError
from ..study.laws import Array
from ..study.schema import Study

_ROUNDING = 1e-10


def mixing(study: Study) -> tuple[list[str], Array]:
    """The correlated parameters, and the matrix that turns their independent normal scores into correlated ones."""
    names = sorted({name for entry in study.correlations for name in (entry.first, entry.second)})
    ranks = np.eye(len(names))
    for entry in study.correlations:
        first, second = names.index(entry.first), names.index(entry.second)
        ranks[first, second] = ranks[second, first] = entry.rank
    # Normal scores with this Pearson correlation have the rank correlation that was asked for.
    spread, directions = np.linalg.eigh(2 * np.sin(np.pi * ranks / 6))
    if names and spread[0] < -_ROUNDING:
        involved = [name for name, weight in zip(names, directions[:, 0], strict=True) if abs(weight) > 0.05]
        titles = ", ".join(f'"{study.parameter(name).title}"' for name in involved)
        impossible = np.linalg.eigvalsh(ranks)[0] < -_ROUNDING
        raise BowknotError(
            "Correlations",
            f"those among {titles} "
            + ("contradict each other" if impossible else "are too near a contradiction to sample"),
            "Two inputs that both follow a third must follow each other, and a pair that is not listed counts as 0. "
            "Add the missing pairs, or weaken the strongest.",
        )
    return names, directions * np.sqrt(np.maximum(spread, 0)) @ directions.T

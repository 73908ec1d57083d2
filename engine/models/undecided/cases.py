"""Working a piece of a model out once for each of its own cases. Most pieces hang on only a few alternatives."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...study.errors import BowknotError
from ...study.keys import Chosen, Trial, Window
from ...study.laws import Array, Values
from ..impossible import Flags, noting_impossible, rule_out
from .presence import Presence, is_chosen

Positions = NDArray[np.intp]
_BITS_AT_ONCE, _SPARSEST_TABLE, _MOST_WORTH_SORTING = 24, 16, 20


def _distinct(codes: Positions) -> tuple[Positions, Positions]:
    highest = codes.max(initial=0)
    if highest > _SPARSEST_TABLE * len(codes):
        _, first, which = np.unique(codes, return_index=True, return_inverse=True)
        return first, which
    position = np.full(highest + 1, -1)
    position[codes] = np.arange(len(codes))
    return position[position >= 0], (np.cumsum(position >= 0) - 1)[codes]


def cases_of(rows: Iterable[Flags], count: int, labels: Positions | int = 0) -> tuple[Positions, Positions]:
    """Columns are one case if they have the same label and flags. A column of each case, and each column's case."""
    codes = np.zeros(count, np.intp) + labels
    for bits, row in enumerate((row for row in rows if row.any() and not row.all()), start=1):
        codes += codes
        codes += row
        if bits % _BITS_AT_ONCE == 0:
            codes = _distinct(codes)[1]
    return _distinct(codes)


def occasions(values: Values, by_year: bool) -> Positions:
    """A number for each trial, or for each year of each trial."""
    trials = values[Trial.NUMBER].astype(np.intp)
    if not (by_year and Window.START in values):
        return trials
    years = values[Window.START].astype(np.intp)
    return trials * (years.max() + 1) + years


class Some(Mapping[Any, Array]):
    """The values of some samples. It notes which are asked for."""

    def __init__(self, values: Values, samples: Positions) -> None:
        self._values, self._samples = values, samples
        self.asked: dict[Any, Array] = {}

    def __getitem__(self, key: Any) -> Array:
        if key not in self.asked:
            row = self._values[key]
            self.asked[key] = row[self._samples] if row.strides[0] else row[: len(self._samples)]
        return self.asked[key]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)


class ByCase:
    """A function of the values, with samples on its last axis. What it reads tells which alternatives matter to it."""

    def __init__(self, presence: Presence, function: Callable[[Values], Array]) -> None:
        self._presence, self._function = presence, function
        self._read: set[Any] = set()
        self._alternatives: list[str] = []
        self._by_year = False

    def _learn(self, keys: Iterable[Any]) -> None:
        self._read.update(keys)
        names = (key if isinstance(key, str) else getattr(key, "parameter", None) for key in self._read)
        parameters = [("parameter", name) for name in names if name]
        touching = {Chosen(one.id) for one in self._presence.touching(parameters)}
        self._alternatives = [one.id for one in self._presence.undecided if Chosen(one.id) in touching | self._read]
        study = self._presence.study
        behind = (study.index.elements[key] for key in study.index.behind(parameters))
        self._by_year = any(part.space == "component" or getattr(part, "growth", None) for part in behind)

    def __call__(self, values: Values) -> Array:
        if len(self._alternatives) > _MOST_WORTH_SORTING:
            return self._function(values)
        while True:
            rows = (is_chosen(name, values) for name in self._alternatives)
            cases, which = cases_of(rows, len(values[None]), occasions(values, self._by_year))
            some = Some(values, cases)
            with noting_impossible(len(cases)) as impossible:
                found = self._function(some)
            if self._read.issuperset(some.asked):
                break
            self._learn(some.asked)
        if impossible.any():
            rule_out(impossible[which], lambda _: BowknotError("", "these alternatives cannot go together"))
        return np.take(found, which, axis=-1)

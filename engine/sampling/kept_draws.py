"""Draws and trials, kept by what they depend on. Alternatives share the draws of all inputs that they leave alone."""

import hashlib
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..logic.recent import Recent
from ..models.compiled import MeasureFunction
from ..study.laws import Array
from ..study.schema import PAPERWORK, Study
from .marginals import Marginal
from .quantile_tables import table_of_quantiles
from .sampler import Drawing
from .scores import Method

_MOST_BYTES, _MOST_BYTES_OF_TRIALS = 384_000_000, 128_000_000
_BYTES_AROUND_A_ROW = 1000


def _bytes_of(rows: Mapping[Any, Array]) -> int:
    return sum(_BYTES_AROUND_A_ROW + row.nbytes for row in rows.values())


# The rows that were drawn together are one block of memory, which is far quicker to fill. So they also go together.
_draws: Recent[dict[Hashable, Array]] = Recent(_MOST_BYTES, _bytes_of)
_trials: Recent[dict[str, Array]] = Recent(_MOST_BYTES_OF_TRIALS, _bytes_of)


def forget() -> None:
    """Make the next simulation start from nothing, as a timing or a check of repeatability must."""
    _draws.clear()
    _trials.clear()
    table_of_quantiles.cache_clear()


class Draws:
    """One simulation's draws. Its chunks of trials lie between the `edges`."""

    def __init__(
        self, study: Study, marginals: Sequence[Marginal], seed: int, method: Method, edges: list[int]
    ) -> None:
        self._study, self._seed, self._method = study, seed, method
        self.marginals, self.edges = marginals, edges
        self.scheme = seed, method, edges[-1], len(edges)
        self._correlated = {name for entry in study.correlations for name in (entry.first, entry.second)}
        self._correlations = _digest(*(entry.model_dump_json() for entry in study.correlations))

    def span(self, chunk: int) -> slice:
        return slice(self.edges[chunk], self.edges[chunk + 1])

    def _key(self, marginal: Marginal) -> Hashable:
        stream = marginal.parameter.stream
        correlations = self._correlations if stream in self._correlated else None
        return self.scheme, stream, correlations, marginal.family, marginal.lowest, marginal.domain.high

    @contextmanager
    def by_chunk(self) -> Iterator[Callable[[int], dict[str, Array]]]:
        """A function that gives a chunk's draws, from any thread. Ask it for every chunk, or raise.

        New draws are kept only if all fit, since a part would push out the rest before the next run could use it.
        """
        samples = self.edges[-1]
        keys = {one.parameter.id: self._key(one) for one in self.marginals}
        kept = _kept_draws(keys)
        missing = [one for one in self.marginals if one.parameter.id not in kept]
        drawing = Drawing(self._study, missing, self._seed, self._method, self.edges[1])
        all_fit = len(keys) * (_BYTES_AROUND_A_ROW + samples * np.dtype(float).itemsize) <= _MOST_BYTES
        block = np.empty((len(missing), samples)) if missing and all_fit else None

        def drawn(chunk: int) -> dict[str, Array]:
            span = self.span(chunk)
            new = np.empty((len(missing), span.stop - span.start)) if block is None else block[:, span]
            drawing.fill(chunk, new)
            new.setflags(write=False)
            return dict(zip(drawing.ids, new, strict=True)) | {name: row[span] for name, row in kept.items()}

        yield drawn
        if block is not None:
            block.setflags(write=False)
            rows = {keys[name]: row for name, row in zip(drawing.ids, block, strict=True)}
            _draws.keep(frozenset(rows), rows)


def _kept_draws(keys: Mapping[str, Hashable]) -> dict[str, Array]:
    """By parameter id, those that there are."""
    wanted = set(keys.values())
    blocks = _draws.find_all(lambda held: not wanted.isdisjoint(held))
    rows = {key: row for block in blocks for key, row in block.items()}
    return {name: rows[key] for name, key in keys.items() if key in rows}


def trials_of(function: MeasureFunction, draws: Draws, run: Callable[[], dict[str, Array]]) -> dict[str, Array]:
    """Each measure's trials: those of an equal simulation, or else from `run`."""
    study = function.study
    needed = {parameter.id for parameter in function.parameters}
    unused = {at for at, one in enumerate(study.parameters) if one.id not in needed and not one.has_source}
    left_out = dict.fromkeys(PAPERWORK, True) | {"parameters": unused}
    # A valid range follows from all of a parameter's uses, and so do the draws.
    valid_ranges = [(one.lowest, one.domain.high) for one in draws.marginals]
    content = _digest(study.model_dump_json(exclude=left_out), repr(valid_ranges))
    trials = _trials.get((content, function.subject, draws.scheme), run)
    for samples in trials.values():
        samples.setflags(write=False)
    return trials


def _digest(*texts: str) -> bytes:
    return hashlib.sha256("\n".join(texts).encode()).digest()

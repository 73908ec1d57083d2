"""The standard normal scores behind the parameters' draws."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal

import numpy as np
from scipy import special

from ..study.laws import Array
from ..study.schema import Study
from .correlation import mixing
from .marginals import short_of_the_ends
from .seeding import Seeds, States, generator_from

Method = Literal["plain", "latin_hypercube"]


class Scores:
    """Each stream has its own, whichever others are asked for. So alternatives and models see the same draws."""

    def __init__(self, study: Study, streams: Sequence[str], seed: int, method: Method) -> None:
        self._method = method
        group, self._mixing = mixing(study)
        self._members = {row: group.index(stream) for row, stream in enumerate(streams) if stream in group}
        self._seeds = Seeds(seed, streams)
        self._group_seeds = Seeds(seed, group) if self._members else None

    def rows(self, chunk: int, size: int, spans: Iterable[slice]) -> Iterator[Array]:
        """A chunk's scores [stream, trial], for each span of the streams in turn."""
        states = self._seeds.states(chunk)
        if self._group_seeds:
            mixed = self._mixing @ self._independent(self._group_seeds.states(chunk), size)
        for span in spans:
            scores = self._independent(states[span], size)
            for row in self._members.keys() & range(span.start, span.stop):
                scores[row - span.start] = mixed[self._members[row]]
            yield scores

    def _independent(self, states: States, size: int) -> Array:
        drawn = np.empty((len(states), size))
        for row, generator in zip(drawn, map(generator_from, states), strict=True):
            if self._method == "plain":
                generator.standard_normal(out=row)
            else:
                np.add(generator.permutation(size), generator.random(size), out=row)
        return drawn if self._method == "plain" else special.ndtri(short_of_the_ends(drawn / size))

"""Samples whose numbers cannot go together. One is an error, unless the caller has asked to hear which they are."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np
from numpy.typing import NDArray

from ..study.errors import BowknotError

Flags = NDArray[np.bool_]
_found: ContextVar[Flags | None] = ContextVar("impossible", default=None)


@contextmanager
def noting_impossible(samples: int) -> Iterator[Flags]:
    """The flags are set as evaluations inside the block meet such samples. Their results mean nothing."""
    found = np.zeros(samples, bool)
    token = _found.set(found)
    try:
        yield found
    finally:
        _found.reset(token)


def rule_out(where: Flags, error: Callable[[], BowknotError]) -> None:
    """`where` may have several flags for each sample, one after another, such as one a year."""
    if not where.any():
        return
    if (found := _found.get()) is None:
        raise error()
    found |= where.reshape(len(found), -1).any(axis=1)

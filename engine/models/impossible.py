"""Samples whose numbers cannot go together. One is an error, unless the caller has asked to hear which they are."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np
from numpy.typing import NDArray

from ..study.errors import BowknotError
from ..study.records import Element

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


def rule_out(where: Flags, error: Callable[[int], BowknotError]) -> None:
    """`error` is given the first flagged position. There may be several flags for each sample, such as one a year."""
    if not where.any():
        return
    if (found := _found.get()) is None:
        raise error(int(where.argmax()))
    found |= where.reshape(len(found), -1).any(axis=1)


def because(element: Element, cause: str, cure: str = "") -> Callable[[int], BowknotError]:
    return lambda _: element.error(cause, cure)

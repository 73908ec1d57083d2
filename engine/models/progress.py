"""Letting whoever waits for a long computation hear of it, and end it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


@contextmanager
def reporting_progress(listener: Callable[[str], None]) -> Iterator[None]:
    """Inside this block, solves and evaluations tell the listener what they are doing. It may raise to cancel them."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def progress_listener() -> Callable[[str], None] | None:
    return _listener.get()

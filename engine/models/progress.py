"""Letting whoever waits for a long computation hear of it, and end it."""

import time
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


class OutOfTime(Exception):
    """No BowknotError, which would be taken for a fault of the study."""


@contextmanager
def within_seconds(seconds: float) -> Iterator[None]:
    """Of this thread's processor time, so a busy machine makes no difference. The listener outside is still told."""
    outer, deadline = progress_listener(), time.thread_time() + seconds

    def listener(step: str) -> None:
        if outer:
            outer(step)
        if time.thread_time() > deadline:
            raise OutOfTime

    with reporting_progress(listener):
        yield

"""Running native code that recurses. A stack that overflows there ends the process, without an exception."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait

Checkpoint = Callable[[int], None]
"""Told how many steps are done. It may raise to cancel."""

REPORT_SECONDS = 0.25
# Several times what oxidd uses on x86-64 Linux, as other compilers lay out larger frames.
_BYTES_PER_LEVEL = 1024
_MEGABYTE = 1 << 20
# Windows refuses 256 MB and more.
_LARGEST_STACK = 255 * _MEGABYTE
# This much fits any thread's stack, and spares small trees the start of a thread.
_SHALLOW = 500
_sizing = threading.Lock()


class NoStack(Exception):
    """The system gives no thread with a stack that large."""


class _Cancelled(Exception):
    """Unwinds the work once its caller has stopped waiting."""


def run_with_stack[T](levels: int, work: Callable[[Checkpoint], T], report: Checkpoint) -> T:
    """Do work that recurses `levels` deep. `report` is called a few times a second, always in the caller's thread."""
    if levels <= _SHALLOW:
        return work(_throttled(report))
    result: Future[T] = Future()
    cancelled, steps = False, 0

    def checkpoint(done: int) -> None:
        nonlocal steps
        steps = done
        if cancelled:
            raise _Cancelled

    def run() -> None:
        try:
            result.set_result(work(checkpoint))
        except _Cancelled:
            pass
        except BaseException as error:  # A panic in Rust is no Exception, and the caller must not wait for ever.
            result.set_exception(error)

    thread = threading.Thread(target=run, name="solver")
    try:
        _start(thread, (2 + levels * _BYTES_PER_LEVEL // _MEGABYTE) * _MEGABYTE)
        # On Windows, Ctrl+C is only noticed between waits.
        while not wait([result], REPORT_SECONDS).done:
            report(steps)
        return result.result()
    finally:
        cancelled = True
        if thread.is_alive():
            thread.join()


def _throttled(report: Checkpoint) -> Checkpoint:
    reported = time.monotonic()

    def checkpoint(done: int) -> None:
        nonlocal reported
        if time.monotonic() - reported > REPORT_SECONDS:
            report(done)
            reported = time.monotonic()

    return checkpoint


def _start(thread: threading.Thread, stack_bytes: int) -> None:
    """The size is a setting of the whole process, so it is held only while this thread starts."""
    with _sizing:
        usual = threading.stack_size()
        try:
            threading.stack_size(min(stack_bytes, _LARGEST_STACK))
            thread.start()
        except (RuntimeError, ValueError) as error:
            raise NoStack from error
        finally:
            threading.stack_size(usual)

"""One line on a terminal that tells how a long job is going."""

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..models.progress import reporting_progress

SILENT_SECONDS, SECONDS_BETWEEN = 1.0, 0.2
_USUAL_COLUMNS = 80


class Job:
    """What a command is doing now."""

    def __init__(self, stage: str) -> None:
        self._started = time.monotonic()
        self.begin(stage)

    def begin(self, stage: str) -> None:
        self._stage, self._share, self._step = stage, "", ""

    def reach(self, share: float) -> None:
        """Note the share of this stage that is done."""
        self._share, self._step = f"{share:.0%}, " if share < 1 else "", ""

    def hear(self, step: str) -> None:
        """Note what the engine says that it is doing within this stage."""
        self._step = f". {step}"

    def __str__(self) -> str:
        return f"{self._stage}: {self._share}{time.monotonic() - self._started:.0f} s{self._step}"


@contextmanager
def showing_progress(stage: str) -> Iterator[Job]:
    """Show the job on standard error if that is a terminal, and clear the line at the end. Print nothing inside."""
    job = Job(stage)
    if not (sys.stderr and sys.stderr.isatty()):
        yield job
        return
    ended = threading.Event()
    # A thread of its own keeps the seconds going through work that reports nothing.
    painter = threading.Thread(target=_paint, args=(job, ended), name="progress", daemon=True)
    painter.start()
    try:
        with reporting_progress(job.hear):
            yield job
    finally:
        ended.set()
        painter.join()


def _paint(job: Job, ended: threading.Event) -> None:
    if ended.wait(SILENT_SECONDS):
        return
    line = ""
    # The job goes on if its terminal is closed.
    with suppress(OSError):
        while not ended.is_set():
            # A line that wrapped could not be written over.
            room = (os.get_terminal_size(sys.stderr.fileno()).columns or _USUAL_COLUMNS) - 1
            line = str(job).ljust(len(line))[:room]
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
            ended.wait(SECONDS_BETWEEN)
        print(f"\r{' ' * len(line)}\r", end="", file=sys.stderr, flush=True)

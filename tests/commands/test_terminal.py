"""What the command line does when its output is a terminal, or cannot be written."""

import fcntl
import os
import pty
import re
import struct
import subprocess
import sys
import termios
import threading
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from unittest.mock import Mock

import pytest

from engine import BowknotError
from engine.cli import main
from engine.commands import convert, progress
from engine.models.progress import progress_listener
from tests.support import ROOT

COLUMNS = 40


class Terminal:
    """A pseudo-terminal, and all that has been sent to it."""

    def __init__(self):
        self._screen, device = pty.openpty()
        fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("4H", 24, COLUMNS, 0, 0))
        self.stream, self._sent = os.fdopen(device, "w"), ""
        self._changed = threading.Condition()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self):
        with os.fdopen(self._screen, "rb", buffering=0) as screen, suppress(OSError):
            while part := screen.read(4096):
                with self._changed:
                    self._sent += part.decode(errors="replace")
                    self._changed.notify()

    def shows(self, words):
        with self._changed:
            return self._changed.wait_for(lambda: words in self._sent, timeout=60)

    def closed(self):
        self.stream.close()
        self._reader.join()
        return self._sent


@pytest.fixture
def terminal(monkeypatch):
    monkeypatch.setattr(progress, "SILENT_SECONDS", 0)
    monkeypatch.setattr(progress, "SECONDS_BETWEEN", 0.01)
    terminal = Terminal()
    yield terminal
    terminal.closed()


def test_the_line_tells_stage_share_and_step_and_is_cleared_before_an_error(terminal, monkeypatch):
    with redirect_stderr(terminal.stream), pytest.raises(BowknotError), progress.showing_progress("Reading") as job:
        assert terminal.shows("\rReading: ")
        job.begin("Trials")
        job.reach(0.25)
        progress_listener()("Solving " * 20)
        assert terminal.shows("\rTrials: 25%, ") and terminal.shows(" s. Solving")
        raise BowknotError("here", "it failed")
    lines = terminal.closed().split("\r")
    assert max(map(len, lines)) == COLUMNS - 1 and lines[-2:] == [" " * (COLUMNS - 1), ""]


def test_a_short_job_shows_nothing(terminal, monkeypatch, tmp_path):
    monkeypatch.setattr(progress, "SILENT_SECONDS", 3600)
    with redirect_stderr(terminal.stream):
        assert main(["convert", "tank_overfill", str(tmp_path / "copy.json")]) == 0
    assert terminal.closed() == ""


def test_nor_does_any_job_without_a_terminal(terminal, capsys):
    assert main(["run", "transformer_oil_spill", "--samples", "1000"]) == 0
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("command", "stages"),
    [
        (
            "run transformer_oil_spill --measure oil_spill --samples 100 --budget 100k --fuzzy --tornado --compare",
            [
                "Loading the solver",
                "Reading",
                "Values",
                "Monte Carlo",
                "Tornado",
                "Alternatives",
                "Fuzzy",
                "Decision",
                "Checks",
            ],
        ),
        (
            "run cooling_system.csv --importance --cut-sets 3 --evidence yager",
            ["Importance", "Cut sets", "Evidence", "Checks"],
        ),
        ("fit synthetic_pump_lives", ["Reading", "Fitting"]),
        ("convert tank_overfill copy.json", ["Reading", "Writing"]),
        ("report pump_renewal -o report.html --samples 50", ["Reading", "Writing"]),
    ],
)
def test_every_command_shows_its_stages(command, stages, terminal, monkeypatch, tmp_path):
    begin, reached = progress.Job.begin, []

    def begin_and_wait(job, stage):
        begin(job, stage)
        # The first stage begins before the line is painted.
        if reached:
            assert terminal.shows(f"\r{stage}: ")
        reached.append(stage)

    monkeypatch.setattr(progress.Job, "begin", begin_and_wait)
    monkeypatch.chdir(tmp_path)
    with redirect_stderr(terminal.stream), redirect_stdout(terminal.stream):
        assert main(command.split()) == 0
    assert reached[-len(stages) :] == stages
    assert re.fullmatch(r"(\r[^\r\n]+)+\r +\r([^\r]*\r\n)*", terminal.closed())


@pytest.mark.parametrize("command", ["run transformer_oil_spill", "--version"])
def test_output_to_a_full_disk_gives_one_message(command):
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            [sys.executable, "-m", "engine", *command.split()], cwd=ROOT, stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert done.returncode == 2
    assert re.fullmatch(r"Standard output: it cannot be written \(No space left on device\)\. Free .*\n", done.stderr)


@pytest.mark.parametrize(("error", "words"), [(MemoryError, "not enough memory"), (KeyError("x"), "(KeyError: 'x')")])
def test_an_unforeseen_failure_gives_no_traceback(error, words, monkeypatch, capsys):
    monkeypatch.setattr(convert, "open_paths", Mock(side_effect=error))
    assert main(["convert", "tank_overfill", "copy.json"]) == 1
    assert words in capsys.readouterr().err

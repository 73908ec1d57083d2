"""The `bowknot` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout, suppress
from importlib import import_module
from typing import TextIO

from .version import __version__

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130
SUBCOMMANDS = ("run", "fit", "convert", "report")
"""Each is a module of `commands` with `add_arguments` and `execute`. Only the one in use is imported."""


def main(arguments: Sequence[str] | None = None) -> int:
    # The engine is imported only from here on, as that takes long enough for a Ctrl+C.
    try:
        return _exit_status(list(sys.argv[1:] if arguments is None else arguments))
    except KeyboardInterrupt:
        return INTERRUPTED


def _exit_status(words: list[str]) -> int:
    from .study.errors import BowknotError

    # Holding back the output tells a failure to print it from any other.
    output = io.StringIO()
    try:
        try:
            with redirect_stdout(output):
                _execute(words)
        finally:
            _print(output.getvalue())
    except BowknotError as error:
        _complain(str(error.with_ids()))
        return BAD_INPUT
    except MemoryError:
        _complain("There is not enough memory. Close other programs, or ask for fewer trials or results.")
        return FAILED
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        _complain(f"Bowknot failed unexpectedly ({type(error).__name__}: {error}). PYTHONDEVMODE=1 shows where.")
        return FAILED
    return 0


def _execute(words: list[str]) -> None:
    chosen = words.pop(0) if words and words[0] in SUBCOMMANDS else ""
    command = import_module(f".commands.{chosen or 'dashboard'}", __package__)
    name = f"bowknot {chosen}".strip()
    # Without abbreviations, a new flag can never change what an existing script means.
    parser = argparse.ArgumentParser(name, description=command.__doc__, allow_abbrev=False)
    if not chosen:
        parser.epilog = f"Other commands, each with its own --help: {', '.join(SUBCOMMANDS)}."
    parser.add_argument("--version", action="version", version=__version__)
    command.add_arguments(parser)
    command.execute(parser.parse_intermixed_args(words))


def _print(text: str) -> None:
    from .formats.saving import not_written

    if not text:
        return
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name that the terminal cannot show must not cost the results.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        # A broken pipe means that the reader, such as `head`, has seen enough.
        with suppress(BrokenPipeError):
            _send(text, sys.stdout)
    except OSError as error:
        raise not_written("Standard output", error) from None


def _complain(message: str) -> None:
    with suppress(OSError):
        _send(f"{message}\n", sys.stderr)


def _send(text: str, stream: TextIO) -> None:
    from .formats.text import printable

    try:
        print(printable(text), end="", file=stream, flush=True)
    except OSError:
        # Python would otherwise try again as it exits, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise

"""The `bowknot` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from .study.errors import BowknotError
from .version import __version__

BAD_INPUT = 2
SUBCOMMANDS = ("run", "fit", "convert", "report")
"""Each is a module of `commands` with `add_arguments` and `execute`. Only the one in use is imported."""


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name that the terminal cannot show must not cost the results.
        sys.stdout.reconfigure(errors="backslashreplace")
    words = list(sys.argv[1:] if arguments is None else arguments)
    chosen = words.pop(0) if words and words[0] in SUBCOMMANDS else ""
    command = import_module(f".commands.{chosen or 'dashboard'}", __package__)
    name = f"bowknot {chosen}".strip()
    # Without abbreviations, a new flag can never change what an existing script means.
    parser = argparse.ArgumentParser(name, description=command.__doc__, allow_abbrev=False)
    if not chosen:
        parser.epilog = f"Other commands, each with its own --help: {', '.join(SUBCOMMANDS)}."
    parser.add_argument("--version", action="version", version=__version__)
    command.add_arguments(parser)
    try:
        command.execute(parser.parse_intermixed_args(words))
        sys.stdout.flush()
    except BowknotError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. This keeps Python from complaining as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0

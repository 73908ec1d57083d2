"""The `bowknot` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from types import ModuleType

from .commands import dashboard, run
from .study.errors import BowknotError
from .version import __version__

BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    command: ModuleType
    if words[:1] == ["run"]:
        command, name, words = run, "bowknot run", words[1:]
    else:
        command, name = dashboard, "bowknot"
    # Without abbreviations, a new flag can never change what an existing script means.
    parser = argparse.ArgumentParser(name, description=command.__doc__, allow_abbrev=False)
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

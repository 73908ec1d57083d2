"""Open the dashboard in a browser. To compute without it, see: bowknot run --help"""

import argparse
import os
import subprocess
import sys
from pathlib import Path

from ..formats.files import open_paths
from ..resources import DASHBOARD, locate
from ..study.errors import BowknotError
from ..workspace import Workspace
from .output import print_warnings
from .progress import showing_progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="a study or Open-PSA model to open, as a copy")
    parser.add_argument("--port", type=int, metavar="N", help="the port to listen on (default: 8501 or the next free)")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def execute(arguments: argparse.Namespace) -> None:
    if arguments.port is not None and not 0 < arguments.port < 65536:
        raise BowknotError("--port", f"{arguments.port} is not a port", "Use 1 to 65535.")
    if arguments.file:
        with showing_progress("Reading"):
            opened = open_paths([locate(arguments.file)])
            # The dashboard starts on the study that was changed last.
            Workspace.of_user().create(opened.study, "Opened from a file")
        print_warnings(opened.warnings)
    command = [
        sys.executable,
        "-P",
        str(Path(__file__).with_name("start_streamlit.py")),
        "run",
        str(DASHBOARD / "app.py"),
    ]
    command += ["--server.headless", str(arguments.no_browser).lower()]
    if arguments.port:
        command += ["--server.port", str(arguments.port)]
    if os.name == "posix":
        os.execv(sys.executable, command)
    sys.exit(subprocess.call(command))

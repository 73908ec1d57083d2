"""Ctrl+C ends the command quietly, however early it comes."""

import os
import subprocess
import sys

import pytest

from engine.cli import INTERRUPTED
from tests.support import ROOT

# Python runs a `sitecustomize` as it starts, so also in the process that the dashboard's command turns into.
CTRL_C_ON_IMPORT = """
import signal
import sys

MODULE = {module!r}
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(lambda event, about: event == "import" and about[0] == MODULE and signal.raise_signal(signal.SIGINT))
"""


@pytest.mark.parametrize(
    ("words", "module"),
    [
        ("run tank_overfill", "engine.study.errors"),
        ("run tank_overfill", "pydantic"),
        ("run tank_overfill", "numpy"),
        ("--no-browser", "streamlit.config"),
    ],
)
def test_while_it_is_still_importing(tmp_path, words, module):
    (tmp_path / "sitecustomize.py").write_text(CTRL_C_ON_IMPORT.format(module=module))
    environment = os.environ | {"PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}", "BOWKNOT_HOME": str(tmp_path)}
    command = [sys.executable, "-m", "engine", *words.split()]
    ended = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    assert (ended.returncode, ended.stdout, ended.stderr) == (INTERRUPTED, "", "")

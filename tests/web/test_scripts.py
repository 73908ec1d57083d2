"""The unit tests of the browser's scripts, which Node runs."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest


@pytest.mark.parametrize("tests", sorted(Path(__file__).parent.glob("*.test.mjs")), ids=lambda path: path.name)
def test_scripts(tests):
    if shutil.which("node") is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Node.js on PATH")
    run = subprocess.run(["node", "--test", tests], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout

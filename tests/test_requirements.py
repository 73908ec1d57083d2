"""requirements.txt names all that the product imports. `make lower-bounds` tries the versions."""

import ast
import re
import sys
from importlib.metadata import packages_distributions, version

from tests.support import ROOT

LINES = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if not line.startswith("#")]


def imported_packages():
    for path in (ROOT / "app.py", *ROOT.glob("engine/**/*.py"), *ROOT.glob("pages/**/*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


def test_the_requirements_are_what_is_imported_and_each_has_a_lower_bound():
    others = set(imported_packages()) - sys.stdlib_module_names - {"engine", "pages"}
    distributions = packages_distributions()
    needed = {distributions[package][0].lower().replace("_", "-") for package in others}
    assert needed == {re.split("[>=]=", line)[0] for line in LINES}


def test_only_the_streamlit_that_is_tested_is_allowed():
    assert f"streamlit=={version('streamlit')}" in LINES

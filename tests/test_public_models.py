"""Other people's Open-PSA models against the values that SCRAM computes."""

import csv

import pytest

from engine import BowknotError
from engine.analysis.cut_sets import cut_sets
from engine.formats.files import open_paths
from engine.models.compiled import CompiledStudy
from tests.support import close, public, value_of

BEYOND_FAULT_TREES = ("define-CCF-group", "define-event-tree", "<exponential", "<periodic-test")


def references(folder):
    rows = csv.DictReader(public(f"{folder}/expected.csv").read_text().splitlines())
    return [pytest.param(row, id=f"{row['files']}:{row['measure']}") for row in rows if row["files"] != "das9701.xml"]


@pytest.mark.parametrize("row", references("aralia"))
def test_aralia(row):
    compiled = CompiledStudy(open_paths([public("aralia") / row["files"]]).study)
    assert compiled.values(row["measure"])[row["measure"]] == close(float(row["value"]), 1e-5)
    if row["cut_sets"]:
        report = cut_sets(compiled, row["measure"], 1)
        assert (report.count, report.by_order) == (
            int(row["cut_sets"]),
            tuple(map(int, row["cut_sets_by_order"].split())),
        )


@pytest.mark.parametrize("row", references("openpsa"))
def test_small_models_are_right_or_refused_by_name(row):
    paths = [public("openpsa") / name for name in row["files"].split()]
    if any(feature in path.read_text() for path in paths for feature in BEYOND_FAULT_TREES):
        with pytest.raises(BowknotError, match=r"line \d+: <[\w-]+> is not supported"):
            open_paths(paths)
    else:
        assert value_of(open_paths(paths).study, row["measure"]) == close(float(row["value"]), 1e-5)

"""Other people's Open-PSA models against the values that SCRAM computes."""

import csv

import pytest

from engine.analysis.cut_sets import cut_sets
from engine.formats.files import open_paths
from engine.models.compiled import CompiledStudy
from tests.support import close, public, value_of


def references(folder):
    rows = csv.DictReader(public(f"{folder}/expected.csv").read_text().splitlines())
    return [pytest.param(row, id=f"{row['files']}:{row['measure']}") for row in rows]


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


@pytest.mark.parametrize(
    ("folder", "row"),
    [pytest.param(f, *row.values, id=row.id) for f in ("openpsa", "plant", "galileo") for row in references(f)],
)
def test_other_models(folder, row):
    study = open_paths([public(folder) / name for name in row["files"].split()]).study
    assert value_of(study, row["measure"]) == close(float(row["value"]), 1e-5)

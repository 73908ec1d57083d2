"""The report's tables of the working can be checked with a calculator."""

import math

from engine import load
from engine.models.compiled import CompiledStudy
from engine.render.report.blocks import Table
from engine.render.report.outline import Outline
from engine.render.report.working import add_working
from tests.support import close


def test_a_lopas_rows_multiply_out_as_they_are_printed():
    compiled, outline = CompiledStudy(load("storage_tank")), Outline()
    scenario = next(model for model in compiled.models.values() if model.model.title.startswith("Tank bursts"))
    add_working(outline, compiled, scenario.main)
    tables = [block for block in outline.blocks if isinstance(block, Table)]
    whole, gap, *causes = ([float(row.cells[1].words.split()[0]) for row in table.rows] for table in tables)
    assert [math.prod(cause[:-1]) for cause in causes] == close([cause[-1] for cause in causes], 1e-4)
    assert whole == close([*(cause[-1] for cause in causes), sum(whole[:-1])], 1e-4)
    assert gap == close([whole[-1], 1e-5, whole[-1] / 1e-5], 1e-4)
    assert 'From "PFDavg of High-pressure trip"' in [row.cells[2].words for row in tables[-1].rows]

"""Sheets of the risk matrix, and of lines for frequency against size."""

from collections.abc import Sequence
from typing import Any, ClassVar

from ..edits.hazop import with_matrix
from ..study.criteria import Band, Criterion, RiskCategory, RiskMatrix
from ..study.errors import BowknotError
from ..study.records import Record
from ..study.schema import Study
from .base import Cells, Column
from .draft import Draft
from .records import Grid, Records


def _matrix(study: Study) -> RiskMatrix:
    if study.matrix is None:
        raise BowknotError("Risk matrix", "it has been removed", "Add one first.")
    return study.matrix


class Bands(Records):
    """Of "frequencies" or "severities"."""

    name, title, kind, named_by = "bands", "Risk matrix", Band, "name"
    names_are_followed, sorts = True, False

    def unit(self, field: str) -> str:
        return "per year" if self.scope[0] == "frequencies" else _matrix(self.study).unit

    def records(self, study: Study) -> Sequence[Record]:
        return getattr(_matrix(study), self.scope[0])

    def with_records(self, study: Study, records: tuple[Any, ...]) -> Study:
        return with_matrix(study, _matrix(study).with_axes(**{self.scope[0]: records}))


class Categories(Records):
    name, title, kind, named_by = "categories", "Risk categories", RiskCategory, "name"
    names_are_followed, sorts = True, False

    def records(self, study: Study) -> Sequence[Record]:
        return _matrix(study).categories

    def with_records(self, study: Study, records: tuple[Any, ...]) -> Study:
        return with_matrix(study, _matrix(study).with_axes(categories=records))


class MatrixCells(Grid):
    """The commonest class is on top, as the matrix is drawn."""

    name, title = "matrix_cells", "Risk matrix"

    def axes(self) -> tuple[str, list[str], list[str], list[str]]:
        matrix = _matrix(self.study)
        down, across = ([band.name for band in bands] for bands in (matrix.frequencies[::-1], matrix.severities))
        return "Frequency", down, across, [category.name for category in matrix.categories]

    def cells(self, study: Study) -> Sequence[Sequence[str]]:
        return _matrix(study).cells[::-1]

    def with_grid(self, study: Study, cells: list[list[str]]) -> Study:
        return study.changed(matrix=_matrix(study).changed(cells=cells[::-1]))


class CriterionLines(Records):
    """Of one measure."""

    name, title, kind, named_by = "criterion_lines", "Criterion lines", Criterion, "name"
    hints: ClassVar = {"slope": "1 weighs all deaths alike. 2 is averse to many at once."}

    def columns(self) -> list[Column]:
        return [column for column in super().columns() if column.key != "measure"]

    def unit(self, field: str) -> str:
        return "per year" if field == "constant" else ""

    def made(self, draft: Draft, old: Record | None, cells: Cells) -> Record:
        return super().made(draft, old, {**cells, "measure": self.scope[0]})

    def records(self, study: Study) -> Sequence[Record]:
        return [one for one in study.criteria if one.measure == self.scope[0]]

    def with_records(self, study: Study, records: tuple[Any, ...]) -> Study:
        return study.changed(criteria=(*(one for one in study.criteria if one.measure != self.scope[0]), *records))

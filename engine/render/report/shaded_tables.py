"""The report's tables whose cells have the colours of risk categories: the HAZOP worksheet and the matrix."""

from collections.abc import Mapping

from ...decisions.risk_matrix import Placement
from ...formats.numbers import format_number
from ...models.compiled import CompiledStudy
from ...study.criteria import Band, RiskCategory, RiskMatrix
from ...study.hazop import HazopRow
from ..diagrams.matrix import shade
from ..text.hazop import category_of, matrix_key, worksheet_cells
from .blocks import Cell, Row
from .outline import Outline


def add_worksheet(outline: Outline, compiled: CompiledStudy) -> None:
    """Add a section with a table for each node, in which the deviations are numbered."""
    study = compiled.study
    nodes = {node.id: node for node in study.hazop_nodes}
    if study.hazop_rows or nodes:
        outline.section("HAZOP worksheet")
    for node_id in dict.fromkeys((*(row.node for row in study.hazop_rows), *nodes)):
        if node := nodes.get(node_id or ""):
            outline.heading(node.title)
            outline.say(node.intent and f"Design intent: {node.intent}")
        deviations = [row for row in study.hazop_rows if row.node == node_id]
        if cells := [_deviation(compiled, row, number) for number, row in enumerate(deviations, start=1)]:
            caption = f'The deviations of "{node.title}"' if node else "The deviations that are in no node"
            outline.grid(list(cells[0]), [Row(tuple(row.values())) for row in cells], caption)
        else:
            outline.say("No deviation has been studied for this node.", "note")
    if study.hazop_rows and study.matrix:
        outline.say(matrix_key(study.matrix), "note")


def _deviation(compiled: CompiledStudy, row: HazopRow, number: int) -> dict[str, Cell]:
    cells = {column: Cell("\n".join(lines)) for column, lines in worksheet_cells(compiled, row).items()}
    cells["Deviation"] = Cell(f"{number}. {cells['Deviation'].words}")
    if matrix := compiled.study.matrix:
        cells["Risk"] = _shaded(cells["Risk"].words, matrix, category_of(compiled.study, row))
    return cells


def add_matrix(outline: Outline, matrix: RiskMatrix, placements: Mapping[str, Placement], caption: str) -> None:
    """`placements` are by alternative. An event that is not in the same cell under all of them names its own."""
    events: dict[tuple[int, int], dict[str, list[str]]] = {}
    for alternative, placement in placements.items():
        for event in placement.events:
            events.setdefault(event.cell, {}).setdefault(event.name, []).append(alternative)
    rows = []
    for row, frequency in reversed(list(enumerate(matrix.frequencies))):
        cells = [Cell(_band_words(frequency, "a year"), is_heading=True)]
        for column, severity in enumerate(matrix.severities):
            lines = [
                f"● {name} ({', '.join(under)})" if len(under) < len(placements) else f"● {name}"
                for name, under in events.get((row, column), {}).items()
            ]
            words = "\n".join((matrix.cells[row][column], *lines))
            cells.append(_shaded(words, matrix, matrix.category(frequency.name, severity.name)))
        rows.append(Row(tuple(cells)))
    names = ["How often", *(_band_words(band, matrix.unit) for band in matrix.severities)]
    key = [f"{category.name}: {category.action}" for category in matrix.categories if category.action]
    outline.grid(names, rows, caption, [*key, matrix.notes], has_even_columns=True)


def _band_words(band: Band, unit: str) -> str:
    return f"{band.name}\nfrom {format_number(band.starts_at)} {unit}".strip() if band.starts_at else band.name


def _shaded(words: str, matrix: RiskMatrix, category: RiskCategory | None) -> Cell:
    return Cell(words, shade(matrix, category) if category else None)

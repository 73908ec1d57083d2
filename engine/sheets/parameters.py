"""Every parameter in one sheet."""

from ..formats.cells import COMPUTED, cell
from ..formats.quantities import growth_words, without_growth
from ..formats.shown import Shown, shown_number
from ..study.parameters import Parameter
from ..study.records import Amount
from ..study.schema import Study
from .base import Cells, Column, Sheet
from .draft import Draft

NUMBER_COLUMNS = (
    Column("value", "Best", 74, "number", also=("Best estimate", "Probability", "Frequency", "PFD", "Rate")),
    Column("low", "Low", 66, "number", also=("Min", "Minimum"), hint="The lowest value that you find credible."),
    Column("high", "High", 66, "number", also=("Max", "Maximum"), hint="The highest value that you find credible."),
)
NUMBER_KEYS = [column.key for column in NUMBER_COLUMNS]


def number_cells(study: Study, parameter: Parameter, unit: str) -> dict[str, Shown]:
    currency = study.economics.currency
    cells = {key: shown_number(getattr(parameter, key), unit, currency, parameter.value) for key in NUMBER_KEYS}
    return cells | {"value": Shown.of(COMPUTED, COMPUTED)} if parameter.derived else cells


def with_number_cells(draft: Draft, parameter: Parameter, unit: str, cells: Cells) -> Parameter:
    if cells.get("value", COMPUTED) != COMPUTED:
        value, growth = without_growth(cells["value"])
        parameter = parameter.with_best(draft.number(value, unit))
        if growth is not None:
            parameter = draft.with_growth(parameter, growth)
            draft.told.append(f'"{parameter.title}" is {growth_words(growth)} a year.')
    if "growth" in cells:
        parameter = draft.with_growth(parameter, draft.number(cells["growth"].removesuffix("a year"), "fraction"))
    return parameter.changed(**{end: draft.number(cells[end], unit) for end in ("low", "high") if end in cells})


def amount_cells(study: Study, held: Amount, unit: str) -> Cells:
    parameter = study.parameter(held) if isinstance(held, str) else Parameter(id="plain", value=held)
    cells = number_cells(study, parameter, unit)
    if growth := study.amount(parameter.growth):
        cells["value"] = cells["value"].within("", f" {growth_words(growth)}")
    return cells


def with_amount_cells(draft: Draft, parameter: Parameter, unit: str, cells: Cells) -> Parameter:
    """The cell shows its growth, so to leave that out is to clear it."""
    is_level = "value" in cells and without_growth(cells["value"])[1] is None
    return with_number_cells(draft, parameter.changed(growth=None) if is_level else parameter, unit, cells)


class Inputs(Sheet):
    name, title, named_by = "inputs", "Inputs", "name"
    space = "parameter"
    grows = ordered = False

    def columns(self) -> list[Column]:
        return [
            Column("name", "Input", 160),
            *NUMBER_COLUMNS,
            Column("source", "Source", 170, suggests=True, also=("Reference",)),
            Column("unit", "Unit", 84, readonly=True),
            Column("shape", "Distribution", 94, readonly=True),
            Column("growth", "Grows a year", 62, "number", hint="For a cost, a loss or a frequency in a decision: 2%."),
        ]

    def list_rows(self) -> dict[str, Cells]:
        titles = self.study.input_titles
        return {parameter.id: self._cells(parameter, titles[parameter.id]) for parameter in self.study.parameters}

    def _cells(self, parameter: Parameter, title: str) -> Cells:
        unit = self.study.unit_for(parameter)
        numbers = number_cells(self.study, parameter, unit)
        return {
            "name": Shown.of(parameter.title, title),
            **numbers,
            "source": parameter.source,
            # Where the numbers name a unit of their own, another beside them would mislead.
            "unit": "" if numbers["value"].units else unit,
            "shape": _shape(self.study, parameter),
            "growth": cell(self.study, parameter, "growth"),
        }

    def set(self, draft: Draft, row: str, cells: Cells) -> str:
        parameter = draft.find(Parameter, row)
        texts = {field: cells[field].strip() for field in ("name", "source") if field in cells}
        draft.put(with_number_cells(draft, parameter, self.study.unit_for(parameter), cells).changed(**texts))
        return row


def _shape(study: Study, parameter: Parameter) -> str:
    if parameter.derived:
        return "from a result"
    if parameter.suits_lognormal(study.unit_for(parameter)):
        return "triangular; a lognormal would suit"
    return parameter.shape.title if parameter.shape else "no range"

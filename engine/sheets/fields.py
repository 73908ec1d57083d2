"""A record's own fields as a sheet's columns and cells."""

from typing import Any

from ..formats import cells as field_cells
from ..formats.quantities import growth_words, without_growth
from ..study.equipped import Equipped
from ..study.parameters import Parameter
from ..study.records import Element, Record, marked_fields
from ..study.schema import Study
from .base import Cells, Column
from .choices import chosen
from .draft import Draft


def column(study: Study, kind: type[Record], field: str, hint: str = "", width: int = 0) -> Column:
    choices, title = field_cells.choices(kind, field), field_cells.heading(kind, field, study)
    if field_cells.is_number(kind, field) and not choices:
        return Column(field, title, width or 105, "number", hint=hint)
    return Column(field, title, width or (90 if choices else 220), choices=choices, hint=hint)


def value_of(draft: Draft, study: Study, kind: type[Record], field: str, text: str, unit: str = "") -> Any:
    ref, choices = marked_fields(kind).get(field), field_cells.choices(kind, field)
    if field_cells.is_number(kind, field) and not choices:
        return draft.number(text, study.unit_of(ref) if ref else unit)
    spelled_out = (
        chosen(text, choices)
        if choices and text.strip().isalpha() and text.lower() not in ("true", "false", "x")
        else text
    )
    return field_cells.parsed(kind, field, spelled_out)


def with_cells[E: Element](draft: Draft, study: Study, element: E, cells: Cells) -> E:
    """The name goes first, as new parameters are named after it."""
    kind = type(element)
    for field, text in sorted(cells.items(), key=lambda cell: cell[0] != "name"):
        if text == field_cells.COMPUTED and field_cells.is_number(kind, field):
            continue
        text, growth = without_growth(text) if field in marked_fields(kind) else (text, None)
        value = value_of(draft, study, kind, field, text)
        if field in marked_fields(kind):
            element = draft.with_numbers(element, **{field: value})
            if growth is not None:
                draft.put(draft.with_growth(draft.find(Parameter, getattr(element, field)), growth))
                draft.told.append(f"It is {growth_words(growth)} a year, which Uncertainty shows.")
        elif field == "equipment" and isinstance(element, Equipped):
            element = element.with_equipment(value)
        else:
            element = element.changed(**{field: value})
    return element

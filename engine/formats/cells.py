"""A record's fields as the cells of a table, for editing on a page and for importing."""

import re
from collections.abc import Iterable, Mapping, Sequence
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from ..edits.elements import with_numbers
from ..study.errors import BowknotError, Problem
from ..study.records import Element, R, Record, capital, marked_fields
from ..study.schema import Study
from ..study.tags import Equipped
from .numbers import editable_number, parse_typed
from .tables.reader import plain_name

COMPUTED = "computed"
_TRUTH = {
    "yes": True,
    "y": True,
    "true": True,
    "1": True,
    "x": True,
    "no": False,
    "n": False,
    "false": False,
    "0": False,
}


def alternatives_of(annotation: Any) -> list[Any]:
    """The plain types that an annotation allows."""
    if get_origin(annotation) is Annotated:
        return alternatives_of(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [plain for option in get_args(annotation) for plain in alternatives_of(option)]
    return [annotation]


def _type_of(kind: type[Record], field: str) -> Any:
    return alternatives_of(kind.model_fields[field].annotation)[0]


def _is_switch(kind: type[Record], field: str) -> bool:
    return field in marked_fields(kind) and marked_fields(kind)[field].domain.ends_only


def choices(kind: type[Record], field: str) -> tuple[str, ...]:
    """The only texts that a field takes; empty if it takes any."""
    held = _type_of(kind, field)
    return (
        ("yes", "no")
        if held is bool or _is_switch(kind, field)
        else get_args(held)
        if get_origin(held) is Literal
        else ()
    )


def heading(kind: type[Record], field: str, study: Study | None = None) -> str:
    ref = marked_fields(kind).get(field)
    words = ref.label if ref else kind.model_fields[field].title or field.replace("_", " ")
    unit = study.unit_of(ref) if ref and study and ref.unit not in ("probability", "fraction", "switch") else ""
    return capital(words) + (f" ({unit})" if unit else "")


def cell(study: Study, record: Record, field: str) -> str:
    held, ref = getattr(record, field), marked_fields(type(record)).get(field)
    if ref and ref.space == "parameter" and held:
        parameter = study.parameter(held)
        if parameter.derived or not ref.domain.ends_only:
            return COMPUTED if parameter.derived else editable_number(parameter.value)
        held = bool(parameter.value)
    if isinstance(held, bool):
        return "yes" if held else "no"
    if isinstance(held, tuple):
        return "; ".join(record.shown_equipment if isinstance(record, Equipped) and field == "equipment" else held)
    return held if isinstance(held, str) else editable_number(held)


def items(text: str) -> tuple[str, ...]:
    """A list typed into one cell, with semicolons or line breaks between its items."""
    return tuple(filter(None, (re.sub(r"^[-*•]\s+|^•", "", item.strip()) for item in re.split(r"[;\n]", text))))


def parsed(kind: type[Record], field: str, text: str) -> Any:
    """A number field gives the number, not a parameter."""
    held, ref, place, text = _type_of(kind, field), marked_fields(kind).get(field), heading(kind, field), text.strip()
    if _is_switch(kind, field):
        return float(text == "yes") if text else None
    if held is float or (ref and ref.space == "parameter"):
        return parse_typed(text, place)
    if allowed := choices(kind, field):
        known = _TRUTH if held is bool else {plain_name(choice): choice for choice in allowed}
        if plain_name(text) not in known:
            raise BowknotError(place, f'"{text}" is not known here', f"Use one of: {', '.join(allowed)}.")
        return known[plain_name(text)]
    return items(text) if get_origin(held) is tuple else text


def with_cells(study: Study, element: Element, cells: Mapping[str, str], *others: Element) -> Study:
    """Store typed cells, by field, in an element."""
    kind = type(element)
    try:
        values = {field: parsed(kind, field, text) for field, text in cells.items()}
    except BowknotError as error:
        raise error.within(element.place) from None
    numbers = [field for field, ref in marked_fields(kind).items() if field in values and ref.space == "parameter"]
    rest = {field: value for field, value in values.items() if field not in numbers}
    element = element.changed(**rest)
    if isinstance(element, Equipped) and "equipment" in rest:
        element = element.with_equipment(rest["equipment"])
    return with_numbers(study, element, {field: values[field] for field in numbers}, *others)


def records_from(kind: type[R], rows: Iterable[Mapping[str, str]]) -> tuple[R, ...]:
    """From rows of cells by field. Blank rows are skipped, and blank cells take the field's default."""
    found, problems = [], list[Problem]()
    for number, row in enumerate(rows, start=1):
        try:
            if filled := {field: parsed(kind, field, text) for field, text in row.items() if text.strip()}:
                found.append(kind.made(filled))
        except BowknotError as error:
            problems += error.within(f"Row {number}").problems
    if problems:
        raise BowknotError.of(problems)
    return tuple(found)


def rows_of(study: Study, records: Sequence[Record], fields: Sequence[str]) -> list[dict[str, str]]:
    return [{field: cell(study, record, field) for field in fields} for record in records]

"""A record's fields as the cells of a table, for editing on a page and for importing."""

import re
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from ..study.errors import BowknotError
from ..study.records import Record, capital, marked_fields
from ..study.schema import Study
from .numbers import parse_typed
from .shown import shown_number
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


def is_number(kind: type[Record], field: str) -> bool:
    ref = marked_fields(kind).get(field)
    return _type_of(kind, field) is float or (ref is not None and ref.space == "parameter")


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


def cell(study: Study, record: Record, field: str, unit: str = "") -> str:
    """`unit` is that of a plain number."""
    held, ref = getattr(record, field), marked_fields(type(record)).get(field)
    unit, currency = study.unit_of(ref) if ref else unit, study.economics.currency
    if ref and ref.space == "parameter" and isinstance(held, str):
        parameter = study.parameter(held)
        if parameter.derived or not ref.domain.ends_only:
            return COMPUTED if parameter.derived else shown_number(parameter.value, unit, currency)
        held = bool(parameter.value)
    if isinstance(held, bool):
        return "yes" if held else "no"
    if isinstance(held, tuple):
        return "; ".join(held)
    return held if isinstance(held, str) else shown_number(held, unit, currency)


def items(text: str) -> tuple[str, ...]:
    """A list typed into one cell, with semicolons or line breaks between its items. Brackets keep theirs."""
    found = re.findall(r"(?:\([^()\n]*\)|\[[^\[\]\n]*\]|[^;\n])+", text)
    return tuple(filter(None, (re.sub(r"^[-*•]\s+|^•", "", item.strip()) for item in found)))


def _truth(text: str, place: str) -> bool:
    if plain_name(text) not in _TRUTH:
        raise BowknotError(place, f'"{text}" is not known here', "Use yes or no.")
    return _TRUTH[plain_name(text)]


def parsed(kind: type[Record], field: str, text: str) -> Any:
    """A number field gives the number, not a parameter."""
    held, place, text = _type_of(kind, field), heading(kind, field), text.strip()
    if _is_switch(kind, field):
        return float(_truth(text, place)) if text else None
    if is_number(kind, field):
        return parse_typed(text, place)
    if allowed := choices(kind, field):
        known = _TRUTH if held is bool else {plain_name(choice): choice for choice in allowed}
        if plain_name(text) not in known:
            raise BowknotError(place, f'"{text}" is not known here', f"Use one of: {', '.join(allowed)}.")
        return known[plain_name(text)]
    return items(text) if get_origin(held) is tuple else text

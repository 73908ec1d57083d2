"""Where each part of a study goes. It follows from the schema, so a new field needs nothing here.

Each kind of record has a sheet, with a column for each field. A record inside it adds dotted columns. The records of a
list inside it go on their own sheet, and say which row they belong to.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any, get_args, get_origin

from ...study.records import Model, Record
from ...study.schema import Study
from ..cells import alternatives_of

STUDY, HELP = "Study", "Read me"
PARENT, ROLE, KEY = "belongs to", "as", "key"
PRESENT = "yes"
"""Stands for an inner record that has nothing else to show."""
Kinds = tuple[type[Record], ...]
_IRREGULAR = {
    "Masses": "Expert masses",
    "Forced": "Forced",
    "SameLoss": "Same losses",
    "Criterion": "Criteria",
    "RecordedDecision": "Decisions",
    "HazopNode": "HAZOP nodes",
    "HazopRow": "HAZOP rows",
}


def _records(annotation: Any) -> Kinds:
    return tuple(one for one in alternatives_of(annotation) if isinstance(one, type) and issubclass(one, Record))


@cache
def inner(kind: type[Record], field: str) -> Kinds:
    """The kinds of single record that a field can hold."""
    return _records(kind.model_fields[field].annotation)


@cache
def listed(kind: type[Record], field: str) -> Kinds:
    """The kinds of record that a field holds a list of."""
    annotation = kind.model_fields[field].annotation
    return _records(get_args(annotation)[0]) if get_origin(annotation) is tuple else ()


def sheet_for(kinds: Kinds) -> str:
    name = "Model" if issubclass(kinds[0], Model) else kinds[0].__name__
    words = re.sub(r"(?<=.)([A-Z])", r" \1", name).capitalize()
    return _IRREGULAR.get(name) or re.sub("ys$", "ies", words + ("es" if words.endswith("ch") else "s"))


def _paths(kinds: Kinds, prefix: str = "") -> Iterator[tuple[str, Kinds]]:
    """Each column, and each list with its kinds."""
    for kind in kinds:
        for field in kind.model_fields:
            if inner(kind, field):
                yield from _paths(inner(kind, field), f"{prefix}{field}.")
            else:
                yield prefix + field, listed(kind, field)


@cache
def sheets() -> dict[str, tuple[str, ...]]:
    """Every sheet's columns, each sheet after the one that it belongs to."""
    found: dict[str, tuple[str, ...]] = {}

    def visit(name: str, kinds: Kinds) -> None:
        paths = dict(_paths(kinds))
        found[name] = tuple(path for path, held in paths.items() if not held)
        for held in paths.values():
            if held and sheet_for(held) not in found:
                visit(sheet_for(held), held)

    visit(STUDY, (Study,))
    return found


def needs_role(sheet: str) -> bool:
    """Whether one row can own several lists of these."""
    return sheet in ("Bands", "Terms")

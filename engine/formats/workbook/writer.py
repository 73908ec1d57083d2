"""A study as a workbook."""

import json
from collections import defaultdict
from typing import Any

from ...study.errors import BowknotError
from ...study.records import Element, Record
from ...study.schema import Study
from ..study_json import FORMAT_VERSION
from ..tables.exports import Rows, write_xlsx
from ..tables.grid import tidy
from . import layout
from .layout import HELP, KEY, PARENT, PRESENT, ROLE, STUDY

_LONGEST_CELL = 32_767
_HELP = (
    "This workbook is a whole Bowknot study. Edit it, then open it on the Overview page.",
    "Each row is one thing. Rows refer to each other by id. An empty cell means the default.",
    "Every number of a model is a row of Parameters, and the model's cell holds that row's id.",
    "A fault tree takes: its numbers on Parameters; its events on Events, with law.kind = probability and the "
    "parameter's id under law.probability; its gates on Gates; and a row on Models with kind = fault_tree and its top.",
    "Put semicolons between the items of a list, such as a gate's inputs.",
    f'"{PARENT}" names the id or the {KEY} of the row that this one is part of. It is empty for the study itself.',
    "Text in double quotation marks or square brackets is JSON, which keeps unusual characters exact. Leave them on.",
    "To bring in just one table, such as a HAZOP worksheet, use Import a table instead.",
)


def write_workbook(study: Study) -> bytes:
    writer = _Writer()
    own = writer.cells(study, "", "")
    return _book(own, {name: rows for name in layout.sheets() if (rows := writer.rows.get(name))})


def write_template() -> bytes:
    return _book({"name": "Untitled study"}, {name: [] for name in layout.sheets() if name != STUDY})


def _book(own: dict[str, Any], rows: dict[str, list[dict[str, Any]]]) -> bytes:
    fields = dict.fromkeys(name for name in layout.sheets()[STUDY] if not name.startswith("matrix.")) | own
    book: dict[str, Rows] = {
        HELP: [["How to use it"], *([line] for line in _HELP)],
        STUDY: [["field", "value"], ["format_version", FORMAT_VERSION], *map(list, fields.items())],
    }
    top_level = {layout.sheet_for(kinds) for field in Study.model_fields if (kinds := layout.listed(Study, field))}
    for name, entries in rows.items():
        used = dict.fromkeys(column for entry in entries for column in entry)
        is_owned = name not in top_level or name == "Actions" or PARENT in used
        links = [PARENT] * is_owned + [ROLE] * layout.needs_role(name)
        links += [KEY] * (KEY in used or (not entries and name in ("Barriers", "Branches", "End events")))
        rare = name == "Models" and bool(entries)
        shown = [c for c in layout.sheets()[name] if c in used or not entries or not (rare or "." in c)]
        columns = list(dict.fromkeys((*links, *shown, *used)))
        book[name] = [columns, *([entry.get(column) for column in columns] for entry in entries)]
    return write_xlsx(book)


class _Writer:
    def __init__(self) -> None:
        self.rows: dict[str, list[dict[str, Any]]] = defaultdict(list)
        self._keys: set[str] = set()
        self._links = 0

    def cells(self, record: Record, prefix: str, key: str) -> dict[str, Any]:
        """The record's own cells. Its lists become rows of other sheets."""
        kind, found = type(record), dict[str, Any]()
        for field, about in kind.model_fields.items():
            value, path = getattr(record, field), prefix + field
            if value == about.default and field != "kind" and not (kind is Study and field == "economics"):
                continue
            if isinstance(value, Record):
                links = self._links
                cells = self.cells(value, f"{path}.", key)
                found |= cells if cells or self._links > links or value == about.default else {path: PRESENT}
            elif kinds := layout.listed(kind, field):
                for position, item in enumerate(value, start=1):
                    self._row(layout.sheet_for(kinds), item, key, path, position)
            else:
                found[path] = _cell(value, path)
        return found

    def _row(self, sheet: str, record: Record, parent: str, role: str, position: int) -> None:
        row: dict[str, Any] = {PARENT: _cell(parent, PARENT)} if parent else {}
        self.rows[sheet].append(row)
        key = record.id if isinstance(record, Element) else f"{parent}/{getattr(record, 'id', position)}"
        while not isinstance(record, Element) and key in self._keys:
            key += "'"
        self._keys.add(key)
        links = self._links
        row |= ({ROLE: role} if layout.needs_role(sheet) else {}) | self.cells(record, "", key)
        if self._links > links and not isinstance(record, Element):
            row[KEY] = _cell(key, KEY)
        self._links += 1


def _is_plain(text: str) -> bool:
    """Whether it comes back from a sheet as it is."""
    return (
        bool(text)
        and text == tidy(text).strip()
        and text.replace("\n", "").isprintable()
        and not text.startswith(('"', "["))
        and "_x" not in text
    )


def _cell(value: Any, path: str) -> Any:
    if isinstance(value, tuple):
        simple = value and all(
            isinstance(item, str) and _is_plain(item) and not {";", "\n"} & set(item) for item in value
        )
        value = "; ".join(value) if simple else json.dumps(value).replace("_x", "\\u005fx")
    elif isinstance(value, str) and not _is_plain(value):
        value = json.dumps(value).replace("_x", "\\u005fx")
    if isinstance(value, str) and len(value) > _LONGEST_CELL:
        raise BowknotError(f'"{path}"', "it is longer than an Excel cell can be", "Shorten it, or save as JSON.")
    return value

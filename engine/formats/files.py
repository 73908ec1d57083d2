"""Opening and writing studies, whatever the format."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..study.errors import BowknotError
from ..study.schema import Study
from ..suggest import suggested
from .galileo import read_galileo
from .imports import MOST_ROWS, TableChoices, open_tables
from .openpsa import read_openpsa, write_openpsa
from .other_tools import refuse_other_tools
from .study_json import read_study, write_study
from .tables.reader import WORKBOOK_MARKS, read_tables
from .text import check_size, decode, printable, read_file
from .workbook import is_workbook, read_workbook, write_workbook

_GALILEO = re.compile(r"^\s*toplevel\s", re.IGNORECASE | re.MULTILINE)


@dataclass(frozen=True)
class Opened:
    study: Study
    warnings: tuple[str, ...]


def open_contents(files: Sequence[tuple[str, bytes]], choices: TableChoices | None = None) -> Opened:
    """From the (name, content) of one file, or of the Open-PSA files that make up one model."""
    # A study can take its file's name, which need not be valid Unicode.
    files = [(printable(name), content) for name, content in files]
    try:
        for name, content in files:
            check_size(content, name)
        if len(files) == 1 and holds_tables(*files[0]):
            return _from_tables(*files[0], choices or TableChoices())
        if choices and choices != TableChoices():
            raise BowknotError(files[0][0], "it is not a table", "Drop the options that are for tables.")
        return _from_texts(files)
    except BowknotError:
        for name, content in files:
            refuse_other_tools(name, content)
        raise


def holds_tables(name: str, content: bytes) -> bool:
    if content.startswith(WORKBOOK_MARKS):
        return True
    text = decode(content, name)[0].lstrip()
    is_empty_model = name.lower().endswith(".xml") and not text
    return not (is_empty_model or text.startswith(("<", "{")) or _is_galileo(name, text))


def _is_galileo(name: str, text: str) -> bool:
    return name.lower().endswith(".dft") or bool(_GALILEO.search(text[:10_000]))


def _from_texts(files: Sequence[tuple[str, bytes]]) -> Opened:
    texts, warnings = [], []
    for name, content in files:
        text, notes = decode(content, name)
        if name.lower().endswith(".xml") and not text.strip():
            raise BowknotError(name, "it is empty", "Open a file that holds an Open-PSA model.")
        texts.append((name, text))
        warnings += notes
    others = [(name, text) for name, text in texts if not text.lstrip().startswith("<")]
    if not others:
        study, notes = read_openpsa(texts)
        return Opened(suggested(Study(), study), (*warnings, *notes))
    name, text = others[0]
    if len(texts) > 1:
        raise BowknotError(name, "only Open-PSA files can be opened together", "Open it on its own.")
    if text.lstrip().startswith("{"):
        return Opened(read_study(text, name), tuple(warnings))
    study, notes = read_galileo(text, name)
    return Opened(study, (*warnings, *notes))


def _from_tables(name: str, content: bytes, choices: TableChoices) -> Opened:
    """A whole study's workbook, or else the tables that are of a kind we know."""
    tables = read_tables(name, content, MOST_ROWS)
    if not is_workbook(tables):
        study, notes = open_tables(Path(name).stem, tables, choices)
        return Opened(study, tuple(notes))
    if any(table.too_long for table in tables):
        # A study may have more parameters than it has events.
        tables = read_tables(name, content)
    study, notes = read_workbook([replace(table, decimal=choices.decimal) for table in tables])
    return Opened(study, tuple(notes))


def _as_openpsa(study: Study) -> tuple[bytes, list[str]]:
    text, losses = write_openpsa(study)
    return text.encode(), losses


WRITERS: dict[str, Callable[[Study], tuple[bytes, list[str]]]] = {
    ".json": lambda study: (write_study(study).encode(), []),
    ".xlsx": lambda study: (write_workbook(study), []),
    ".xml": _as_openpsa,
}
"""By extension: the file's content, and what it could not express."""


def open_paths(paths: Sequence[str | Path], choices: TableChoices | None = None) -> Opened:
    return open_contents([(path.name, read_file(path)) for path in map(Path, paths)], choices)

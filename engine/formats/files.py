"""Opening and writing studies, whatever the format."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..study.errors import BowknotError
from ..study.schema import Study
from .galileo import read_galileo
from .imports import KINDS, import_table, matched_columns
from .openpsa import read_openpsa, write_openpsa
from .study_json import read_study, write_study
from .tables.reader import read_tables
from .text import check_size, decode, read_file
from .workbook import is_workbook, read_workbook, write_workbook

_GALILEO = re.compile(r"^\s*toplevel\s", re.IGNORECASE | re.MULTILINE)


@dataclass(frozen=True)
class Opened:
    study: Study
    warnings: tuple[str, ...]


def open_contents(files: Sequence[tuple[str, bytes]]) -> Opened:
    """From the (name, content) of one file, or of the Open-PSA files that make up one model."""
    texts, warnings = [], []
    for name, content in files:
        check_size(content, name)
        if len(files) == 1 and content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            return _from_tables(name, content)
        text, notes = decode(content, name)
        if name.lower().endswith(".xml") and not text.strip():
            raise BowknotError(name, "it is empty", "Open a file that holds an Open-PSA model.")
        texts.append((name, text))
        warnings += notes
    others = [(name, text) for name, text in texts if not text.lstrip().startswith("<")]
    if not others:
        study, notes = read_openpsa(texts)
        return Opened(study, (*warnings, *notes))
    name, text = others[0]
    if len(texts) > 1:
        raise BowknotError(name, "only Open-PSA files can be opened together", "Open it on its own.")
    if text.lstrip().startswith("{"):
        return Opened(read_study(text, name), tuple(warnings))
    if name.lower().endswith(".dft") or _GALILEO.search(text[:10_000]):
        study, notes = read_galileo(text, name)
        return Opened(study, (*warnings, *notes))
    return _from_tables(*files[0])


def _from_tables(name: str, content: bytes) -> Opened:
    """A whole study's workbook, or else the first table that is of a kind we know."""
    tables = read_tables(name, content)
    if is_workbook(tables):
        study, notes = read_workbook(tables)
        return Opened(study, tuple(notes))
    for key in ("trees", "hazop", "lopa", "components"):
        for table in tables:
            columns = matched_columns(table, KINDS[key])
            if all(columns[field] is not None for field in KINDS[key].required):
                study, notes = import_table(Study(name=Path(name).stem), table, KINDS[key], columns)
                others = [f"{other.place} is not read." for other in tables if other is not table]
                return Opened(study, (*notes, *others))
    columns = matched_columns(tables[0], KINDS["trees"])
    missing = ", ".join(field for field in KINDS["trees"].required if columns[field] is None)
    raise BowknotError(
        name,
        f"this is no study, Open-PSA or Galileo model, and as a fault tree's table it has no one column for: {missing}",
        "Open a .json, .xlsx, .xml or .dft file, or a table with the columns id, type, inputs and probability.",
    )


def _as_openpsa(study: Study) -> tuple[bytes, list[str]]:
    text, losses = write_openpsa(study)
    return text.encode(), losses


WRITERS: dict[str, Callable[[Study], tuple[bytes, list[str]]]] = {
    ".json": lambda study: (write_study(study).encode(), []),
    ".xlsx": lambda study: (write_workbook(study), []),
    ".xml": _as_openpsa,
}
"""By extension: the file's content, and what it could not express."""


def write_file(path: Path, content: bytes, sources: Sequence[Path] = ()) -> None:
    try:
        if path.exists() and any(path.samefile(source) for source in sources):
            raise BowknotError(str(path), "it is also an input, and would be lost", "Choose another name.")
        path.write_bytes(content)
    except OSError as error:
        raise BowknotError(str(path), f"it cannot be written ({error.strerror})", "Check the path.") from None


def open_paths(paths: Sequence[str | Path]) -> Opened:
    return open_contents([(path.name, read_file(path)) for path in map(Path, paths)])

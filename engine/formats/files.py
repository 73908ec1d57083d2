"""Opening a study from files, whatever their format."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..study.errors import BowknotError
from ..study.schema import Study
from .galileo import read_galileo
from .openpsa import read_openpsa
from .study_json import read_study
from .text import check_size, decode, read_file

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
        text, notes = decode(content, name)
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
        return Opened(read_galileo(text, name), tuple(warnings))
    raise BowknotError(name, "unknown", "Open another.")


def open_paths(paths: Sequence[str | Path]) -> Opened:
    return open_contents([(path.name, read_file(path)) for path in map(Path, paths)])

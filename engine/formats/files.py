"""Opening a study from files, whatever their format."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..study.errors import BowknotError
from ..study.schema import Study
from .openpsa import read_openpsa
from .study_json import read_study
from .text import decode

LARGEST_FILE = 100_000_000


@dataclass(frozen=True)
class Opened:
    study: Study
    warnings: tuple[str, ...]


def open_contents(files: Sequence[tuple[str, bytes]]) -> Opened:
    """From the (name, content) of one study file, or of the Open-PSA files that make up one model."""
    texts, warnings = [], []
    for name, content in files:
        if len(content) > LARGEST_FILE:
            raise BowknotError(name, f"it is larger than {LARGEST_FILE // 10**6} MB", "Split the model.")
        text, notes = decode(content, name)
        if not text.lstrip().startswith(("{", "<")):
            cause = "this is neither a study (JSON) nor an Open-PSA model (XML)" if text.strip() else "it is empty"
            raise BowknotError(name, cause, "Open a .json file saved by Bowknot, or an .xml model.")
        texts.append((name, text))
        warnings += notes
    studies = [(name, text) for name, text in texts if text.lstrip().startswith("{")]
    if not studies:
        study, notes = read_openpsa(texts)
        return Opened(study, (*warnings, *notes))
    name, text = studies[0]
    if len(texts) > 1:
        raise BowknotError(name, "a study cannot be opened together with other files", "Open it on its own.")
    return Opened(read_study(text, name), tuple(warnings))


def open_paths(paths: Sequence[str | Path]) -> Opened:
    files = []
    for path in map(Path, paths):
        try:
            with path.open("rb") as file:
                files.append((path.name, file.read(LARGEST_FILE + 1)))
        except OSError as error:
            raise BowknotError(str(path), f"it cannot be read ({error.strerror})", "Check the path.") from None
    return open_contents(files)

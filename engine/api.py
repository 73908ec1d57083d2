"""The functions that other programs may rely on."""

from collections.abc import Mapping
from pathlib import Path
from warnings import warn

from .edits.elements import with_values
from .formats.files import open_paths, write_file
from .formats.study_json import write_study
from .models.compiled import CompiledStudy
from .resources import locate
from .study.schema import Study


def load(path: str | Path, *more_paths: str | Path) -> Study:
    """Open anything that `bowknot run` reads, or a sample by its name. Treat the result as opaque."""
    opened = open_paths([locate(name) for name in (path, *more_paths)])
    for text in opened.warnings:
        warn(text, stacklevel=2)
    return opened.study


def save(study: Study, path: str | Path) -> None:
    write_file(Path(path), write_study(study).encode())


def evaluate(
    study: Study, *, alternative: str | None = None, values: Mapping[str, float] | None = None
) -> dict[str, float]:
    """Every measure's exact value, by id; optionally under an alternative, and with some parameters set."""
    compiled = CompiledStudy(with_values(study.under(alternative), values or {}))
    found = compiled.values(*compiled.measures)
    for text in compiled.warnings(list(compiled.models)):
        warn(text, stacklevel=2)
    return found

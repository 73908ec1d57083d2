"""A study as one readable JSON file."""

import json
from collections import Counter
from typing import Any

from pydantic import ValidationError

from ..study.errors import BowknotError, Problem
from ..study.records import plain
from ..study.schema import Study
from .upgrade import name_the_threat, upgraded

FORMAT_VERSION = 4
_CURES = {
    "extra_forbidden": ("this field is not known", "Check its spelling, or remove it."),
    "missing": ("this field is missing", "Add it."),
    "finite_number": ("the value is NaN or infinite", "Enter a finite number."),
    "recursion_loop": ("it is nested too deeply", "Split it into parts."),
}


def write_study(study: Study, readable: bool = True) -> str:
    return (
        json.dumps(
            {"format_version": FORMAT_VERSION} | plain(study), indent=1 if readable else None, ensure_ascii=False
        )
        + "\n"
    )


def read_study(text: str, place: str) -> Study:
    try:
        return _study_from(json.loads(text, object_pairs_hook=_without_repeats))
    except json.JSONDecodeError as error:
        where = f"{place}, line {error.lineno}, column {error.colno}"
        raise BowknotError(
            where, f"this is not valid JSON ({error.msg})", "Correct it, or open a saved copy."
        ) from None
    except RecursionError, ValueError, OverflowError:
        raise BowknotError(place, "it is nested too deeply or holds an endless number", "Open a saved copy.") from None
    except BowknotError as error:
        raise error.within(place).with_ids() from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        repeated = Counter(name for name, _ in pairs).most_common(1)[0][0]
        raise BowknotError(f'"{fields["id"]}"' if "id" in fields else "", f'"{repeated}" is given twice', "Keep one.")
    return fields


def check_version(version: object) -> int:
    if type(version) is not int or version < 1:
        raise BowknotError("", 'this is not a Bowknot study: it has no valid "format_version"', "Open another file.")
    if version > FORMAT_VERSION:
        raise BowknotError(
            "",
            f"it was saved by a newer Bowknot, in format version {version}; this one reads up to {FORMAT_VERSION}",
            "Upgrade Bowknot to open it.",
        )
    return version


def _study_from(document: Any) -> Study:
    version = check_version(document.pop("format_version", None) if isinstance(document, dict) else None)
    gates = document.get("gates") if version < 4 else None
    for gate in gates if isinstance(gates, list) else ():
        if isinstance(gate, dict) and isinstance(gate.get("is_line"), bool):
            name_the_threat(gate, gate.pop("is_line"))
    try:
        # Strict, so that true or "1" is not taken for a number; JSON mode, so that lists count as tuples.
        return upgraded(Study.model_validate_json(json.dumps(document), strict=True), version)
    except ValidationError as error:
        raise BowknotError.of(
            Problem(_locate(document, detail["loc"]), *_CURES.get(detail["type"], (detail["msg"], "Correct it.")))
            for detail in error.errors()
        ) from None


def _locate(document: Any, steps: tuple[int | str, ...]) -> str:
    """A place by ids, where pydantic gives it by positions."""
    words: list[str] = []
    for position, step in enumerate(steps):
        if isinstance(step, int) and isinstance(document, list) and step < len(document):
            document = document[step]
            known = document.get("id") if isinstance(document, dict) else None
            words[-1] += f' "{known}"' if known else f" no. {step + 1}"
        elif isinstance(document, dict) and step in document:
            document = document[step]
            words.append(str(step))
        elif position == len(steps) - 1:
            words.append(str(step))
    return ", ".join(words)

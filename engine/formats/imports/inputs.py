"""Inputs' values, and experts' masses on them, from tables."""

import re
from collections import defaultdict

from ...edits.elements import put
from ...study.errors import BowknotError
from ...study.opinions import Evidence, Masses
from ...study.parameters import Parameter
from ...study.schema import Study
from ...study.tags import same_words
from .base import Sheet, TableKind

_MASSES = ("failure", "success", "ignorance")
_WIDE_MASS = re.compile(r"(.+?)[\s_]+(failure|success|ignorance)", re.IGNORECASE)


def _parameter(study: Study, words: str) -> Parameter | None:
    """By its id, or else by its name."""
    if isinstance(found := study.index.elements.get(("parameter", words)), Parameter):
        return found
    alike = [p for p in study.parameters if same_words(p.title, words) or same_words(p.id, words)]
    if len(alike) > 1:
        raise BowknotError("", f'several inputs are named "{words}"', f"Use the id, such as {alike[0].id}.")
    return alike[0] if alike else None


def _parameters(study: Study, sheet: Sheet) -> Study:
    """Blank cells leave an existing input's fields as they are."""
    changed, added, kept = [], [], []
    for row in sheet.rows:
        texts = {field: sheet.text(row, field) or None for field in ("unit", "source", "name")}
        with sheet.checking(row):
            words = sheet.required(row, "input")
            if (parameter := _parameter(study, words)) is None:
                parameter = Parameter(id=words)
                added.append(words)
            elif texts["unit"] and parameter.unit and not same_words(texts["unit"], parameter.unit):
                raise sheet.refusal(
                    row, "unit", f'"{words}" is in "{parameter.unit}" in the study', "Convert the row to that."
                )
            if parameter.key in sheet.origins:
                raise sheet.refusal(row, "input", f'"{words}" is given twice', "Keep one row.")
            sheet.origins[parameter.key] = row
            unit = parameter.unit or texts["unit"] or sheet.unit("value").replace("%", "")
            fields = {field: sheet.number(row, field, unit) for field in ("value", "low", "high")}
            texts["unit"] = unit
            if parameter.distribution or parameter.fuzzy or parameter.evidence:
                kept.append(parameter.title)
            changed.append(parameter.changed(**{f: v for f, v in (fields | texts).items() if v is not None}))
    if kept:
        sheet.notes.append(
            f"Check these under Uncertainty, as they keep their distribution or opinions: {', '.join(kept[:10])}."
        )
    if added:
        sheet.notes.append(
            f"New inputs, which no model uses yet: {', '.join(added[:10])}{' and more' * (len(added) > 10)}."
        )
    return put(study, *changed)


def _masses(study: Study, sheet: Sheet) -> Study:
    """A row for each expert of each event, or one for each event with columns such as "expert1_failure"."""
    wide: dict[str, dict[str, int]] = defaultdict(dict)
    for column in list(sheet.spare):
        if match := _WIDE_MASS.fullmatch(sheet.table.columns[column]):
            wide[match[1]][match[2].lower()] = column
            sheet.spare.remove(column)
    experts: dict[str, list[Masses]] = defaultdict(list)
    for row in sheet.rows:
        with sheet.checking(row):
            words = sheet.inherited(row, "event") or sheet.required(row, "event")
            if (parameter := _parameter(study, words)) is None:
                raise sheet.refusal(row, "event", f'the study has no input "{words}"', "Use an event's name or id.")
            trust = {"trust": sheet.number(row, "trust")}
            given = {
                name: {m: sheet.table.number(row, n) for m, n in own.items()} | trust for name, own in wide.items()
            }
            given = given or {
                sheet.text(row, "expert"): {field: sheet.number(row, field) for field in (*_MASSES, "trust")}
            }
            for expert, masses in given.items():
                experts[parameter.id].append(
                    Masses.made({"expert": expert} | {f: v for f, v in masses.items() if v is not None})
                )
            sheet.origins[parameter.key] = row
    if replaced := [p.title for p in map(study.parameter, experts) if p.evidence]:
        sheet.notes.append(f"This replaces the evidence that {len(replaced)} inputs had, such as {replaced[0]}.")
    return put(
        study, *(study.parameter(name).changed(evidence=Evidence(experts=tuple(own))) for name, own in experts.items())
    )


INPUTS = TableKind(
    "Inputs",
    {
        "input": ("id", "parameter", "event", "name"),
        "value": ("best", "best estimate", "probability"),
        "low": ("min",),
        "high": ("max",),
        "unit": (),
        "source": (),
        "name": ("label",),
    },
    ("input", "value"),
    _parameters,
)
MASSES = TableKind(
    "Experts' masses",
    {
        "event": ("id", "input", "name"),
        "expert": (),
        "failure": (),
        "success": (),
        "ignorance": ("don't know", "unknown"),
        "trust": (),
    },
    ("event",),
    _masses,
)

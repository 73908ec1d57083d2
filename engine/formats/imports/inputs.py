"""Inputs' values, and experts' masses on them, from tables."""

import re
from collections import defaultdict

from ...edits.elements import put
from ...study.errors import BowknotError
from ...study.opinions import Evidence, Masses
from ...study.parameters import Parameter
from ...study.schema import Study
from ...suggest.words import same_words
from ..tables.contents import holds_numbers
from ..tables.reader import Table
from .doubts import unread_numbers
from .intake import Intake, Row, name_key
from .kind import Field, Roles, TableKind

_MASSES = ("failure", "success", "ignorance")
_WIDE_MASS = re.compile(r"(.+?)[\s_]+(failure|success|ignorance)", re.IGNORECASE)


class _Inputs:
    """A study's parameters, by their ids or else by their names."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._named: dict[str, list[Parameter]] = defaultdict(list)
        self._titles = study.input_titles
        for parameter in study.parameters:
            for name in {name_key(parameter.title), name_key(parameter.id), name_key(self._titles[parameter.id])}:
                self._named[name].append(parameter)

    def find(self, words: str) -> Parameter | None:
        if isinstance(found := self._study.index.elements.get(("parameter", words)), Parameter):
            return found
        alike = self._named.get(name_key(words), [])
        if len(alike) > 1:
            cure = f'Say whose it is, as in "{self._titles[alike[0].id]}".'
            raise BowknotError("", f'several inputs are named "{words}"', cure)
        return alike[0] if alike else None


def _parameters(study: Study, intake: Intake) -> Study:
    """Blank cells leave an existing input's fields as they are."""
    inputs, changed, added, kept = _Inputs(study), [], [], []
    for row in intake.rows:
        texts = {field: row.text(field) or None for field in ("unit", "source", "name")}
        with row.checking():
            words = row.required("input")
            if (parameter := inputs.find(words)) is None:
                parameter = Parameter(id=words)
                added.append(words)
            elif texts["unit"] and parameter.unit and not same_words(texts["unit"], parameter.unit):
                raise row.refusal(
                    "unit", f'"{words}" is in "{parameter.unit}" in the study', "Convert the row to that."
                )
            if parameter.key in intake.origins:
                raise row.refusal("input", f'"{words}" is given twice', "Keep one row.")
            intake.origins[parameter.key] = row
            unit = parameter.unit or texts["unit"] or row.sheet.unit(row.sheet.columns["value"][0]).replace("%", "")
            fields = {field: row.number(field, unit) for field in ("value", "low", "high")}
            texts["unit"] = unit
            if parameter.distribution or parameter.fuzzy or parameter.evidence:
                kept.append(parameter.title)
            changed.append(parameter.changed(**{f: v for f, v in (fields | texts).items() if v is not None}))
    if kept:
        intake.note(
            f"Check these under Uncertainty, as they keep their distribution or opinions: {', '.join(kept[:10])}."
        )
    if added:
        intake.note(f"New inputs, which no model uses yet: {', '.join(added[:10])}{' and more' * (len(added) > 10)}.")
    return put(study, *changed)


def _with_wide_masses(table: Table, roles: Roles) -> Roles:
    """Columns such as "expert1_failure"."""
    found = map(_WIDE_MASS.fullmatch, table.columns)
    return tuple(wide[2].lower() if wide else role for wide, role in zip(found, roles, strict=True))


def _masses_in(row: Row) -> dict[str, dict[str, float | None]]:
    """By expert."""
    given: dict[str, dict[str, float | None]] = defaultdict(lambda: {"trust": row.number("trust")})
    for mass in _MASSES:
        for column in row.sheet.columns[mass]:
            wide = _WIDE_MASS.fullmatch(row.sheet.table.columns[column])
            expert = wide[1] if wide else row.text("expert")
            if mass in given[expert]:
                raise row.refusal(column, f"an earlier column gives the {mass} too", 'Name it like "expert1_failure".')
            given[expert][mass] = row.number(column)
    return given


def _masses(study: Study, intake: Intake) -> Study:
    """A row for each expert of each event, or one for each event with columns such as "expert1_failure"."""
    inputs = _Inputs(study)
    experts: dict[str, list[Masses]] = defaultdict(list)
    for row in intake.rows:
        with row.checking():
            words = row.inherited("event") or row.required("event")
            if (parameter := inputs.find(words)) is None:
                raise row.refusal("event", f'the study has no input "{words}"', "Use an event's name or id.")
            for expert, masses in _masses_in(row).items():
                experts[parameter.id].append(
                    Masses.made({"expert": expert} | {f: v for f, v in masses.items() if v is not None})
                )
            intake.origins[parameter.key] = row
    if replaced := [p.title for p in map(study.parameter, experts) if p.evidence]:
        intake.note(f"This replaces the evidence that {len(replaced)} inputs had, such as {replaced[0]}.")
    return put(
        study, *(study.parameter(name).changed(evidence=Evidence(experts=tuple(own))) for name, own in experts.items())
    )


INPUTS = TableKind(
    "Inputs",
    {
        "input": Field("id, parameter, event, name"),
        "value": Field("best, best estimate, probability, estimate", holds_numbers, unless="low high min max"),
        "low": Field("min, minimum, lower, lower bound, low estimate", holds_numbers),
        "high": Field("max, maximum, upper, upper bound, high estimate", holds_numbers),
        "unit": Field(),
        "source": Field("reference"),
        "name": Field("label"),
    },
    (("input",), ("value",)),
    _parameters,
    """Input,Value,Low,High,Unit,Source
Pump fails to start,0.02,0.01,0.05,probability,Illustrative""",
    unread_numbers,
    stands_alone=False,
)
MASSES = TableKind(
    "Experts' evidence",
    {
        "event": Field("id, input, name"),
        "expert": Field(),
        "failure": Field("", holds_numbers, repeats=True),
        "success": Field("", holds_numbers, repeats=True),
        "ignorance": Field("don't know, unknown", holds_numbers, repeats=True),
        "trust": Field("", holds_numbers),
    },
    (("event",), _MASSES),
    _masses,
    """Event,Expert,Failure,Success,Ignorance
Pump fails to start,Expert A (illustrative),0.1,0.8,0.1
Pump fails to start,Expert B (illustrative),0.2,0.7,0.1""",
    unread_numbers,
    _with_wide_masses,
    stands_alone=False,
)

"""Bow-ties from a table of threats and their barriers."""

from collections.abc import Iterator
from itertools import pairwise

from ...edits import bow_ties, lines
from ...edits.elements import put
from ...edits.trees import new_event
from ...study.bow_ties import BowTie
from ...study.care import STATUSES, Care
from ...study.errors import BowknotError
from ...study.fault_trees import Event
from ...study.laws import Frequency
from ...study.lines import lines_of
from ...study.records import Element
from ...study.schema import Study
from ..cells import items
from ..tables.contents import holds_numbers
from ..tables.reader import Table
from .doubts import unexplained, unread_numbers, unread_standing, unread_switches
from .intake import Intake, Row, Sheet, name_key
from .kind import Field, Question, Roles, TableKind, unread

_STATUSES = {name: name for name in STATUSES} | {"bypassed": "out", "out of service": "out", "ok": "in service"}


def _paired(sheet: Sheet, field: str, chances: str) -> dict[int, int | None]:
    """For each column of names, its column of chances: in the same order, or else by number or to its right."""
    names, numbers = sheet.columns[field], sheet.columns[chances]
    if len(names) == len(numbers):
        return dict(zip(names, numbers, strict=True))
    found: dict[int, int | None] = dict.fromkeys(names)
    for column in numbers:
        number = sheet.table.heading(column).number
        owners = [name for name in names if number and sheet.table.heading(name).number == number]
        owners = owners or [name for name in names if name < column]
        if not owners or found[owners[-1]] is not None:
            cure = f"Put each {chances} right after its {field}."
            raise BowknotError(sheet.table.column_place(column), f"it belongs to no {field}", cure)
        found[owners[-1]] = column
    return found


def _evident(table: Table, roles: Roles) -> Roles:
    """Causes are threats for want of those. Of several plain PFDs, one that follows a mitigation is its own."""
    causes = [column for column in unread(roles) if table.heading(column).words == ("cause",)]
    if causes and "top event" in roles and "threat" not in roles:
        roles = (*roles[: causes[0]], "threat", *roles[causes[0] + 1 :])
    if roles.count("PFD") < 2 or "mitigation PFD" in roles:
        return roles
    return tuple(
        "mitigation PFD" if (before, role) == ("mitigation", "PFD") else role for before, role in pairwise(("", *roles))
    )


class _Builder:
    def __init__(self, study: Study, intake: Intake) -> None:
        self.study, self._intake = study, intake
        self._models: dict[str, str] = {}
        self._events: dict[tuple[str, ...], str] = {}
        self._outcomes: dict[tuple[str, str], str] = {}
        self._top = ""

    def _model(self, model_id: str) -> BowTie:
        return self.study.find(BowTie, model_id)

    def _event(
        self, key: tuple[str, ...], name: str, value: float | None, law: Frequency | None = None
    ) -> tuple[Event, tuple[Element, ...]]:
        """One name is one event. Gives it, and what is new or changed."""
        if key not in self._events:
            made = new_event(self.study, name, value, law)
            self._events[key] = made[0].id
            return made[0], made
        event = self.study.event(self._events[key])
        parameter = self.study.parameter(getattr(event.law, event.law.main_field))
        if None not in (value, parameter.value) and value != parameter.value:
            raise parameter.error(
                f"it was {parameter.value:g} before, and is {value:g} here", "Correct one, or name them differently."
            )
        return event, () if value is None else (parameter.changed(value=value),)

    def _barriers(self, row: Row, field: str, chances: str) -> Iterator[tuple[str, float | None]]:
        for column, beside in _paired(row.sheet, field, chances).items():
            names = items(row.text(column)) if row.text(column) in row.texts(field) else ()
            value = None if beside is None else row.number(beside, "probability")
            if value is not None and len(names) != 1:
                raise row.refusal(beside or 0, "it is not for just one barrier", "Give each barrier a row of its own.")
            yield from ((self._intake.one_spelling(row, "barrier", name), value) for name in names)

    def read(self, row: Row) -> None:
        top = self._intake.one_spelling(row, "top event", row.inherited("top event") or row.required("top event"))
        if row.above and top != self._top and row.texts("barrier") and not row.text("threat"):
            raise row.refusal("threat", "it is empty, and the row above is about another top event", "Fill it in.")
        self._top = top
        if top not in self._models:
            self.study = bow_ties.add_bow_tie(self.study, top, with_causes=True)
            self._models[top] = self.study.models[-1].id
        model_id = self._models[top]
        if hazard := row.own("hazard"):
            self.study = put(self.study, self._model(model_id).changed(hazard=hazard))
        named = [*self._left(row, model_id), *self._right(row, model_id)]
        status = _STATUSES.get(row.text("status").lower() or "in service")
        if status is None:
            raise row.refusal("status", "it is not known", "Use in service, degraded or out.")
        stated = {
            "owner": row.text("owner"),
            "type": row.text("type"),
            "status": status if status != "in service" else "",
        }
        for node in named if any(stated.values()) else ():
            barrier = next(
                one for one in self.study.barriers if any(use.identity == ("node", node) for use in one.uses)
            )
            for field, text in stated.items():
                if text and (before := getattr(barrier.care, field)) not in (text, getattr(Care(), field)):
                    if field == "status":
                        cause = f'"{barrier.title}" was {before} before, and is {text} here'
                        raise row.refusal(field, cause, "Correct one, or name them differently.")
                    row.note(f'the {field} of "{barrier.title}" is taken to be "{text}", and not "{before}".')
            care = barrier.care.changed(**{field: text for field, text in stated.items() if text})
            if status == "out" and row.text("status").lower() == "bypassed":
                care = care.changed(reason="Bypassed")
            self.study = lines.with_care(self.study, barrier, care)

    def _left(self, row: Row, model_id: str) -> Iterator[str]:
        threats, frequency = items(row.own("threat")), row.number("frequency", "per year")
        if frequency is not None and len(threats) != 1 and row.own("frequency"):
            raise row.refusal("frequency", "it is not for just one threat", "Give each threat a row of its own.")
        barriers = list(self._barriers(row, "barrier", "PFD"))
        for name in threats or ([row.inherited("threat") or row.required("threat")] if barriers else []):
            threat, new = self._event(("threat", model_id, name_key(name)), name, frequency, Frequency())
            known = any(line.threat.id == threat.id for line in lines_of(self.study, self._model(model_id)))
            self.study = (
                put(self.study, *new) if known else lines.add_threat(self.study, self._model(model_id), threat, *new)
            )
            for title, chance in barriers:
                event, new = self._event(("barrier", name_key(title)), lines.failure_name(title), chance)
                line = next(one for one in lines_of(self.study, self._model(model_id)) if one.threat.id == threat.id)
                if any(one.id == event.id for one in line.barriers):
                    row.note(f'"{title}" is listed twice for "{name}", and counts once.')
                    self.study = put(self.study, *new)
                else:
                    self.study = lines.add_preventive(self.study, self._model(model_id), line, event.id, *new)
                yield event.id

    def _right(self, row: Row, model_id: str) -> Iterator[str]:
        barriers = list(self._barriers(row, "mitigation", "mitigation PFD"))
        for name in items(row.own("consequence")) or (
            [row.inherited("consequence") or "Consequence"] if barriers else []
        ):
            end_id = self._outcome(row, model_id, name)
            for title, chance in barriers:
                event, new = self._event(("barrier", name_key(title)), lines.failure_name(title), chance)
                model = self._model(model_id)
                last = next(step for step in model.steps() if step.branch.end == end_id)
                passed = (step.barrier for step in model.steps() if step.path == last.path[: len(step.path)])
                if any(barrier and barrier.failure_node == event.id for barrier in passed):
                    self.study = put(self.study, *new)
                else:
                    after = (last.barrier.id, last.branch.outcome) if last.barrier else None
                    self.study = lines.add_fork(
                        self.study, model, after, lines.new_barrier(model, title, event.id), *new
                    )
                yield event.id

    def _outcome(self, row: Row, model_id: str, name: str) -> str:
        if (model_id, name_key(name)) not in self._outcomes:
            model = self._model(model_id)
            if any(known == model_id for known, _ in self._outcomes):
                self.study = lines.add_consequence(self.study, model, None, name)
                row.note(f'how likely "{name}" is, against the other consequences, is still to be entered.')
            else:
                self.study = put(self.study, bow_ties.with_end(model, model.ends[0].changed(name=name)))
            self._outcomes[model_id, name_key(name)] = next(
                end.id for end in self._model(model_id).ends if end.name == name
            )
        return self._outcomes[model_id, name_key(name)]


def _bow_ties(study: Study, intake: Intake) -> Study:
    builder = _Builder(study, intake)
    for row in intake.rows:
        with row.checking():
            builder.read(row)
    return builder.study


def _questions(table: Table, roles: Roles) -> Iterator[Question]:
    asked = [*unread_numbers(table, roles, "PFD" if "PFD" not in roles else ""), *unread_switches(table, roles)]
    asked += unread_standing(table, roles)
    yield from asked
    for column in sorted(set(unexplained(table, roles)) - {question.column for question in asked}):
        yield Question(column, "barrier", "it could name further barriers")


_AFTER = "mitigation mitigations mitigating mitigative recovery reactive"
BOW_TIES = TableKind(
    "Bow-ties",
    {
        "hazard": Field(),
        "top event": Field("central event, critical event"),
        "threat": Field("threats"),
        "frequency": Field("threat frequency, per year, likelihood, events", holds_numbers),
        "mitigation PFD": Field("mitigating PFD, mitigating barrier PFD, recovery PFD", holds_numbers, repeats=True),
        "PFD": Field("probability of failure, failure probability", holds_numbers, repeats=True, unless=_AFTER),
        "mitigation": Field("mitigations, mitigating barrier, mitigative barrier, recovery barrier", repeats=True),
        "barrier": Field(
            "preventive barrier, prevention, control, safeguard", repeats=True, unless=f"{_AFTER} type owner status"
        ),
        "consequence": Field("outcome"),
        "owner": Field("barrier owner, responsible, accountable"),
        "type": Field("barrier type"),
        "status": Field("barrier status, condition"),
    },
    (("top event",), ("threat",)),
    _bow_ties,
    """Hazard,Top event,Threat,Frequency (per year),Barrier,PFD,Owner,Consequence,Mitigation,Mitigation PFD
Fuel (illustrative numbers),Tank overfills,Gauge sticks,0.1,Alarm,0.1,Operations,,,
,Tank overfills,Gauge sticks,0.1,Trip,0.01,Instruments,,,
,Tank overfills,Wrong tank lined up,0.05,Trip,0.01,Instruments,,,
,Tank overfills,,,,,Civil,Spill outside,Bund,0.01""",
    _questions,
    _evident,
    added_up_by=("top event", "threat"),
)

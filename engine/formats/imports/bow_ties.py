"""Bow-ties from a table of threats and their barriers."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from ...digits import format_given
from ...edits import bow_ties, lines
from ...edits.draft import StudyDraft
from ...edits.trees import drafted_event
from ...study.bow_ties import BowTie
from ...study.care import STATUSES, Care
from ...study.errors import BowknotError
from ...study.fault_trees import Event
from ...study.laws import Frequency
from ...study.parameters import Parameter
from ...study.records import Key
from ...study.register import Use
from ...study.schema import Study
from ..cells import items
from ..tables.contents import holds_numbers
from ..tables.reader import Table
from .cares import Cares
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
    """Each change is a trial of its own, so that a fault is told with its row."""

    def __init__(self, study: Study, intake: Intake) -> None:
        self._draft, self._intake = StudyDraft(study), intake
        self._cares = Cares(self._draft)
        self._models: dict[str, str] = {}
        self._events: dict[tuple[str, ...], str] = {}
        self._lines: dict[str, Key] = {}
        """The gate of each threat's line, by the threat's id."""
        self._outcomes: dict[str, dict[str, str]] = defaultdict(dict)
        """By model and by name, the id of each consequence."""
        self._top = ""

    def finished(self) -> Study:
        self._cares.store()
        return self._draft.study

    def _model(self, model_id: str) -> BowTie:
        return self._draft.find(BowTie, model_id)

    def _event(self, key: tuple[str, ...], name: str, value: float | None, law: Frequency | None = None) -> Event:
        """One name is one event, which is put in the draft with this value."""
        draft = self._draft
        if key not in self._events:
            event, new_parameter = drafted_event(draft, name, value, law)
            draft.put(event, new_parameter)
            draft.journal.set(self._events, key, event.id)
            return event
        event = draft.find(Event, self._events[key])
        parameter = draft.find(Parameter, getattr(event.law, event.law.main_field))
        if None not in (value, parameter.value) and value != parameter.value:
            raise parameter.error(
                f"it was {format_given(parameter.value)} before, and is {format_given(value)} here",
                "Correct one, or name them differently.",
            )
        if value is not None and parameter.value is None:
            draft.put(parameter.changed(value=value))
        return event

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
            with self._draft.trial():
                self._models[top] = bow_ties.draft_bow_tie(self._draft, top, with_causes=True).id
        model_id = self._models[top]
        if (hazard := row.own("hazard")) and hazard != self._model(model_id).hazard:
            with self._draft.trial():
                self._draft.put(self._model(model_id).changed(hazard=hazard))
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
            barrier = self._cares.registered(node)
            for field, text in stated.items():
                if text and (before := getattr(barrier.care, field)) not in (text, getattr(Care(), field)):
                    if field == "status":
                        cause = f'"{barrier.title}" was {before} before, and is {text} here'
                        raise row.refusal(field, cause, "Correct one, or name them differently.")
                    row.note(f'the {field} of "{barrier.title}" is taken to be "{text}", and not "{before}".')
            care = barrier.care.changed(**{field: text for field, text in stated.items() if text})
            if status == "out" and row.text("status").lower() == "bypassed":
                care = care.changed(reason="Bypassed")
            self._cares.give(node, care)

    def _left(self, row: Row, model_id: str) -> Iterator[str]:
        threats, frequency = items(row.own("threat")), row.number("frequency", "per year")
        if frequency is not None and len(threats) != 1 and row.own("frequency"):
            raise row.refusal("frequency", "it is not for just one threat", "Give each threat a row of its own.")
        barriers = list(self._barriers(row, "barrier", "PFD"))
        for name in threats or ([row.inherited("threat") or row.required("threat")] if barriers else []):
            threat = self._threat(model_id, name, frequency)
            line = self._lines[threat.id]
            for title, chance in barriers:
                with self._draft.trial():
                    event = self._event(("barrier", name_key(title)), lines.failure_name(title), chance)
                    if event.id in self._draft.members(line, "inputs"):
                        row.note(f'"{title}" is listed twice for "{name}", and counts once.')
                    else:
                        self._draft.link(line, "inputs", event.id)
                self._cares.note(event.id, Use(self._model(model_id), event, threat.title))
                yield event.id

    def _threat(self, model_id: str, name: str, frequency: float | None) -> Event:
        """The threat of this name, on a line of its own."""
        draft = self._draft
        with draft.trial():
            threat = self._event(("threat", model_id, name_key(name)), name, frequency, Frequency())
            if threat.id not in self._lines:
                draft.put(line := lines.line_gate(draft, threat))
                draft.link(("node", self._model(model_id).initiator or ""), "inputs", line.id)
                draft.journal.set(self._lines, threat.id, line.key)
        return threat

    def _right(self, row: Row, model_id: str) -> Iterator[str]:
        barriers = list(self._barriers(row, "mitigation", "mitigation PFD"))
        for name in items(row.own("consequence")) or (
            [row.inherited("consequence") or "Consequence"] if barriers else []
        ):
            end_id = self._outcome(row, model_id, name)
            for title, chance in barriers:
                yield self._mitigation(model_id, end_id, title, chance)

    def _mitigation(self, model_id: str, end_id: str, title: str, chance: float | None) -> str:
        """Put a barrier last on the way to an end event, unless it is on that way already. Gives its event's id."""
        model, added = self._model(model_id), None
        with self._draft.trial():
            event = self._event(("barrier", name_key(title)), lines.failure_name(title), chance)
            last = next(step for step in model.steps() if step.branch.end == end_id)
            passed = (step.barrier for step in model.steps() if step.path == last.path[: len(step.path)])
            if not any(barrier and barrier.failure_node == event.id for barrier in passed):
                after = (last.barrier.id, last.branch.outcome) if last.barrier else None
                added = lines.new_barrier(model, title, event.id)
                self._draft.put(bow_ties.with_ends_closed(lines.forked(model, after, added)[0]))
        if added:
            self._cares.note(event.id, Use(model, added))
        return event.id

    def _outcome(self, row: Row, model_id: str, name: str) -> str:
        outcomes, draft = self._outcomes[model_id], self._draft
        if name_key(name) not in outcomes:
            model = self._model(model_id)
            with draft.trial():
                if outcomes:
                    model, event, parameter = lines.with_consequence(draft, model, None, name)
                    draft.put(bow_ties.with_ends_closed(model), event, parameter)
                else:
                    draft.put(bow_ties.with_end(model, model.ends[0].changed(name=name)))
            if outcomes:
                row.note(f'how likely "{name}" is, against the other consequences, is still to be entered.')
            outcomes[name_key(name)] = next(end.id for end in self._model(model_id).ends if end.name == name)
        return outcomes[name_key(name)]


def _bow_ties(study: Study, intake: Intake) -> Study:
    builder = _Builder(study, intake)
    for row in intake.rows:
        with row.checking():
            builder.read(row)
    return builder.finished()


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

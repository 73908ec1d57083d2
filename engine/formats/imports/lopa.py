"""LOPA scenarios from a table, with a row for each layer or for each cause."""

import math
import re
from collections.abc import Iterator
from typing import Any

from ...digits import format_given
from ...edits.draft import StudyDraft
from ...study.errors import BowknotError
from ...study.lopa import Cause, Layer, Modifier, Scenario
from ...study.parameters import Parameter
from ...study.records import Element, Key, marked_fields
from ...study.schema import Study
from ..cells import items
from ..numbers import parse_number
from ..tables.contents import sampled, says_nothing
from .intake import Intake, Row, Sheet, name_key
from .kind import TableKind
from .lopa_columns import FIELDS, Slot, evident_credits, layer_slots, lopa_questions, modifier_slots, verdict_of

_PFD_IN_NAME = re.compile(
    r"(.+?)\s*(?:[(\[:=]|[,;(]?\s*PFD\s*[=:]?)\s*(0[.,]\d+|\d(?:[.,]\d+)?e-\d+)[)\]]?", re.IGNORECASE | re.DOTALL
)
_ROUNDING = 0.05


class _Scenarios:
    def __init__(self, study: Study, intake: Intake) -> None:
        self.draft, self._intake = StudyDraft(study), intake
        self._scenarios: dict[str, Key] = {}
        self._causes: dict[tuple[Key, str], Key] = {}
        self._modifiers: dict[tuple[Key, int, str], list[float]] = {}
        self._layers: dict[str, dict[tuple[float | None, bool], str]] = {}
        """By name, and then by PFD and credit, each layer's id."""
        self._claims: set[tuple[str, bool]] = set()
        """The name of each layer that claims credit, and whether it has a PFD."""
        self._listed: dict[tuple[Key, str], str] = {}
        """By cause and name, the id of the layer that the cause lists."""
        for layer in study.layers:
            pfd = study.parameter(layer.pfd).value if layer.pfd else None
            self._note_layer(layer.title, pfd, layer.credited, layer.id)

    def _note_layer(self, name: str, pfd: float | None, credited: bool, layer_id: str) -> None:
        self._layers.setdefault(name_key(name), {})[pfd, credited] = layer_id
        if credited:
            self._claims.add((name_key(name), pfd is not None))

    def read(self, sheet: Sheet) -> None:
        layers, modifiers = layer_slots(sheet), modifier_slots(sheet)
        if not sheet.columns["scenario"]:
            self._intake.note("no column names the scenario, so all causes are added up in one.", sheet.table.place)
        for row in sheet.rows:
            with row.checking():
                scenario = self._scenario(row)
                cause = self._cause(row, scenario, a_row_each=len(layers) > 1)
                self._state(row, scenario, "tolerable", row.number("tolerable", "per year"))
                self._state(row, cause, "frequency", row.number("frequency", "per year", row.text("frequency unit")))
                for slot in modifiers:
                    self._add_modifier(row, cause, slot)
                for slot in layers:
                    for name, pfd in _layers_in(row, slot):
                        self._add_layer(row, cause, name, pfd, _is_credited(row, slot, name, pfd))

    def _new[E: Element](self, row: Row, kind: type[E], name: str, **fields: Any) -> Key:
        self.draft.put(element := self.draft.new(kind, name, **fields))
        self._intake.origins[element.key] = row
        return element.key

    def _state(self, row: Row, owner: Key, field: str, value: float | None) -> None:
        """A number that several rows repeat must be the same in each."""
        if value is None or not (element := self.draft.outline(owner)):
            return
        if held := getattr(element, field):
            if not math.isclose(earlier := self.draft.find(Parameter, held).value or 0, value):
                raise row.refusal(field, f"an earlier row gives {format_given(earlier)} for it", "Make them agree.")
            return
        ref = marked_fields(type(element))[field]
        if fault := ref.domain.fault(value):
            raise BowknotError(f'"{element.title}"', f"{ref.label} {format_given(value)} {fault}", "Correct it.")
        if value == 0:
            row.note(f'"{element.title}" has the {ref.label} 0, so this cause never leads to the scenario.')
        self.draft.change(element, **{field: self.draft.number_for(element, field, value)})

    def _scenario(self, row: Row) -> Key:
        name = (row.inherited("scenario") or row.required("scenario")) if row.sheet.columns["scenario"] else ""
        name = self._intake.one_spelling(row, "scenario", name or row.sheet.title)
        if name not in self._scenarios:
            self._scenarios[name] = self._new(row, Scenario, name)
        return self._scenarios[name]

    def _cause(self, row: Row, scenario: Key, a_row_each: bool) -> Key:
        name = self._intake.one_spelling(row, "cause", row.inherited("cause") or row.required("cause"))
        known = self._causes.get((scenario, name))
        if known and self._intake.origins[known].sheet is not row.sheet:
            raise row.refusal(
                "cause", f'"{name}" is on an earlier sheet too', "Keep one, or choose the sheets (--sheet)."
            )
        if known and a_row_each and row.own("cause") and row.own("frequency"):
            row.note(f'"{name}" has a row already. Both rows count, as two causes.')
        elif known:
            if row.own("cause"):
                row.note("the cause is named again, and is taken as the same one with a further layer.")
            return known
        cause = self._causes[scenario, name] = self._new(row, Cause, name)
        self.draft.link(scenario, "causes", cause[1])
        return cause

    def _add_modifier(self, row: Row, cause: Key, slot: Slot) -> None:
        name = "" if slot.name is None or says_nothing(row.text(slot.name)) else row.text(slot.name)
        if not slot.values:
            if name:
                raise row.refusal(slot.name or 0, f'"{name}" has no probability', "Give it in a column beside this.")
            return
        ((field, column),) = slot.values.items()
        if (value := row.number(column)) is None:
            if name and not row.text(column):
                row.note(f'"{name}" has no probability, and is left out.')
            return
        earlier = self._modifiers.setdefault((cause, column, name_key(name)), [])
        is_restated = bool(name or row.text("cause") or row.text("frequency") or not row.own(column))
        if earlier and is_restated:
            if value not in earlier:
                cure = "Make them agree, or give each modifier a column or a name."
                raise row.refusal(column, f"an earlier row gives {format_given(earlier[0])} for it", cure)
            row.note(f"the {field} repeats that of an earlier row, and counts once.")
            return
        if earlier:
            row.note(f"this is taken as a further {field} of the cause above. The two are multiplied.")
        earlier.append(value)
        title = f"{name or slot.title or field.capitalize()}: {self.draft.find_outline(Cause, cause[1]).name}"
        modifier = self._new(row, Modifier, title)
        self._state(row, modifier, "probability", value)
        self.draft.link(cause, "conditions", modifier[1])

    def _add_layer(self, row: Row, cause: Key, name: str, pfd: float | None, credited: bool) -> None:
        name = self._intake.one_spelling(row, "layer", name)
        namesakes = self._layers.setdefault(name_key(name), {})
        if credited and (name_key(name), pfd is None) in self._claims:
            words = f'"{name}" has a PFD in one place and none in another, but one name is one layer'
            raise row.refusal("PFD", words, "Give its PFD in each row, or name the two differently.")
        if listed := self._listed.get((cause, name_key(name))):
            if namesakes.get((pfd, credited)) != listed:
                words = f'"{name}" is listed twice for this cause, and the two differ'
                raise row.refusal("layer", words, "Keep one, or name the two differently.")
            row.note(
                f'"{name}" is listed twice for one cause, and counts once. If they are two, name them differently.'
            )
            return
        if (pfd, credited) not in namesakes:
            if namesakes:
                row.note(f'"{name}" has another PFD or credit elsewhere, so this is taken as a layer of its own.')
            layer = self._new(row, Layer, name, credited=credited)
            self._state(row, layer, "pfd", pfd)
            self._note_layer(name, pfd, credited, layer[1])
        if pfd is None and credited:
            row.note(f'"{name}" has no PFD, and earns no credit.')
        self._listed[cause, name_key(name)] = namesakes[pfd, credited]
        self.draft.link(cause, "layers", namesakes[pfd, credited])


def _pfd(row: Row, slot: Slot) -> float | None:
    pfd, factor = (row.number(slot.values[field]) if field in slot.values else None for field in ("PFD", "RRF"))
    if factor is None:
        return pfd
    if pfd is None:
        if factor < 1:
            raise row.refusal(
                slot.values["RRF"], f"{format_given(factor)} is below 1", "Give 1/PFD, such as 100 for 0.01."
            )
        return 1 / factor
    if not math.isclose(pfd * factor, 1, rel_tol=_ROUNDING):
        row.note("the PFD and the RRF disagree. The PFD is used.")
    return pfd


def _layers_in(row: Row, slot: Slot) -> Iterator[tuple[str, float | None]]:
    """The name and the PFD of each layer that these columns give in this row."""
    if slot.name is None:
        if (pfd := _pfd(row, slot)) == 0:
            cure = "Leave it blank if there is no such layer."
            raise row.refusal(slot.values["PFD"], "a PFD of 0 would be a layer that never fails", cure)
        if pfd not in (None, 1):
            yield slot.title or row.sheet.table.columns[min(slot.values.values())], pfd
        return
    name = row.text(slot.name)
    listed = items(row.text(slot.values["PFD"])) if "PFD" in slot.values else ()
    if len(listed) > 1:
        if len(items(name)) != len(listed):
            raise row.refusal(slot.name, f"it does not list {len(listed)} layers for its PFDs", "Give each a row.")
        for one, text in zip(items(name), listed, strict=True):
            yield one, None if says_nothing(text) else parse_number(text, row.where(slot.values["PFD"]))
    elif says_nothing(name):
        if _pfd(row, slot) not in (None, 0, 1) and ("PFD" not in slot.values or row.text(slot.values["PFD"])):
            raise row.refusal(slot.name, "it names no layer, yet there is a PFD", "Name the layer, or clear the PFD.")
        if name or any(map(row.text, slot.values.values())):
            row.note("no layer is named, so none counts.")
    elif (pfd := _pfd(row, slot)) is not None or not any(map(_PFD_IN_NAME.fullmatch, items(name))):
        yield name, pfd
    else:
        row.note("the PFD is read from the layer's name.")
        for one in items(name):
            found = _PFD_IN_NAME.fullmatch(one)
            yield (found[1], parse_number(found[2])) if found else (one, None)


def _is_credited(row: Row, slot: Slot, name: str, pfd: float | None) -> bool:
    for column in slot.marks:
        text = row.text(column)
        if says_nothing(text):
            if pfd is None or not sampled(row.sheet.table, column):
                continue
        elif (truth := verdict_of(text)) is None:
            raise row.refusal(column, f'"{text}" is neither yes nor no', "Write yes if the layer earns credit.")
        elif truth:
            continue
        row.note(f'"{name}" earns no credit, as "{row.sheet.table.columns[column]}" does not say yes.')
        return False
    return True


def _lopa(study: Study, intake: Intake) -> Study:
    scenarios = _Scenarios(study, intake)
    for sheet in intake.sheets:
        scenarios.read(sheet)
    return study if intake.problems else scenarios.draft.study


LOPA = TableKind(
    "LOPA scenarios",
    FIELDS,
    (("scenario", "layer", "PFD"), ("cause",), ("frequency",)),
    _lopa,
    """Scenario,Tolerable (per year),Cause,Frequency (per year),Enabling condition,IPL 1,PFD 1,IPL 2,PFD 2
Drum rupture (illustrative numbers),1e-5,Outlet valve shuts,0.1,,High pressure alarm,0.1,Relief valve,0.01
Drum rupture (illustrative numbers),1e-5,Cooling lost,0.2,0.5,Relief valve,0.01,,""",
    lopa_questions,
    evident_credits,
    spans_sheets=True,
    added_up_by=("scenario", "cause", "layer"),
)

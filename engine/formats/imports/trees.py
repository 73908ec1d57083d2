"""A fault tree from a table of its events and gates."""

import re
from typing import Any

from ...edits.elements import fresh_id, ids_in, put
from ...study.fault_trees import Event, FaultTree, Gate
from ...study.laws import LAWS
from ...study.parameters import Parameter
from ...study.records import Element
from ...study.schema import Study
from ..tables.reader import plain_name
from .base import Sheet, TableKind

_GATES = {name: name for name in ("and", "or", "not", "xor", "inhibit")} | {
    "noisyor": "noisy_or",
    "noisyand": "noisy_and",
}
_VOTE = re.compile(r"(\d{1,6})(?:of|outof|/)(\d{1,6}|n)|(?:atleast|vote)\(?(\d{1,6})\)?")
_SYMBOLS = {"": "basic", "basic": "basic", "be": "basic", "undeveloped": "undeveloped", "conditioning": "conditioning"}
_NUMBERS = {"value": "probability", "low": "low", "high": "high"}
_LAWS = {name: name for name in LAWS} | {"house": "switch"}


def _apply(study: Study, sheet: Sheet) -> Study:
    ids = {sheet.text(row, "id") for row in sheet.rows} | ids_in(study, "node")
    spelled = {name.casefold(): name for name in sorted(ids)} | {name: name for name in ids}
    elements, taken = list[Element](), ids_in(study, "parameter")
    for row in sheet.rows:
        kind = re.sub("(gate|event)$", "", plain_name(sheet.text(row, "type")))
        unit = LAWS[_LAWS.get(kind, "probability")]().main_ref.unit
        numbers = {field: sheet.number(row, column, unit) for field, column in _NUMBERS.items()}
        with sheet.checking(row):
            node_id = sheet.required(row, "id")
            if ("node", node_id) in sheet.origins or ("node", node_id) in study.index.elements:
                raise sheet.refusal(row, "id", f'"{node_id}" is already in use', "Give each event and gate its own id.")
            sheet.origins["node", node_id] = row
            if kind in _SYMBOLS or kind in _LAWS:
                elements += _event(sheet, row, kind, numbers, taken)
            else:
                elements.append(_gate(sheet, row, kind, _inputs(sheet, row, spelled)))
    if sheet.problems:
        return study
    used = {child for gate in elements if isinstance(gate, Gate) for child in gate.children}
    tops = [node for node in elements if node.space == "node" and node.id not in used]
    if loose := [node.title for node in tops if isinstance(node, Event)]:
        sheet.notes.append(f"{sheet.table.place}: no gate uses {', '.join(loose[:10])}.")
    models = ids_in(study, "model")
    trees = [
        FaultTree(id=fresh_id(g.id, models) if g.id in models else g.id, name=g.name, top=g.id)
        for g in tops
        if isinstance(g, Gate)
    ]
    return put(study, *elements, *trees)


def _inputs(sheet: Sheet, row: int, spelled: dict[str, str]) -> list[str]:
    """Separated by semicolons, commas, bars or line breaks; or by spaces, where that is no id."""

    def known(name: str) -> str | None:
        return spelled.get(name) or spelled.get(name.casefold())

    text, found = sheet.text(row, "inputs"), []
    for part in [text] if known(text) else filter(None, map(str.strip, re.split(r"[;,|\n]", text))):
        for name in [part] if known(part) or not any(map(known, part.split())) else part.split():
            if not known(name):
                sheet.problems += sheet.refusal(
                    row, "inputs", f'"{name}" is not an id in the table', "Correct it, or add its row."
                ).problems
            found.append(known(name) or name)
    return found


def _gate(sheet: Sheet, row: int, kind: str, inputs: list[str]) -> Gate:
    fields: dict[str, Any] = {"id": sheet.text(row, "id"), "name": sheet.text(row, "label"), "inputs": inputs}
    if vote := _VOTE.fullmatch(kind):
        if vote[2] not in (None, "n", str(len(inputs))):
            raise sheet.refusal(
                row, "type", f"it is of {vote[2]} inputs, but has {len(inputs)}", "Correct one of the two."
            )
        fields |= {"kind": "at_least", "k": int(vote[1] or vote[3])}
    elif re.fullmatch(r"\d+oo\d+", kind):
        cure = 'Write how many inputs must fail, as "2 of 3". A 1oo2 system fails on 2 of 2.'
        raise sheet.refusal(row, "type", f'"{kind}" usually counts the channels that must work', cure)
    elif kind not in _GATES:
        cure = "Use and, or, not, xor, inhibit, 2 of 3, basic, undeveloped, house, frequency or rate."
        raise sheet.refusal(row, "type", f'"{sheet.text(row, "type")}" is not a known type', cure)
    elif kind == "inhibit" and inputs[1:]:
        fields |= {"kind": kind, "inputs": inputs[:-1], "condition": inputs[-1]}
    else:
        fields["kind"] = _GATES[kind]
    if sheet.text(row, "probability"):
        raise sheet.refusal(row, "probability", "a gate's value is computed", "Leave it empty.")
    return Gate.made(fields)


def _event(sheet: Sheet, row: int, kind: str, numbers: dict[str, float | None], taken: set[str]) -> list[Element]:
    if sheet.text(row, "inputs"):
        raise sheet.refusal(row, "type", "it has inputs, but is not a gate", "Give its type, such as and or or.")
    event_id, name, law = sheet.text(row, "id"), sheet.text(row, "label"), LAWS[_LAWS.get(kind, "probability")]()
    ref = law.main_ref
    if numbers["value"] is not None and (fault := ref.domain.fault(numbers["value"])):
        cure = ref.domain.cure.replace("its kind", "its type")
        raise sheet.refusal(row, "probability", f'"{name or event_id}": {ref.label} {numbers["value"]:g} {fault}', cure)
    parameter_id = fresh_id(event_id, taken) if event_id in taken else event_id
    taken.add(parameter_id)
    sheet.origins["parameter", parameter_id] = row
    about = {"id": parameter_id, "name": name, "unit": ref.unit, "source": sheet.text(row, "source")}
    event = {
        "id": event_id,
        "name": name,
        "symbol": _SYMBOLS.get(kind, "basic"),
        "law": law.changed(**{law.main_field: parameter_id}),
    }
    return [Event.made(event), Parameter.made(about | numbers)]


TREES = TableKind(
    "Events and gates",
    {
        "id": ("event", "node", "tag", "name"),
        "type": ("kind", "gate", "gate type"),
        "inputs": ("children", "input"),
        "probability": ("value", "prob", "p"),
        "label": ("name", "description", "title"),
        "low": (),
        "high": (),
        "source": (),
    },
    ("id", "type", "inputs", "probability"),
    _apply,
)

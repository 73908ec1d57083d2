"""A fault tree from a table of its events and gates."""

import re
from collections import defaultdict
from typing import Any

from ...digits import format_given
from ...edits.draft import StudyDraft
from ...edits.ids import fresh_id, ids_in
from ...study.errors import BowknotError
from ...study.fault_trees import Event, FaultTree, Gate
from ...study.laws import LAWS
from ...study.parameters import Parameter
from ...study.records import Element
from ...study.schema import Study
from ..tables.contents import holds_numbers, says_nothing
from ..tables.reader import plain_name
from .intake import Intake, Row, name_key
from .kind import Field, TableKind
from .tree_links import Ids, evident_links, tree_questions
from .units import unit_factor

_GATES = {name: name for name in ("and", "or", "not", "xor", "inhibit")} | {
    "noisyor": "noisy_or",
    "noisyand": "noisy_and",
}
_VOTE = re.compile(r"(\d{1,6})(?:of|outof|/)(\d{1,6}|n)|(?:atleast|vote)\(?(\d{1,6})\)?")
_VOTE_WITHOUT_K = ("atleast", "vote", "voting", "kofn", "k/n")
_SYMBOLS = {"": "basic", "basic": "basic", "be": "basic", "undeveloped": "undeveloped", "conditioning": "conditioning"}
_NUMBERS = {"value": "probability", "low": "low", "high": "high"}
_LAWS = {name: name for name in LAWS} | {"house": "switch"}


def _type(row: Row) -> str:
    return re.sub("(gate|event)$", "", plain_name(row.text("type")))


def _is_event(row: Row) -> bool:
    return _type(row) in _SYMBOLS or _type(row) in _LAWS


def _apply(study: Study, intake: Intake) -> Study:
    ids = Ids([*(row.text("id") for row in intake.rows), *sorted(ids_in(study, "node"))])
    rows, inputs = _rows_and_inputs(study, intake, ids)
    elements, draft = list[Element](), StudyDraft(study)
    for node_id, row in rows.items():
        with row.checking():
            elements += _event(row, inputs[node_id], draft) if _is_event(row) else [_gate(row, inputs[node_id])]
    if intake.problems:
        intake.problems.sort(key=lambda problem: [int(line) for line in re.findall(r", row (\d+)", problem.place)])
        return study
    used = {child for gate in elements if isinstance(gate, Gate) for child in gate.children}
    tops = [node for node in elements if node.space == "node" and node.id not in used]
    if loose := [node.title for node in tops if isinstance(node, Event)]:
        intake.note(f"no gate uses {', '.join(loose[:10])}.", intake.sheets[0].table.place)
    models = ids_in(study, "model")
    trees = [
        FaultTree(id=fresh_id(g.id, models) if g.id in models else g.id, name=g.name, top=g.id)
        for g in tops
        if isinstance(g, Gate)
    ]
    draft.put(*elements, *trees)
    return draft.study


def _rows_and_inputs(study: Study, intake: Intake, ids: Ids) -> tuple[dict[str, Row], dict[str, list[str]]]:
    """By id: the row that defines each event and gate, and the inputs that all rows give it."""
    rows: dict[str, Row] = {}
    inputs: dict[str, list[str]] = defaultdict(list)
    children: list[tuple[Row, str, str]] = []
    spellings: dict[str, str] = {}
    for row in intake.rows:
        with row.checking():
            only_inputs = row.texts("inputs") and not (row.text("type") or row.text("probability"))
            node_id = (only_inputs and row.inherited("id")) or row.required("id")
            first = spellings.setdefault(name_key(node_id), node_id)
            if first in rows and _repeats(row, rows[first]):
                row.note(f'"{node_id}" is listed again, and is taken as the same "{first}".')
                ids.merge(node_id, first)
                node_id = first
            elif node_id in rows or ("node", node_id) in study.index.elements:
                raise row.refusal("id", f'"{node_id}" is already in use', "Give each event and gate its own id.")
            else:
                if first != node_id:
                    row.note(f'"{node_id}" and "{first}" each have a row, and are taken as two. Rename one.')
                rows[node_id] = intake.origins["node", node_id] = row
            inputs[node_id] += ids.named_in(row, "inputs")
            children += [(row, node_id, parent) for parent in ids.named_in(row, "parent")]
    # An inhibit gate takes its last input as the condition.
    children.sort(key=lambda link: _type(rows[link[1]]) == "conditioning")
    links = {(gate, child) for gate, own in inputs.items() for child in own}
    for row, child, parent in children:
        if parent in rows and (parent, child) not in links:
            links.add((parent, child))
            inputs[parent].append(child)
        elif ("node", parent) in study.index.elements:
            cause = f'"{parent}" is in the study already'
            intake.problems += row.refusal("parent", cause, "Give the table a top gate of its own.").problems
    return rows, defaultdict(list, {name: list(map(ids.merged, own)) for name, own in inputs.items()})


def _repeats(row: Row, first: Row) -> bool:
    """Whether a row only gives a further parent, or a further input, to what an earlier one defined."""
    if row.sheet is not first.sheet or _type(row) not in ("", _type(first)):
        return False
    if row.text("probability") and row.number("probability", None) != first.number("probability", None):
        return False
    one_input_a_row = row.text("id") in ("", first.text("id")) and len(re.split("[;,|]", row.text("inputs"))) == 1
    return bool(row.texts("parent") or (row.texts("inputs") and (one_input_a_row or not row.text("type"))))


def _gate(row: Row, inputs: list[str]) -> Gate:
    fields: dict[str, Any] = {"id": row.text("id"), "name": row.text("label"), "inputs": inputs}
    kind = _type(row)
    if kind in _VOTE_WITHOUT_K and row.text("k"):
        kind = f"atleast{row.text('k')}"
    elif row.texts("k") and kind == "or" and row.text("k") not in ("0", "1"):
        row.note(f"the k of {row.text('k')} is not used, as this is an OR gate.")
    if vote := _VOTE.fullmatch(kind):
        if vote[2] not in (None, "n", str(len(inputs))):
            raise row.refusal("type", f"it is of {vote[2]} inputs, but has {len(inputs)}", "Correct one of the two.")
        fields |= {"kind": "at_least", "k": int(vote[1] or vote[3])}
    elif re.fullmatch(r"\d+oo\d+", kind):
        cure = 'Write how many inputs must fail, as "2 of 3". A 1oo2 system fails on 2 of 2.'
        raise row.refusal("type", f'"{kind}" usually counts the channels that must work', cure)
    elif kind not in _GATES:
        cure = "Use and, or, not, xor, inhibit, 2 of 3, basic, undeveloped, house, frequency or rate."
        raise row.refusal("type", f'"{row.text("type")}" is not a known type', cure)
    elif kind == "inhibit" and inputs[1:]:
        if not row.texts("inputs"):
            row.note(f'"{inputs[-1]}" is taken as the condition of this inhibit gate.')
        fields |= {"kind": kind, "inputs": inputs[:-1], "condition": inputs[-1]}
    else:
        fields["kind"] = _GATES[kind]
    if not says_nothing(row.text("probability")):
        raise row.refusal("probability", "a gate's value is computed", "Leave it empty.")
    return Gate.made(fields)


def _unit_of_row(row: Row, wanted: str) -> str:
    """From the column of units, if it can be converted."""
    if not row.texts("unit") or row.text("unit").lower() == "per demand":
        return ""
    try:
        unit_factor(row.text("unit"), wanted, "")
    except BowknotError:
        row.note(f'the unit "{row.text("unit")}" does not fit the type, so the number is taken as {wanted}.')
        return ""
    return row.text("unit")


def _event(row: Row, inputs: list[str], draft: StudyDraft) -> list[Element]:
    if inputs:
        raise row.refusal("type", "it has inputs, but is not a gate", "Give its type, such as and or or.")
    event_id, name, law = row.text("id"), row.text("label"), LAWS[_LAWS.get(_type(row), "probability")]()
    ref = law.main_ref
    given = _unit_of_row(row, ref.unit)
    numbers = {field: row.number(column, ref.unit, given) for field, column in _NUMBERS.items()}
    if numbers["value"] is not None and (fault := ref.domain.fault(numbers["value"])):
        cure = ref.domain.cure.replace("its kind", "its type")
        raise row.refusal(
            "probability", f'"{name or event_id}": {ref.label} {format_given(numbers["value"])} {fault}', cure
        )
    parameter_id = draft.own_id("parameter", event_id)
    row.sheet.intake.origins["parameter", parameter_id] = row
    about = {"id": parameter_id, "name": name, "unit": ref.unit, "source": row.text("source")}
    event = {
        "id": event_id,
        "name": name,
        "symbol": _SYMBOLS.get(_type(row), "basic"),
        "law": law.changed(**{law.main_field: parameter_id}),
    }
    return [Event.made(event), Parameter.made(about | numbers)]


_LINKS = "parent input child"
TREES = TableKind(
    "Events and gates",
    {
        "id": Field("event, node, tag, name, identifier, code, event id, gate id, event name", unless=_LINKS),
        "type": Field("kind, gate, gate type, logic, operator", unless="parent"),
        "inputs": Field("children, child, input ids, child ids, input events, input gates, operands", repeats=True),
        "parent": Field("parent id, parent gate, parent event, parent node, feeds, feeds into, input to", repeats=True),
        "probability": Field("value, p, unavailability, Q, PFD", holds_numbers, unless="low high min max"),
        "label": Field("name, description, title, event description, event name", unless=_LINKS),
        "k": Field("vote, threshold, at least, votes needed", holds_numbers),
        "low": Field("lower bound, low probability, low estimate", holds_numbers),
        "high": Field("upper bound, high probability, high estimate", holds_numbers),
        "unit": Field(),
        "source": Field("reference"),
    },
    (("id",), ("type",), ("inputs", "parent"), ("probability",)),
    _apply,
    """Id,Type,Inputs,Probability,Label
no_cooling,or,power; valve,,No cooling (illustrative numbers)
power,and,grid; generator,,Power is lost
grid,basic,,0.02,The grid fails
generator,basic,,0.05,The generator does not start
valve,basic,,0.0005,The valve is shut""",
    tree_questions,
    evident_links,
    spans_sheets=True,
)

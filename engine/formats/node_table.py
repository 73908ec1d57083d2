"""A model's events and gates as rows of text, and a fault tree from an indented outline."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ..edits.elements import fresh_id, ids_in, new_parameter, put
from ..study.errors import BowknotError, Problem
from ..study.fault_trees import NOISY, Event, FaultTree, Gate
from ..study.laws import LAWS
from ..study.records import Element, Model
from ..study.schema import Study
from .numbers import editable_number, parse_number

Row = Mapping[str, str]
COLUMNS = ("Id", "Name", "Type", "Inputs", "Value", "Low", "High")
_NUMBERS = {"Value": "value", "Low": "low", "High": "high"}
_GATES = ("and", "or", "not", "xor", "inhibit", "noisy_or", "noisy_and")
_VOTE = re.compile(r"(\d{1,6}) of (n|\d{1,6})")
TYPES = f"{', '.join(_GATES)}, 2 of n; {', '.join(LAWS)}"


def node_rows(study: Study, model: Model) -> list[Row]:
    """From the top down. An event's value is the first number of its law; an inhibit gate's condition comes last."""
    rows: list[Row] = []
    for key in reversed(study.index.below(study.index.needs[model.key], "node")):
        node = study.node(key[1])
        row = dict.fromkeys(COLUMNS, "") | {"Id": node.id, "Name": node.name}
        if isinstance(node, Gate):
            kind = f"{node.k or 2} of n" if node.kind == "at_least" else node.kind
            row |= {"Type": kind, "Inputs": ", ".join(node.children)}
        else:
            row["Type"] = node.law.kind
            if held := getattr(node.law, node.law.main_field):
                row |= {name: editable_number(getattr(study.parameter(held), f)) for name, f in _NUMBERS.items()}
        rows.append(row)
    return rows


def with_rows(study: Study, before: Sequence[Row], after: Sequence[Row]) -> Study:
    """Apply an edited table all at once, or report every row that is wrong."""
    old = {row["Id"]: row for row in before}
    elements: dict[tuple[str, str], Element] = {}
    problems: list[Problem] = []
    kept: set[str] = set()
    taken = ids_in(study, "parameter")
    for number, typed in enumerate(after, start=1):
        row = {column: typed.get(column, "").strip() for column in COLUMNS}
        try:
            if not any(row.values()):
                continue
            if (
                not row["Id"]
                or row["Id"] in kept
                or (row["Id"] not in old and ("node", row["Id"]) in study.index.elements)
            ):
                raise BowknotError("Id", f'"{row["Id"]}" is empty or already in use', "Give each row its own.")
            kept.add(row["Id"])
            for element in _elements(study, row, taken) if row != old.get(row["Id"]) else ():
                if elements.setdefault(element.key, element) != element:
                    raise BowknotError("Value", "an earlier row shares this number and differs", "Make them agree.")
        except BowknotError as error:
            problems += error.within(f"Row {number}").problems
    if problems:
        raise BowknotError.of(problems)
    removed = set(old) - kept
    for node in map(study.node, sorted(removed) if kept - set(old) else ()):
        if _holds_more_than_a_row(study, node):
            raise node.error(
                "replacing its row would lose what the table does not show, such as its source or distribution",
                "To change its id, click it in the diagram. To delete it, do that in an Apply of its own.",
            )
    for typed in after:
        if lost := removed.intersection(_inputs(typed)):
            raise BowknotError(
                f'"{typed["Id"]}"', f'its input "{min(lost)}" has no row any more', "Remove it there too."
            )
    return put(study, *elements.values(), removing=[("node", node_id) for node_id in removed])


def _holds_more_than_a_row(study: Study, node: Event | Gate) -> bool:
    parameters = [study.parameter(name) for space, name in study.index.needs[node.key] if space == "parameter"]
    users = (user for element in (node, *parameters) for user in study.index.used_by(element.key))
    hidden = (p.source or p.distribution or p.fuzzy or p.evidence or p.derived for p in parameters)
    return bool(node.notes or parameters[1:]) or any(hidden) or any(user.space != "node" for user in users)


def _inputs(row: Row) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, re.split("[,;]", row.get("Inputs", "")))))


def _elements(study: Study, row: Row, taken: set[str]) -> list[Element]:
    kind, inputs = " ".join(row["Type"].lower().split()), _inputs(row)
    existing = study.index.elements.get(("node", row["Id"]))
    common: dict[str, Any] = {"id": row["Id"], "name": row["Name"], "notes": existing.notes if existing else ""}
    numbers = {field: parse_number(row[name], name) if row[name] else None for name, field in _NUMBERS.items()}
    vote = _VOTE.fullmatch(kind)
    if vote or kind in _GATES:
        if any(row[name] for name in _NUMBERS):
            raise BowknotError("Value", "a gate's value is computed", "Leave it empty.")
        if vote and vote[2] not in ("n", str(len(inputs))):
            raise BowknotError("Type", f'"{kind}" does not match its {len(inputs)} inputs', "Correct one of the two.")
        condition = inputs[-1] if kind == "inhibit" and len(inputs) > 1 else None
        gate = Gate(**common, inputs=inputs[:-1] if condition else inputs, condition=condition)
        if isinstance(existing, Gate):
            gate = gate.changed(links=existing.links if kind in NOISY else (), leak=existing.leak)
        return [gate.changed(kind="at_least", k=int(vote[1])) if vote else gate.changed(kind=kind)]
    if kind not in LAWS:
        raise BowknotError("Type", f'"{row["Type"]}" is not known', f"Use one of: {TYPES}.")
    if inputs:
        raise BowknotError("Inputs", "an event has none", "Clear them, or make it a gate.")
    event = existing.changed(**common) if isinstance(existing, Event) else Event(**common)
    law = event.law if event.law.kind == kind else LAWS[kind]()
    if held := getattr(law, law.main_field):
        parameter = study.parameter(held)
    else:
        ref = law.main_ref
        parameter = new_parameter(study, event.title, None, ref).changed(id=fresh_id(event.id, taken))
        taken.add(parameter.id)
    return [event.changed(law=law.changed(**{law.main_field: parameter.id})), parameter.changed(**numbers)]


def with_outline(study: Study, outline: str) -> Study:
    """Add the fault tree in lines of `Name = AND` and `Name = 0.01`, each indented under its gate.

    A name that comes again is the same event or gate.
    """
    taken = ids_in(study, "node") | ids_in(study, "parameter")
    rows: dict[str, dict[str, str]] = {}
    trail: list[tuple[int, dict[str, str]]] = []
    for number, line in enumerate(outline.expandtabs(4).splitlines(), start=1):
        words = line.strip().lstrip("-*• ")
        name, _, given = map(str.strip, words.rpartition("=") if "=" in words else (words, "", ""))
        if not words:
            continue
        place, indent = f"Outline, line {number}", len(line) - len(line.lstrip())
        while trail and trail[-1][0] >= indent:
            trail.pop()
        if rows and not trail:
            raise BowknotError(place, f'"{name}" is a second top event', "Indent it under its gate.")
        row = rows.setdefault(name, {"Id": fresh_id(name, taken, "event"), "Name": name, "Type": "probability"})
        taken.add(row["Id"])
        if given and row.setdefault("given", given) != given:
            raise BowknotError(place, f'"{name}" was given as {row["given"]} before', "Give it once.")
        if given.lower() in _GATES or _VOTE.fullmatch(given.lower()):
            row["Type"] = given
        elif given:
            row["Value"] = editable_number(parse_number(given, place))
        if trail:
            parent = trail[-1][1]
            if parent["Type"] == "probability":
                raise BowknotError(
                    place, f'it is under "{parent["Name"]}", which is no gate', 'End that line in "= OR" or "= AND".'
                )
            parent["Inputs"] = f"{parent.get('Inputs', '')},{row['Id']}"
        trail.append((indent, row))
    if not rows:
        raise BowknotError("Outline", "it is empty", "Write the top event on the first line.")
    top = next(iter(rows.values()))
    model = FaultTree(id=fresh_id(top["Name"], ids_in(study, "model"), "tree"), name=top["Name"], top=top["Id"])
    return put(with_rows(study, [], list(rows.values())), model)

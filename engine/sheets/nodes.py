"""A tree's events and gates as a sheet."""

import re
from bisect import bisect_left, bisect_right
from dataclasses import replace
from functools import cached_property
from typing import Any

from ..edits import retyping
from ..edits import trees as tree_edits
from ..edits.draft import StudyDraft
from ..formats.cells import items
from ..formats.law_text import names_a_law, read_law
from ..formats.quantities import is_rate, without_growth
from ..study.errors import BowknotError
from ..study.fault_trees import Event, Gate
from ..study.laws import LAWS, Frequency, Probability
from ..study.parameters import Parameter
from ..study.records import Model
from .base import Cells, Column, Sheet, required
from .choices import chosen
from .draft import Draft
from .parameters import NUMBER_COLUMNS, number_cells, with_number_cells

_GATES = ("and", "or", "not", "xor", "inhibit", "noisy or", "noisy and")
TYPES = (*_GATES, "2 of n", *LAWS)
_VOTE = re.compile(r"(\d{1,6}) of (n|\d{1,6})")


def type_words(gate: Gate) -> str:
    return f"{gate.k or 2} of n" if gate.kind == "at_least" else gate.kind.replace("_", " ")


def set_type(draft: StudyDraft, node_id: str, text: str) -> None:
    """An event becomes a gate by being developed, and a gate an event only while it has no inputs."""
    draft.settle()
    node, vote = node_of(draft, node_id), _VOTE.fullmatch(" ".join(text.lower().split()))
    kind = "at least" if vote else chosen(text.replace("_", " "), TYPES)
    if kind in LAWS:
        if isinstance(node, Gate):
            if node.children:
                raise node.error("it has inputs, so it cannot become an event", "Move or delete them first.")
            draft.put(node := retyping.as_event(node))
            draft.settle()
        if node.law.kind != kind:
            retyping.change_law(draft, node, LAWS[kind])
    else:
        if isinstance(node, Event):
            retyping.develop(draft, node)
        gate_kind: Any = "at_least" if kind == "2 of n" else kind.replace(" ", "_")
        draft.put(retyping.of_kind(draft.find(Gate, node_id), gate_kind, int(vote[1]) if vote else 2))
    draft.settle()


def with_value_cells(draft: Draft, node_id: str, cells: Cells) -> None:
    """An event's main number and its range. A rate typed over a probability makes it a frequency."""
    node = node_of(draft, node_id)
    if not isinstance(node, Event):
        if any(text.strip() for text in cells.values()):
            raise BowknotError("", "a gate's value is computed", "Leave it empty.")
        return
    if names_a_law(cells.get("value", "")):
        _with_law(draft, node, cells["value"])
        node, cells = draft.find(Event, node_id), {key: text for key, text in cells.items() if key != "value"}
    elif isinstance(node.law, Probability) and is_rate(without_growth(cells.get("value", ""))[0]):
        set_type(draft, node_id, "frequency")
        node = draft.find(Event, node_id)
        draft.told.append(f'"{node.title}" is now a frequency.')
    law, ref = node.law, node.law.main_ref
    if held := getattr(law, law.main_field):
        parameter = draft.find(Parameter, held)
    else:
        parameter = Parameter(id=draft.fresh_id("parameter", node.id), name=node.title, unit=ref.unit)
        draft.put(node.changed(law=law.changed(**{law.main_field: parameter.id})))
    draft.put(with_number_cells(draft, parameter, ref.unit, cells))


def _with_law(draft: Draft, event: Event, text: str) -> None:
    kind, numbers, understood = read_law(text, draft.settings.economics.currency)
    set_type(draft, event.id, kind().kind)
    event = draft.find(Event, event.id)
    draft.put(event.changed(law=draft.law_with(event, event.law, numbers)))
    draft.told += understood


def node_of(draft: StudyDraft, node_id: str) -> Event | Gate:
    found = draft.element(("node", node_id))
    if not isinstance(found, Event | Gate):
        raise BowknotError("", "its event or gate is gone", "Undo brings it back.")
    return found


class Nodes(Sheet):
    name, title, named_by = "nodes", "Events and gates", "name"
    space = "node"
    sorts = False

    def columns(self) -> list[Column]:
        gates = [cells["name"] for row, cells in self.rows.items() if isinstance(self.study.node(row), Gate)]
        return [
            Column("name", "Name", 240),
            replace(NUMBER_COLUMNS[0], title="Value", width=90, hint="The first number of the event's law."),
            *NUMBER_COLUMNS[1:],
            Column("type", "Type", 100, choices=TYPES, hint="Left empty, a new row is an event."),
            Column(
                "under",
                "Under",
                220,
                "lines",
                gates,
                "The gates that it is an input of. Left empty, a new row goes beside the one above.",
            ),
            Column("id", "Id", 130, readonly=True),
        ]

    def list_rows(self) -> dict[str, Cells]:
        """Each gate before its inputs, from the top down."""
        study, parents = self.study, dict[str, list[str]]()
        tops = [name for space, name in study.index.needs[study.find(Model, self.scope[0]).key] if space == "node"]
        waiting = [(top, "") for top in reversed(tops)]
        while waiting:
            name, parent = waiting.pop()
            node = study.node(name)
            if name not in parents and isinstance(node, Gate):
                waiting += [(child, node.title) for child in reversed(node.children)]
            parents.setdefault(name, []).extend([parent] if parent else [])
        return {name: self._cells(study.node(name)) | {"under": "\n".join(above)} for name, above in parents.items()}

    def plans_for(self, row: str) -> str:
        return self._plans.words_for("node", row)

    def _cells(self, node: Event | Gate) -> dict[str, str]:
        cells = {"name": node.title, "id": node.id}
        if isinstance(node, Gate):
            return cells | {"type": type_words(node)}
        held = getattr(node.law, node.law.main_field)
        numbers = number_cells(self.study, self.study.parameter(held), node.law.main_ref.unit) if held else {}
        return {**cells, "type": node.law.kind, **numbers}

    def set(self, draft: Draft, row: str, cells: Cells) -> str:
        if "name" in cells and cells["name"].strip() != node_of(draft, row).title:
            self._refuse_namesake(draft, cells["name"], row)
            draft.put(node_of(draft, row).changed(name=required(cells, "name", "a name")))
        if cells.get("type", "").strip() and cells["type"] != self.rows.get(row, {}).get("type"):
            set_type(draft, row, cells["type"])
        if numbers := {column.key: cells[column.key] for column in NUMBER_COLUMNS if column.key in cells}:
            with_value_cells(draft, row, numbers)
        if "under" in cells and cells["under"] != self.rows.get(row, {}).get("under"):
            self._put_under(draft, row, [self._gate_named(draft, name) for name in items(cells["under"])])
        return row

    def _refuse_namesake(self, draft: Draft, name: str, row: str = "") -> None:
        if any(one != row for one in draft.nodes_named(name)):
            raise BowknotError(
                "",
                f'"{name.strip()}" exists already',
                'To use that one here too, add this gate to its "Under". Otherwise name this one differently.',
            )

    def _gate_named(self, draft: Draft, name: str) -> str:
        found = [one for one in draft.nodes_named(name) or [name] if isinstance(draft.outline(("node", one)), Gate)]
        own = [one for one in found if one in self.rows] or found
        if len(own) != 1:
            cause = f'several gates are named "{name}"' if own else f'there is no gate "{name}"'
            raise BowknotError("", cause, "Give its id instead." if own else "Give that row a Type such as OR first.")
        return own[0]

    def _parents(self, draft: Draft, row: str) -> list[str]:
        gates = (owner for owner in draft.owners(("node", row)) if isinstance(owner, Gate))
        return [gate.id for gate in gates if gate.id in self.rows or gate.key not in self.study.index.elements]

    def _put_under(self, draft: Draft, row: str, gates: list[str], before: str | None = None) -> None:
        parents, wanted = dict.fromkeys(self._parents(draft, row)), dict.fromkeys(gates)
        if parents and not gates:
            raise BowknotError("", "it would be under no gate", "Name one, or delete the row.")
        for parent in parents:
            if parent not in wanted:
                tree_edits.remove_input(draft, parent, row)
        owners = {owner.key for owner in draft.owners(("node", row))}
        for gate in wanted:
            if ("node", gate) not in owners:
                tree_edits.add_input(draft, gate, row, before)

    def add(self, draft: Draft, cells: Cells, before: str | None) -> str:
        name = required(cells, "name", "a name")
        self._refuse_namesake(draft, name)
        gates = [self._gate_named(draft, gate) for gate in items(cells.get("under", ""))] or [
            self._likely_gate(draft, before)
        ]
        node = draft.new(Event, name, law=Frequency() if is_rate(cells.get("value", "")) else Probability())
        draft.put(node)
        self._put_under(draft, node.id, gates, before)
        rest = {key: text for key, text in cells.items() if key not in ("name", "under") and text.strip()}
        is_as_made = rest.get("type") == node.law.kind
        return self.set(draft, node.id, {key: text for key, text in rest.items() if key != "type" or not is_as_made})

    @cached_property
    def _order(self) -> list[str]:
        return list(self.rows)

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {row: position for position, row in enumerate(self.rows)}

    def _likely_gate(self, draft: Draft, before: str | None) -> str:
        """The row above if that is a gate, and otherwise the gate that it is under."""
        above = max(self._positions.get(before or "", len(self._order)) - 1, 0)
        for row in self._order[above : above + 1]:
            if isinstance(draft.outline(("node", row)), Gate):
                return row
            if parents := self._parents(draft, row):
                return parents[0]
        raise BowknotError("", "it is under no gate", 'Name one under "Under".')

    def delete(self, draft: Draft, row: str) -> None:
        parents = self._parents(draft, row)
        if not parents:
            raise BowknotError("", "the model starts from this row", "Delete the model or its barrier instead.")
        for parent in parents:
            tree_edits.remove_input(draft, parent, row)

    def move(self, draft: Draft, row: str, before: str | None) -> None:
        """Among its gate's inputs. `before` may be a row inside another's branch."""
        gate = ("node", next(iter(self._parents(draft, row)), ""))
        if not gate[1] or row not in (members := draft.members(gate, "inputs")):
            draft.told.append("Only a gate's inputs can be moved.")
            return

        def position(name: str | None) -> int:
            return self._positions.get(name or "", len(self._positions))

        inputs = draft.kept(("inputs as shown", gate, len(members)), lambda: sorted(members, key=position))
        target = position(before)
        if target < position(row):
            ahead = max(bisect_right(inputs, target, key=position) - 1, 0)
        else:
            ahead = max(bisect_left(inputs, position(row), key=position) + 2, bisect_left(inputs, target, key=position))
        if inputs[ahead : ahead + 1] != [row]:
            draft.link(gate, "inputs", row, inputs[ahead] if ahead < len(inputs) else None)
        if inputs[ahead : ahead + 1] == [row] or (ahead >= len(inputs) and inputs[-1] == row):
            draft.told.append("A row moves among its gate's inputs. To give it another gate, type that under Under.")

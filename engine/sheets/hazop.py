"""The HAZOP worksheet as a sheet."""

import re
from collections.abc import Sequence
from datetime import date
from typing import ClassVar, get_args

from ..edits import hazop as hazop_edits
from ..formats.cells import items
from ..formats.dates import read_date
from ..study.criteria import ORDINARY_MATRIX, Band
from ..study.errors import BowknotError
from ..study.grids import origins
from ..study.hazop import DEVIATIONS, GUIDE_WORDS, Action, HazopNode, HazopRow, deviation
from ..suggest.words import same_words
from .base import Cells, Column, Sheet, required
from .choices import chosen
from .draft import Draft

STATUSES: tuple[str, ...] = get_args(Action.model_fields["status"].annotation)
_RANKS = {"frequency": "frequencies", "severity": "severities"}
_FOR_EACH_ACTION = "A line for each action, or one for all."


def _spelled(text: str, known: Sequence[str]) -> str:
    return next((word for word in known if same_words(word, text)), text.strip())


def _rank_words(bands: Sequence[Band]) -> list[str]:
    return [f"{number} {band.name}" if band.name != str(number) else band.name for number, band in enumerate(bands, 1)]


def _rank(text: str, bands: Sequence[Band]) -> str:
    """By its name, the start of that, or its number from the lowest up."""
    names, words = [band.name for band in bands], text.strip()
    if not words or words in names:
        return words
    if number := re.fullmatch(r"[FLSC]?(\d{1,3})(\s.*)?", words, re.IGNORECASE):
        if not 1 <= int(number[1]) <= len(names):
            raise BowknotError("", f"the matrix has no class {number[1]}", f"Use 1 to {len(names)}.")
        return names[int(number[1]) - 1]
    return chosen(words, names)


def action_details(draft: Draft, field: str, text: str) -> str:
    if field == "due" and text:
        due = read_date(text, today=date.today()).isoformat()
        draft.told += [f'"{text}" is {due}.'] if due != text else []
        return due
    return chosen(text or "open", STATUSES) if field == "status" else text


def _with_actions(draft: Draft, actions: tuple[Action, ...], cells: Cells) -> tuple[Action, ...]:
    if "actions" in cells:
        texts = items(cells["actions"])
        sources = origins([one.action for one in actions], texts)
        actions = tuple(
            Action(action=text) if at is None else actions[at].changed(action=text)
            for at, text in zip(sources, texts, strict=True)
        )
    for field in ("owner", "due", "status"):
        if field in cells:
            lines = [line.strip().strip("–") for line in re.split("[;\n]", cells[field].rstrip())]
            if any(lines[len(actions) :]):
                raise BowknotError(
                    "", "there are more of these than actions", "Type the action too, on a line of its own."
                )
            lines = lines * len(actions) if len(lines) == 1 else lines + [""] * len(actions)
            actions = tuple(
                one.changed(**{field: action_details(draft, field, line)})
                for one, line in zip(actions, lines, strict=False)
            )
    return actions


class Worksheet(Sheet):
    name, title = "hazop", "HAZOP"
    space = "hazop_row"
    commands: ClassVar = {"scenario": ("To LOPA", "L"), "bow_tie": ("To bow-tie", "B")}

    def columns(self) -> list[Column]:
        matrix = self.study.matrix or ORDINARY_MATRIX
        by_number = "Type its number, from 1 for the lowest, or the start of its name."
        return [
            Column(
                "node",
                "Node",
                78,
                choices=[node.title for node in self.study.hazop_nodes],
                hint="Left empty, it is that of the row above.",
            ),
            Column("guide_word", "Guide word", 72, choices=GUIDE_WORDS, suggests=True),
            Column("parameter", "Parameter", 102, choices=list(DEVIATIONS), suggests=True),
            Column(
                "name",
                "Deviation",
                92,
                suggests=True,
                hint="Left empty, it is made from the guide word and the parameter.",
            ),
            Column("causes", "Causes", 140, "lines", suggests=True),
            Column("consequence", "Consequence", 120, suggests=True),
            Column("safeguards", "Safeguards", 130, "lines", suggests=True),
            Column(
                "frequency",
                "Frequency",
                86,
                also=("Likelihood",),
                choices=_rank_words(matrix.frequencies),
                hint=by_number,
            ),
            Column("severity", "Severity", 86, choices=_rank_words(matrix.severities), hint=by_number),
            Column("risk", "Risk", 70, choices=[category.name for category in matrix.categories], readonly=True),
            Column("actions", "Actions", 140, "lines", suggests=True, also=("Recommendation",)),
            Column(
                "owner", "Owner", 90, "lines", also=("Responsible", "Action by"), suggests=True, hint=_FOR_EACH_ACTION
            ),
            Column(
                "due",
                "Due",
                98,
                "lines",
                also=("Due date",),
                hint=f'Such as 2027-03-15, "15 Mar" or "in 2 weeks". {_FOR_EACH_ACTION}',
            ),
            Column("status", "Status", 70, "lines", STATUSES, _FOR_EACH_ACTION),
            Column("notes", "Notes", 130),
        ]

    def list_rows(self) -> dict[str, Cells]:
        study, matrix = self.study, self.study.matrix
        nodes = {node.id: node.title for node in study.hazop_nodes}
        ranks = {
            field: dict(zip((band.name for band in bands), _rank_words(bands), strict=True))
            for field, axis in _RANKS.items()
            for bands in [getattr(matrix, axis) if matrix else ()]
        }

        def cells(row: HazopRow) -> Cells:
            category = matrix.category(row.frequency, row.severity) if matrix else None
            details = {f: [getattr(one, f) for one in row.actions] for f in ("owner", "due", "status")}
            return (
                {field: getattr(row, field) for field in ("guide_word", "parameter", "name", "consequence", "notes")}
                | {field: "\n".join(getattr(row, field)) for field in ("causes", "safeguards")}
                | {field: ranks[field].get(getattr(row, field), getattr(row, field)) for field in _RANKS}
                | {
                    field: "\n".join(text or "–" for text in texts) if any(texts) else ""
                    for field, texts in details.items()
                }
                | {"node": nodes.get(row.node or "", ""), "risk": category.name if category else ""}
                | {"actions": "\n".join(one.action for one in row.actions)}
            )

        return {row.id: cells(row) for row in study.hazop_rows}

    def _node(self, draft: Draft, name: str) -> str:
        node = next(iter(draft.named(HazopNode.space, name)), None)
        if node is None:
            draft.put(node := draft.new(HazopNode, name.strip()))
        return node.id

    def set(self, draft: Draft, row: str, cells: Cells) -> str:
        needs_matrix = draft.settings.matrix is None and any(cells.get(field, "").strip() for field in _RANKS)
        if needs_matrix:
            draft.told.append("The study had no risk matrix, so it now has an illustrative 5 × 5 one.")
        old, matrix = draft.find(HazopRow, row), draft.settings.matrix or ORDINARY_MATRIX
        changes: dict[str, object] = {"actions": _with_actions(draft, old.actions, cells)}
        for field, text in cells.items():
            if field in ("name", "consequence", "notes"):
                changes[field] = text.strip()
            elif field in ("guide_word", "parameter"):
                changes[field] = _spelled(text, GUIDE_WORDS if field == "guide_word" else list(DEVIATIONS))
            elif field in ("causes", "safeguards"):
                changes[field] = items(text)
            elif field in _RANKS:
                changes[field] = _rank(text, getattr(matrix, _RANKS[field]))
            elif field == "node" and text.strip():
                changes[field] = self._node(draft, text)
        new = old.changed(**changes)
        if not new.name or (new.name == old.name == deviation(old.guide_word, old.parameter)):
            new = new.changed(name=deviation(new.guide_word, new.parameter))
        draft.put(new)
        if needs_matrix:
            draft.apply(lambda study: study.changed(matrix=ORDINARY_MATRIX))
        return row

    def add(self, draft: Draft, cells: Cells, before: str | None) -> str:
        order = draft.order("hazop_rows")
        neighbour = order.above(before) or next(iter(order), None)
        node = (
            draft.find(HazopRow, neighbour).node
            if neighbour
            else next((first.id for first in self.study.hazop_nodes), None)
        )
        row = HazopRow(id=draft.fresh_id("hazop_row", f"row {len(order) + 1}"), node=node)
        draft.put(row)
        order.place(row.id, before)
        return self.set(draft, row.id, cells)

    def delete(self, draft: Draft, row: str) -> None:
        draft.remove(("hazop_row", row), cuts_loose=True)

    def move(self, draft: Draft, row: str, before: str | None) -> None:
        draft.order("hazop_rows").place(row, before)

    def command(self, draft: Draft, row: str, name: str, cells: Cells) -> None:
        carry_over = hazop_edits.to_scenario if name == "scenario" else hazop_edits.to_bow_tie
        draft.apply(lambda study: carry_over(study, study.find(HazopRow, row)))
        draft.shows[name] = getattr(draft.find(HazopRow, row), name)


class HazopNodes(Sheet):
    name, title, named_by = "hazop_nodes", "HAZOP nodes", "name"
    space = "hazop_node"

    def columns(self) -> list[Column]:
        return [Column("name", "Node", 200), Column("intent", "Design intent", 400), Column("notes", "Notes", 200)]

    def list_rows(self) -> dict[str, Cells]:
        return {one.id: {"name": one.title, "intent": one.intent, "notes": one.notes} for one in self.study.hazop_nodes}

    def set(self, draft: Draft, row: str, cells: Cells) -> str:
        draft.put(draft.find(HazopNode, row).changed(**{field: text.strip() for field, text in cells.items()}))
        return row

    def add(self, draft: Draft, cells: Cells, before: str | None) -> str:
        draft.put(node := draft.new(HazopNode, required(cells, "name", "a name")))
        self.move(draft, node.id, before)
        return self.set(draft, node.id, cells)

    def delete(self, draft: Draft, row: str) -> None:
        draft.remove(("hazop_node", row), cuts_loose=True)

    def move(self, draft: Draft, row: str, before: str | None) -> None:
        draft.order("hazop_nodes").place(row, before)

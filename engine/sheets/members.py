"""Sheets of the elements that a model lists: components, operating conditions and segments."""

from collections.abc import Mapping
from dataclasses import replace
from typing import ClassVar

from ..formats.cells import cell
from ..study.equipment import Component, Condition
from ..study.keys import Selection
from ..study.pipelines import FACTORS, Segment
from ..study.records import Element, Model
from .base import Cells, Column, Sheet, required
from .choices import chosen
from .draft import Draft
from .fields import column, with_cells

_ON_FAILURE = {"patch": "repair as old", "replace": "replace as new"}


class _Members(Sheet):
    named_by = "name"
    kind: ClassVar[type[Element]]
    listed_in: ClassVar[str]
    fields: ClassVar[Mapping[str, str]]
    """Each column's field, and its help."""
    defaults: ClassVar[Cells] = {}

    def columns(self) -> list[Column]:
        return [column(self.study, self.kind, field, hint) for field, hint in self.fields.items()]

    def list_rows(self) -> dict[str, Cells]:
        members = self.study.each(self.kind, getattr(self.study.find(Model, self.scope[0]), self.listed_in))
        return {
            one.id: {field: cell(self.study, one, field) for field in self.fields} | {"name": one.title}
            for one in members
        }

    def subjects_of(self, row: str) -> list[str]:
        return [str(Selection(self.kind.space, row))]

    def set(self, draft: Draft, row: str, cells: Cells) -> str:
        draft.put(with_cells(draft, self.study, draft.find(self.kind, row), cells))
        return row

    def add(self, draft: Draft, cells: Cells, before: str | None) -> str:
        member = draft.new(self.kind, required(cells, "name", "a name"))
        draft.put(member)
        self.set(draft, member.id, {**self.defaults, **{field: text for field, text in cells.items() if text.strip()}})
        self.move(draft, member.id, before)
        return member.id

    def delete(self, draft: Draft, row: str) -> None:
        draft.remove((self.kind.space, row), cuts_loose=True)

    def move(self, draft: Draft, row: str, before: str | None) -> None:
        draft.link(draft.find_outline(Model, self.scope[0]).key, self.listed_in, row, before)


def _on_failure(said: str) -> str:
    """The field's own value, which the cell once showed, is understood too."""
    if "patch".startswith(said.lower()):
        return "patch"
    words = chosen(said, list(_ON_FAILURE.values()))
    return next(value for value, shown in _ON_FAILURE.items() if shown == words)


class Components(_Members):
    name, title, kind, listed_in = "components", "Components", Component, "components"
    fields: ClassVar = {
        "name": "",
        "rate": "If it fails at random. Leave it empty to give a Weibull life instead.",
        "scale": "The age by which 63 % have failed.",
        "shape": "Above 1 it wears out, below 1 it fails early.",
        "age": "How old it is now.",
        "cost": "For each failure. Put the whole cost here, or itemise it in the next tab.",
        "replacement_cost": "Of a planned replacement. With it, the page gives the best age for one.",
        "on_failure": "Replaced, it is as new. Repaired, it is as old as it was.",
    }

    def columns(self) -> list[Column]:
        return [
            replace(column, choices=tuple(_ON_FAILURE.values()), width=125) if column.key == "on_failure" else column
            for column in super().columns()
        ]

    def list_rows(self) -> dict[str, Cells]:
        return {
            row: {key: _ON_FAILURE[text] if key == "on_failure" else text for key, text in cells.items()}
            for row, cells in super().list_rows().items()
        }

    def plans_for(self, row: str) -> str:
        return self._plans.words_for("component", row)

    def set(self, draft: Draft, row: str, cells: Cells) -> str:
        old = draft.find(Component, row)
        if said := cells.get("on_failure", "").strip():
            cells = {**cells, "on_failure": _on_failure(said)}
        is_first_life = not (old.scale or old.shape) and any(cells.get(key, "").strip() for key in ("scale", "shape"))
        if is_first_life and not cells.get("on_failure", "").strip():
            draft.put(old.changed(on_failure="replace"))
            cells = {key: text for key, text in cells.items() if key != "on_failure"}
        return super().set(draft, row, cells)


class ComponentCosts(Components):
    name, title = "component_costs", "Cost items"
    fields: ClassVar = {
        "name": "",
        "cost": "",
        "downtime": "For each failure.",
        "mobilisation": "Getting people and vessels to the site.",
        "production": "Multiplied by the downtime.",
        "environment": "Clean-up, fines and damage.",
        "scatter": "How much one failure's cost differs from the next: 0.5 is a standard deviation of half the mean.",
    }

    def columns(self) -> list[Column]:
        plainer = "Cost varies by (share of its mean)"
        return [
            replace(one, title=plainer, width=140, also=("Cost scatter",)) if one.key == "scatter" else one
            for one in super().columns()
        ]


class Conditions(_Members):
    name, title, kind, listed_in = "conditions", "Operating conditions", Condition, "conditions"
    fields: ClassVar = {
        "name": "",
        "active": "An alternative can switch it on or off.",
        "hazard": "",
        "downtime": "",
        "cost": "",
    }
    defaults: ClassVar = {"active": "yes", "hazard": "1", "downtime": "1", "cost": "1"}


class Segments(_Members):
    name, title, kind, listed_in = "segments", "Route", Segment, "segments"
    sorts = False
    fields: ClassVar = {
        "name": "",
        "length": "",
        "wall": "Only if it differs from the pipe's. The pressure stays the same.",
        "location": "On the hit rate, for the location class. 1 is the average of the records.",
        "cover": "On the hit rate, for the depth of cover.",
        "surveillance": "On the hit rate, for how often the route is patrolled.",
        "slabs": "On the hit rate, for slabs or other protection.",
    }
    defaults: ClassVar = dict.fromkeys(FACTORS, "1")

"""Which deltas must be taken or left together.

Each delta names the subjects that it touches, and deltas that share a subject are tied. A firm tie holds whoever made
them, so one between my delta and theirs is a clash. A loose tie holds only between deltas that one person made.
"""

from collections.abc import Hashable, Iterator
from typing import Any

from ..study.alternatives import Part
from ..study.bow_ties import Barrier, BowTie, Branch, Consequence, EndEvent
from ..study.care import Care
from ..study.criteria import RiskMatrix
from ..study.equipment import Component
from ..study.equipped import Equipped, tag_key
from ..study.fault_trees import CommonCauseGroup, Gate, Link
from ..study.hazop import HazopRow
from ..study.parameters import Parameter
from ..study.records import Element, Key, Model, Record, marked_fields, references
from ..study.rule_bases import RuleBase
from ..study.schema import Study
from .deltas import Delta

ESTIMATE = ("value", "unit", "low", "high", "distribution", "fuzzy", "evidence", "formula", "measure", "set_as")
"""The fields that together say what a number is. One person's range does not suit another's best estimate."""
_STATE = ("status", "reason", "since", "while_degraded")
_TAGS = ("equipment", "unrelated", "unconfirmed")
_ONE_STATEMENT: dict[type, tuple[str, ...]] = {
    Parameter: ESTIMATE,
    Gate: ("kind", "k", "condition", "leak", "threat"),
    CommonCauseGroup: ("method", "factors"),
    Component: ("rate", "scale", "shape"),
    RuleBase: ("rows", "columns", "output", "rules"),
    RiskMatrix: ("frequencies", "severities", "categories", "cells"),
    Care: _STATE,
}
"""For each kind of record, the fields that only make sense together."""


class Ties:
    def __init__(self, base: Study, mine: Study, theirs: Study) -> None:
        self._base, self._both = base, (mine, theirs)

    def firm(self, delta: Delta) -> Iterator[Hashable]:
        if delta.is_order:
            yield from _bow_tie_parts(delta)
            return
        yield from self._one_sided_subjects(delta)
        yield from _bow_tie_parts(delta)
        yield from self._matrix_classes(delta)
        if self._changes_currency(delta):
            yield "currency"
        else:
            yield from _statements(delta)

    def loose(self, delta: Delta) -> Iterator[Hashable]:
        owner, place = delta.owners[-1][0], _owner_path(delta)
        if delta.is_whole_element:
            # An element that got another id is deleted under the one and added under the other.
            yield from (("titled", element.space, element.title) for element in delta.values)
        elif delta.is_member and delta.field == "inputs":
            yield "moved", *delta.values
        elif delta.field == "accepted":
            yield "accepted"
        elif delta.field == "name":
            yield from (("named", key) for key in self._renamed_with(owner))
        if isinstance(owner, Parameter) and delta.field in (*ESTIMATE, "source") and not self._changes_currency(delta):
            yield place, "sourced"
        if isinstance(owner, CommonCauseGroup) and delta.field in ("members", "factors"):
            yield place, "size"
        # What a thing relies on is suggested from its name.
        if isinstance(owner, Equipped) and delta.field in ("name", "one_with", "precedence", "outcomes", *_TAGS):
            yield place, "suggested"
        if delta.field in ("one_with", "care", *_TAGS, *_STATE):
            holders = (holder for pair in delta.owners for holder in pair if isinstance(holder, Equipped))
            yield from (("one barrier", holder.one_with) for holder in holders if holder.one_with)

    def _renamed_with(self, owner: Record) -> Iterator[Key]:
        """A number is named after the one thing that uses it, and a barrier's event after the barrier."""
        if isinstance(owner, Barrier) and owner.failure_node:
            yield "node", owner.failure_node
        elif isinstance(owner, Parameter):
            users = self._both[0].index.used_by(owner.key)
            yield from (user.key for user in users if len(users) == 1 and user.space != "model")
        elif isinstance(owner, Element):
            yield owner.key

    def _one_sided_subjects(self, delta: Delta) -> Iterator[Hashable]:
        """What only one study has comes and goes with every reference to it. So does what both have moved."""
        named = list(_referred_to(delta))
        if delta.is_whole_element:
            # Always, since an event that became a gate is in both studies, and in another list in each.
            yield from (element.key for element in delta.values)
        named += [("measure", measure) for measure in _measures_given(delta)]
        for key in named:
            if not all(_holds(study, key) for study in self._both):
                yield key
            elif delta.is_member and delta.field == "inputs" and self._was_moved_by_both(key):
                yield "moved", key
        for part in (part for value in delta.values for part in _records_in(value) if isinstance(part, Part)):
            models = (study.index.elements.get(("model", part.model or "")) for study in self._both)
            if part.barrier and not all(_has_barrier(model, part.barrier) for model in models):
                yield "paths", part.model

    def _was_moved_by_both(self, key: Key) -> bool:
        base, mine, theirs = ({user.key for user in study.index.used_by(key)} for study in (self._base, *self._both))
        return bool(base - mine - theirs)

    def _changes_currency(self, delta: Delta) -> bool:
        """An amount that kept the old currency's label would drop out of the totals."""
        currencies = {study.economics.currency for study in self._both}
        if len(currencies) == 1:
            return False
        if delta.field in ("currency", "unit"):
            units = delta.values
        else:
            units = [getattr(record, "unit", "") for value in delta.values for record in _records_in(value)]
        return any(unit.partition(" per ")[0] in currencies for unit in units)

    def _matrix_classes(self, delta: Delta) -> Iterator[Hashable]:
        """A HAZOP row names its classes, so it needs the matrix that has them."""
        if delta.path[0] == "matrix" and delta.field in ("matrix", "frequencies", "severities"):
            yield "matrix"
        if delta.path[0] != "hazop_rows":
            return
        for field, axis in (("frequency", "frequencies"), ("severity", "severities")):
            named = {getattr(row, field) for row in delta.values if isinstance(row, HazopRow)}
            named.update(delta.values if delta.field == field else ())
            mine, theirs = ({band.name for band in getattr(study.matrix, axis, ())} for study in self._both)
            if named & (mine ^ theirs):
                yield "matrix"


def _holds(study: Study, key: Key) -> bool:
    return key[1] in study.index.measures if key[0] == "measure" else key in study.index.elements


def _has_barrier(model: Element | None, barrier_id: str) -> bool:
    return isinstance(model, BowTie) and any(barrier.id == barrier_id for barrier in model.barriers)


def _owner_path(delta: Delta) -> Hashable:
    return delta.path[: -2 if delta.is_member or delta.is_order else -1]


def _records_in(value: Any) -> Iterator[Record]:
    if isinstance(value, tuple):
        for member in value:
            yield from _records_in(member)
    elif isinstance(value, Record):
        yield value
        for _, held in value:
            yield from _records_in(held)


def _referred_to(delta: Delta) -> Iterator[Key]:
    mark = marked_fields(type(delta.owners[-1][0])).get(delta.field)
    for value in delta.values:
        for held in value if isinstance(value, tuple) else (value,):
            if isinstance(held, Record):
                yield from ((ref.space, target) for ref, target in references(held) if target)
            elif mark and isinstance(held, str):
                yield mark.space, held


def _measures_given(delta: Delta) -> list[str]:
    """The results that this delta may bring or take away."""
    models = [value for value in delta.values if isinstance(value, Model)]
    owners = [owner for owner in delta.owners[-1] if isinstance(owner, Model)]
    if delta.field in ("gives_availability", "measure_prefix"):
        models = owners
    elif delta.field in ("ends", "categories"):
        return [owner.measure_id(part.id) for owner in owners for part in delta.values]
    return [model.measure_id(key) for model in models for key in model.measure_keys()]


def _statements(delta: Delta) -> Iterator[Hashable]:
    (mine, theirs), place = delta.owners[-1], _owner_path(delta)
    if delta.field in _ONE_STATEMENT.get(type(mine), ()):
        yield place, "statement"
    if isinstance(mine, Equipped) and delta.field in _TAGS:
        yield from ((place, tag_key(tag)) for tag in delta.values)
    if isinstance(mine, Gate) and isinstance(theirs, Gate) and delta.field in ("inputs", "links", "threat"):
        yield from ((place, "input", value.input if isinstance(value, Link) else value) for value in delta.values)
        takes_one_input = {mine.kind, theirs.kind} & {"not", "inhibit"}
        if takes_one_input or (delta.field == "links" and mine.kind != theirs.kind):
            yield place, "statement"


def _bow_tie_parts(delta: Delta) -> Iterator[Hashable]:
    """The paths name the barriers and end events, and an end event names the kinds of consequence."""
    if len(delta.owners) < 2:
        return
    mine, theirs = delta.owners[1]
    if not (isinstance(mine, BowTie) and isinstance(theirs, BowTie)):
        return
    changes_outcomes = delta.field == "outcomes" and len(delta.mine) != len(delta.theirs)
    if delta.field in ("start", "barriers") or changes_outcomes:
        yield "paths", mine.id
    if delta.is_order:
        return
    one_sided = set(mine.measure_keys()) ^ set(theirs.measure_keys())
    for record in _records_in(tuple(delta.values)):
        match record:
            case Branch(end=part) | Consequence(category=part) | EndEvent(id=part) if part and part in one_sided:
                yield "measure", mine.measure_id(part)

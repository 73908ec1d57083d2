"""What a study holds, and finding things in it. `schema.Study` adds its validation."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, Literal

from pydantic import Field

from .alternatives import Alternative
from .bow_ties import BowTie
from .criteria import Criterion, Economics, RiskMatrix
from .equipment import Component, Condition, EquipmentLosses
from .fault_trees import CommonCauseGroup, Event, FaultTree, Forced, Gate
from .hazop import Action, HazopNode, HazopRow
from .index import Index
from .laws import HOURS_PER_YEAR, Frequency
from .lopa import Cause, Layer, Modifier, SafetyFunction, Scenario, VotedGroup
from .opinions import Scale
from .origins import Origin
from .parameters import Correlation, Parameter
from .pipelines import Pipeline, Segment
from .records import MONEY, Amount, Element, Lookup, Record, Ref
from .review import Comment, RecordedDecision
from .rule_bases import RuleBase

AnyModel = FaultTree | BowTie | EquipmentLosses | RuleBase | Scenario | SafetyFunction | Pipeline
LISTS: dict[str, type[Element] | tuple[type[Element], ...]] = {
    "parameters": Parameter,
    "events": Event,
    "gates": Gate,
    "groups": CommonCauseGroup,
    "components": Component,
    "conditions": Condition,
    "scales": Scale,
    "hazop_nodes": HazopNode,
    "hazop_rows": HazopRow,
    "causes": Cause,
    "modifiers": Modifier,
    "layers": Layer,
    "voted_groups": VotedGroup,
    "segments": Segment,
    "models": AnyModel.__args__,
    "alternatives": Alternative,
}
"""The study's lists of elements, and what each holds."""


class Finder(Lookup):
    """A study, or one that is being changed."""

    def parameter(self, parameter_id: str | None) -> Parameter:
        return self.find(Parameter, parameter_id)

    def event(self, event_id: str | None) -> Event:
        return self.find(Event, event_id)

    def node(self, node_id: str | None) -> Event | Gate:
        element = self.index.elements.get(("node", node_id or ""))
        return element if isinstance(element, Gate) else self.event(node_id)


class Contents(Record, Finder):
    name: str = "Untitled study"
    question: str = ""
    notes: str = ""
    author: str = ""
    approver: str = ""
    revision: str = ""
    """Of the document, as its owners count it."""
    mission_time: Annotated[float, Field(gt=0)] = HOURS_PER_YEAR
    number_style: Literal["point", "comma"] | None = None
    """The decimal mark. Until it is chosen, numbers are written with a point, and "80,000" is not guessed."""
    parameters: tuple[Parameter, ...] = ()
    events: tuple[Event, ...] = ()
    gates: tuple[Gate, ...] = ()
    groups: tuple[CommonCauseGroup, ...] = ()
    components: tuple[Component, ...] = ()
    conditions: tuple[Condition, ...] = ()
    scales: tuple[Scale, ...] = ()
    hazop_nodes: tuple[HazopNode, ...] = ()
    hazop_rows: tuple[HazopRow, ...] = ()
    causes: tuple[Cause, ...] = ()
    modifiers: tuple[Modifier, ...] = ()
    layers: tuple[Layer, ...] = ()
    voted_groups: tuple[VotedGroup, ...] = ()
    segments: tuple[Segment, ...] = ()
    models: tuple[Annotated[AnyModel, Field(discriminator="kind")], ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    forced: tuple[Forced, ...] = ()
    correlations: tuple[Correlation, ...] = ()
    economics: Economics = Economics()
    matrix: RiskMatrix | None = None
    criteria: tuple[Criterion, ...] = ()
    comments: tuple[Comment, ...] = ()
    decisions: tuple[RecordedDecision, ...] = ()
    actions: tuple[Action, ...] = ()
    """Beside those of the HAZOP rows."""
    accepted: tuple[str, ...] = ()
    """The ids of the checks on which the user has said that the study is right as it stands."""
    came_from: tuple[Origin, ...] = ()
    """The latest version of each copy that has gone into this one. An exported file's own comes last."""

    @cached_property
    def index(self) -> Index:
        return Index(self.elements(), self.settings())

    @cached_property
    def frequency_nodes(self) -> frozenset[str]:
        """The events and gates whose value is a frequency rather than a probability."""
        found = {event.id for event in self.events if isinstance(event.law, Frequency)}
        for gate in self.gates_bottom_up() if found else ():
            if not found.isdisjoint(gate.children):
                found.add(gate.id)
        return frozenset(found)

    def gates_bottom_up(self) -> list[Gate]:
        return sorted(self.gates, key=lambda gate: self.index.rank[gate.key])

    def elements(self) -> Iterator[Element]:
        for name in LISTS:
            yield from getattr(self, name)

    def settings(self) -> Iterator[tuple[str, Record]]:
        """The records that refer to elements without being one, each with its place for messages."""
        yield from (("What-if", forced) for forced in self.forced)
        yield from (("Correlations", correlation) for correlation in self.correlations)
        yield "Costs", self.economics
        yield from (("Criteria", criterion) for criterion in self.criteria)

    def unit_of(self, ref: Ref) -> str:
        return ref.unit.replace(MONEY, self.economics.currency)

    def unit_for(self, parameter: Parameter) -> str:
        """The field that uses a number decides its unit. Its own is only a label."""
        units = (self.unit_of(ref) for _, ref in self.index.users.get(parameter.key, ()) if ref.unit)
        return next(units, parameter.unit)

    def models_of[E: Element](self, kind: type[E]) -> list[E]:
        return [model for model in self.models if isinstance(model, kind)]

    @property
    def trees(self) -> list[FaultTree | BowTie]:
        return [model for model in self.models if isinstance(model, FaultTree | BowTie)]

    def amount(self, held: Amount) -> float | None:
        return self.parameter(held).value if isinstance(held, str) else held

    def members(self, alternative: Alternative) -> list[Alternative]:
        """All that adopting it adopts, each once: those that it combines, and then itself."""
        below = self.index.below([("alternative", name) for name in alternative.members], "alternative")
        return [*(self.find(Alternative, name) for _, name in below), alternative]

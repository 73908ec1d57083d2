"""The study: validated once when it is made, and never changed."""

import hashlib
import json
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from ..cached import cached_property
from . import validation
from .adopting import adopted
from .alternatives import Alternative
from .bow_ties import BowTie
from .criteria import Criterion, Economics, RiskMatrix
from .equipment import Component, Condition, EquipmentLosses
from .errors import BowknotError, Problem
from .fault_trees import CommonCauseGroup, Event, FaultTree, Forced, Gate
from .hazop import Action, HazopNode, HazopRow
from .holders import Address, Holder, twins
from .index import Index
from .laws import HOURS_PER_YEAR
from .links import Links
from .lookup import E, Lookup
from .lopa import Cause, Layer, Modifier, SafetyFunction, Scenario, VotedGroup
from .meanings import Meanings
from .opinions import Scale
from .parameters import Correlation, Parameter
from .pipelines import Pipeline, Segment
from .planned import absent_parts
from .records import MONEY, Amount, Element, Record, Ref, plain
from .register import Registered, barrier_register
from .review import Comment, RecordedDecision
from .rule_bases import RuleBase
from .starts import Starts, starts_of

AnyModel = FaultTree | BowTie | EquipmentLosses | RuleBase | Scenario | SafetyFunction | Pipeline
MOST_NODES = 250_000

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
PAPERWORK = frozenset(
    (
        "name",
        "question",
        "notes",
        "author",
        "approver",
        "revision",
        "number_style",
        "comments",
        "decisions",
        "actions",
        "accepted",
    )
)
"""The study's fields that have no bearing on any result."""


def fingerprint_of(content: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


class Study(Record, Lookup):
    """Parameters, models and alternatives. It cannot be invalid, but it can be unfinished: see `gaps`."""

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

    @model_validator(mode="after")
    def _validate(self) -> Self:
        if len(self.events) + len(self.gates) > MOST_NODES:
            raise BowknotError(
                "", f"it has more than {MOST_NODES:,} events and gates", "Split it into several studies."
            )
        self.index  # noqa: B018  Building it checks the references.
        if problems := list(dict.fromkeys(validation.faults(self))):
            raise BowknotError.of(problems)
        return self

    @cached_property
    def index(self) -> Index:
        return Index(self)

    @cached_property
    def gaps(self) -> tuple[Problem, ...]:
        """What is missing or has no meaning. Models that depend on any of it give no result."""
        return tuple(dict.fromkeys((*self.missing, *validation.dimension_gaps(self))))

    @cached_property
    def missing(self) -> tuple[Problem, ...]:
        return tuple(validation.missing(self))

    @cached_property
    def links(self) -> Links:
        return Links(self)

    @cached_property
    def meanings(self) -> Meanings:
        return Meanings(self)

    @cached_property
    def has_timed_events(self) -> bool:
        return any(event.law.timed or event.law.kind == "tested" for event in self.events)

    @cached_property
    def starts(self) -> dict[str, Starts]:
        return {model.id: starts_of(self, model) for model in self.trees}

    @cached_property
    def twins(self) -> dict[str, dict[Address, Holder]]:
        return twins(self)

    @cached_property
    def barriers(self) -> list[Registered]:
        return barrier_register(self)

    @cached_property
    def frequency_nodes(self) -> frozenset[str]:
        return validation.frequency_nodes(self)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for equal studies."""
        return hashlib.sha256(self.model_dump_json().encode()).hexdigest()[:16]

    @cached_property
    def model_fingerprint(self) -> str:
        """Paperwork leaves it as it is, and so do fields that later releases add."""
        return fingerprint_of(self.model_content)

    @property
    def model_content(self) -> dict[str, Any]:
        """As JSON holds it, less all that has no bearing on any result."""
        return {name: held for name, held in plain(self, "unconfirmed").items() if name not in PAPERWORK}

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

    def models_of(self, kind: type[E]) -> list[E]:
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

    @cached_property
    def _without_planned_parts(self) -> "Study | None":
        return adopted(self, ()) if absent_parts(self, ()) else None

    def under(self, alternative: Alternative | str | None) -> "Study":
        """The ordinary study that results from adopting an alternative, or none. Planned parts are in it or not."""
        if alternative is None:
            return self._without_planned_parts or self
        chosen = self.find(Alternative, alternative) if isinstance(alternative, str) else alternative
        try:
            return adopted(self, self.members(chosen))
        except BowknotError as error:
            raise error.within(chosen.place) from None

"""A decision alternative: what would be different, and what that costs."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from ..digits import format_given
from .distributions import Distribution
from .fault_trees import Forced
from .parameters import Parameter
from .records import ANY_NUMBER, MONEY, Amount, Domain, Element, Fault, Key, Lookup, Record, Ref, number, references

LIFE = Domain(0.1, 500, cure="Enter how many years it lasts, from 0.1 to 500.")


class Override(Record):
    """A parameter's value under an alternative, or a factor that follows the baseline's.

    Its uncertainty is either scaled along with the value, or replaced by the range and distribution given here
    (by none, if none is given).
    """

    parameter: Annotated[str, Ref("parameter", "parameter", vital=True)]
    value: float | None = None
    factor: Annotated[float | None, Field(ge=0)] = None
    uncertainty: Literal["scale", "replace"] = "scale"
    low: float | None = None
    high: float | None = None
    distribution: Distribution | None = None

    @property
    def has_own_range(self) -> bool:
        return self.uncertainty == "replace" and (self.low != self.high or self.distribution is not None)

    def applied_to(self, parameter: Parameter) -> Parameter:
        if self.value is None:
            return parameter.times(self.factor or 0)
        if self.uncertainty == "scale":
            return parameter.scaled_to(self.value)
        return parameter.fixed_at(self.value).changed(low=self.low, high=self.high, distribution=self.distribution)


def in_turn(alternatives: Iterable[Alternative]) -> list[tuple[Alternative, Override]]:
    """Their overrides in the order that they apply: values first, so that factors multiply whatever is set."""
    changes = [(alternative, override) for alternative in alternatives for override in alternative.overrides]
    return sorted(changes, key=lambda change: change[1].factor is not None)


class Match(Record):
    """Which of a stand-in's end events or consequences answers to one of the original's. None: it never occurs."""

    result: str
    counterpart: str | None = None


class Swap(Record):
    """Another model stands in for `model`, and gives its measures under that model's ids.

    `matches` says which of their results correspond.
    """

    model: Annotated[str, Ref("model", "model", vital=True)]
    replacement: Annotated[str, Ref("model", "replacement", vital=True)]
    matches: tuple[Match, ...] = ()


class Part(Record):
    """What an alternative adds or removes: a gate's input, a LOPA layer, a component or a bow-tie's barrier."""

    action: Literal["add", "remove"] = "add"
    node: Annotated[str | None, Ref("node", "event or gate", required=False, vital=True)] = None
    gate: Annotated[str | None, Ref("node", "gate", required=False, vital=True)] = None
    """Without one, the node is meant wherever it is an input. Likewise a layer without a cause."""
    layer: Annotated[str | None, Ref("layer", "layer", required=False, vital=True)] = None
    cause: Annotated[str | None, Ref("cause", "cause", required=False, vital=True)] = None
    component: Annotated[str | None, Ref("component", "component", required=False, vital=True)] = None
    model: Annotated[str | None, Ref("model", "bow-tie", required=False, vital=True)] = None
    barrier: str | None = None

    @property
    def keys(self) -> list[Key]:
        """What it is; for a barrier, its bow-tie. A valid part has one."""
        return [(space, name) for space in ("node", "layer", "component", "model") if (name := getattr(self, space))]

    @property
    def key(self) -> Key:
        return self.keys[0]


class Renewal(Record):
    """A planned replacement: whenever the component reaches an age, or else once."""

    component: Annotated[str, Ref("component", "component", vital=True)]
    age: Annotated[float | None, Field(ge=0.01)] = None
    after: Annotated[float | None, Field(ge=0)] = None
    """Years from now; by default, when its alternative starts."""


class Alternative(Element):
    space = "alternative"
    noun = "alternative"

    overrides: tuple[Override, ...] = ()
    forced: tuple[Forced, ...] = ()
    swaps: tuple[Swap, ...] = ()
    parts: tuple[Part, ...] = ()
    renewals: tuple[Renewal, ...] = ()
    members: Annotated[tuple[str, ...], Ref("alternative", "member")] = ()
    """A combination does all that these do, at their costs and its own."""
    capital_cost: Annotated[Amount, number("capital cost", ANY_NUMBER, MONEY, required=False)] = None
    running_cost: Annotated[Amount, number("running cost", ANY_NUMBER, f"{MONEY} per year", required=False)] = None
    capital_is_extra: bool = False
    """Whether its capital comes on top of the replacements that it plans. Otherwise it pays for them."""
    life: Annotated[Amount, number("life", LIFE, "years", required=False)] = None
    """Of what its capital buys. That is then bought again, and what is left of it at the horizon counts."""
    starts_after: Annotated[int, Field(ge=0, le=1000)] = 0
    """Years from now. Its capital is paid then."""
    either_or: str = ""
    """Of the alternatives that have the same word here, at most one can be done."""
    is_baseline: bool = False
    """Whether it stands for doing nothing, or for the model as it is where that has to be bought."""

    @property
    def changes_nothing(self) -> bool:
        return not (self.overrides or self.forced or self.swaps or self.parts or self.renewals or self.members)

    @property
    def subjects(self) -> set[tuple[str, str | None]]:
        """All that it refers to."""
        return {(ref.space, name) for ref, name in references(self)}

    @property
    def stands_for_baseline(self) -> bool:
        """One that changes nothing may only be unfinished, and must not hide doing nothing."""
        return self.changes_nothing and self.is_baseline

    @property
    def has_costs(self) -> bool:
        return bool(self.capital_cost or self.running_cost or self.renewals)

    @property
    def costs_entered(self) -> bool:
        return self.capital_cost is not None or self.running_cost is not None or bool(self.renewals or self.members)

    @property
    def pays_for_replacements(self) -> bool:
        return bool(self.capital_cost and self.renewals) and not self.capital_is_extra

    @property
    def cost_parameters(self) -> list[str]:
        return [held for held in (self.capital_cost, self.running_cost, self.life) if isinstance(held, str)]

    @property
    def before_its_start(self) -> Alternative:
        """Its replacements have dates of their own."""
        return self.changed(overrides=(), forced=(), swaps=(), parts=())

    def date_of(self, renewal: Renewal) -> float:
        """In years from now, for one that is done once."""
        return self.starts_after if renewal.after is None else renewal.after

    def faults(self, study: Lookup) -> Iterator[Fault]:
        for changed in (
            [override.parameter for override in self.overrides],
            [forced.node for forced in self.forced],
            [swap.model for swap in self.swaps],
        ):
            if len(set(changed)) < len(changed):
                yield f'it changes "{Counter(changed).most_common(1)[0][0]}" twice', "Keep one of the two changes."
        if isinstance(self.life, float) and (fault := LIFE.fault(self.life)):
            yield f"its life {format_given(self.life)} {fault}", LIFE.cure
        for part in self.parts:
            if len(part.keys) != 1 or bool(part.model) != bool(part.barrier):
                yield "one of its parts does not say what it is", "Give a node, a layer, a component or a barrier."
        for override in self.overrides:
            title = study.find(Parameter, override.parameter).title
            if (override.value is None) == (override.factor is None):
                yield f'"{title}" needs a value or a factor', "Give one of the two."
            if override.factor is not None and override.uncertainty == "replace":
                yield f'a factor on "{title}" scales its range too', "Give a value, to give it a range of its own."
            domain = study.index.domain(override.parameter)
            stated = [value for value in (override.low, override.value, override.high) if value is not None]
            for value in stated:
                if fault := domain.fault(value):
                    yield f'{format_given(value)} for "{title}" {fault}', domain.cure
            if stated != sorted(stated):
                yield f'for "{title}", low, best and high are out of order', "Keep low ≤ best ≤ high."
            if override.uncertainty == "scale" and (len(stated) > 1 or override.distribution):
                yield f'it both scales and states the uncertainty of "{title}"', 'Set its uncertainty to "replace".'


@dataclass(frozen=True)
class OwnChange:
    """The factor or the value that an alternative gives a number, as an input of its own that can be tried."""

    alternative: Alternative
    override: Override

    @property
    def value(self) -> float:
        return (self.override.value if self.override.factor is None else self.override.factor) or 0.0

    def is_in(self, alternative: Alternative) -> bool:
        return alternative.id == self.alternative.id and self.override in alternative.overrides

    def as_input(self, study: Lookup) -> Parameter:
        parameter, is_factor = study.find(Parameter, self.override.parameter), self.override.factor is not None
        return Parameter(
            id=f"{self.alternative.id}\n{parameter.id}",
            name=f"{self.alternative.title}: {'factor on ' if is_factor else ''}{parameter.title}",
            value=self.value,
            unit="times" if is_factor else parameter.unit,
            for_decisions=True,
        )


def own_changes(alternatives: Iterable[Alternative]) -> list[OwnChange]:
    """A value with a range of its own is left out, as that is an input already."""
    return [
        OwnChange(alternative, override)
        for alternative in alternatives
        for override in alternative.overrides
        if not override.has_own_range
    ]

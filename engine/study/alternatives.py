"""A decision alternative: what would be different, and what that costs."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal

from .distributions import Distribution
from .fault_trees import Forced
from .parameters import Parameter
from .records import Element, Fault, Record, Ref

if TYPE_CHECKING:
    from .schema import Study


class Override(Record):
    """A parameter's value under an alternative.

    Its uncertainty is either scaled along with the value, or replaced by the range and distribution given here
    (by none, if none is given).
    """

    parameter: Annotated[str, Ref("parameter", "parameter", vital=True)]
    value: float
    uncertainty: Literal["scale", "replace"] = "scale"
    low: float | None = None
    high: float | None = None
    distribution: Distribution | None = None

    @property
    def has_own_range(self) -> bool:
        return self.uncertainty == "replace" and (self.low != self.high or self.distribution is not None)

    def applied_to(self, parameter: Parameter) -> Parameter:
        if self.uncertainty == "scale":
            return parameter.scaled_to(self.value)
        return parameter.fixed_at(self.value).changed(low=self.low, high=self.high, distribution=self.distribution)


class Match(Record):
    """Which of a stand-in's end events or consequences answers to one of the original's. None: it never occurs."""

    result: str
    counterpart: str | None = None


class Swap(Record):
    """Another model stands in for `model`, and gives its measures under that model's ids.

    Results that have the same name are the same result. `matches` says so for the others.
    """

    model: Annotated[str, Ref("model", "model", vital=True)]
    replacement: Annotated[str, Ref("model", "replacement", vital=True)]
    matches: tuple[Match, ...] = ()


class Alternative(Element):
    space = "alternative"
    noun = "alternative"

    overrides: tuple[Override, ...] = ()
    forced: tuple[Forced, ...] = ()
    swaps: tuple[Swap, ...] = ()
    capital_cost: float | None = None
    running_cost: float | None = None
    """Per year."""
    is_baseline: bool = False
    """Whether the model as it stands is this alternative, even though it has to be bought."""

    @property
    def changes_nothing(self) -> bool:
        return not (self.overrides or self.forced or self.swaps)

    @property
    def stands_for_baseline(self) -> bool:
        """One that costs capital and changes nothing may only be unfinished, and must not hide doing nothing."""
        return self.changes_nothing and (self.is_baseline or not self.capital_cost)

    @property
    def has_costs(self) -> bool:
        return bool(self.capital_cost or self.running_cost)

    def faults(self, study: "Study") -> Iterator[Fault]:
        for changed in (
            [override.parameter for override in self.overrides],
            [forced.node for forced in self.forced],
            [swap.model for swap in self.swaps],
        ):
            if len(set(changed)) < len(changed):
                yield f'it changes "{max(changed, key=changed.count)}" twice', "Keep one of the two changes."
        for override in self.overrides:
            title = study.parameter(override.parameter).title
            domain = study.index.domain(override.parameter)
            stated = [value for value in (override.low, override.value, override.high) if value is not None]
            for value in stated:
                if fault := domain.fault(value):
                    yield f'{value:g} for "{title}" {fault}', domain.cure
            if stated != sorted(stated):
                yield f'for "{title}", low, best and high are out of order', "Keep low ≤ best ≤ high."
            if override.uncertainty == "scale" and (len(stated) > 1 or override.distribution):
                yield f'it both scales and states the uncertainty of "{title}"', 'Set its uncertainty to "replace".'

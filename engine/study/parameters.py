"""Any number that a model uses, and what is known about it."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from ..digits import format_given, format_number
from .distributions import AnyDistribution, Distribution, Family, Triangular
from .formulas import Formula
from .opinions import Corners, Evidence, Fuzzy
from .records import Domain, Element, Fault, Lookup, Record, Ref, number

GROWTH = Domain(-0.5, 0.5, cure="Enter a share a year, such as 2% or -1%.")


class Parameter(Element):
    """Either a best estimate with its uncertainty, or derived from a model's measure or by a formula."""

    space = "parameter"
    noun = "parameter"

    value: float | None = None
    unit: str = ""
    source: str = ""
    low: float | None = None
    high: float | None = None
    distribution: Distribution | None = None
    fuzzy: Fuzzy | None = None
    evidence: Evidence | None = None
    formula: Formula | None = None
    measure: Annotated[str | None, Ref("measure", "source measure", required=False)] = None
    set_as: Literal["replace", "scale", "times"] | None = None
    """For a computed parameter that was given a value: whether that replaces it, is scaled to, or multiplies it.

    Either way it keeps its source, so the equipment and events behind it still count.
    """
    growth: Annotated[str | None, number("growth a year", GROWTH, "fraction", required=False)] = None
    """In a decision, its value is that of the first year, and grows by this share in each."""
    for_decisions: bool = False
    """Whether it is a cost or a money value, and no number of a model."""
    drawn_for: str = ""
    """The alternative whose own range this is. It is then drawn apart from the baseline's."""

    @property
    def has_source(self) -> bool:
        return self.measure is not None or self.formula is not None

    @property
    def derived(self) -> bool:
        return self.has_source and self.set_as != "replace"

    @property
    def stream(self) -> str:
        """The name of its random numbers."""
        return f"{self.id}\n{self.drawn_for}" if self.drawn_for else self.id

    @property
    def range(self) -> tuple[float, float] | None:
        return None if self.low is None or self.high is None else (self.low, self.high)

    @property
    def shape(self) -> AnyDistribution | None:
        """The distribution in force: a range alone is a triangle that peaks at the best estimate."""
        return self.distribution or (Triangular() if self.range else None)

    def suits_lognormal(self, unit: str) -> bool:
        """A triangle over a decade or more puts most of its weight far above the best estimate."""
        wide = self.range and self.distribution is None and 0 < 10 * self.range[0] <= self.range[1] * (1 + 1e-9)
        return bool(wide and unit in ("probability", "per year", "per hour"))

    def family(self) -> Family | None:
        """What to sample from; None if the parameter is certain."""
        shape = self.shape
        low, high = self.range or (0.0, 0.0)
        if shape is None or self.value is None or (shape.needs_range and low == high):
            return None
        return shape.family(self.value, low, high)

    def corners(self, study: Lookup) -> Corners | None:
        """Its fuzzy number: the experts' pooled one, or else its range as a triangle. None if it has neither."""
        if self.fuzzy:
            return self.fuzzy.corners(study)
        if self.value is None or not self.range or self.low == self.high:
            return None
        return self.range[0], self.value, self.value, self.range[1]

    def fixed_at(self, value: float | None) -> Parameter:
        """The same parameter with this value and no uncertainty. Without a value it is blank, and has no source."""
        blank = Parameter(id=self.id, name=self.name, notes=self.notes, unit=self.unit, source=self.source)
        if self.for_decisions or self.growth:
            blank = blank.changed(for_decisions=self.for_decisions, growth=self.growth)
        if self.has_source and value is not None:
            return blank.changed(value=value, measure=self.measure, formula=self.formula, set_as="replace")
        return blank.changed(value=value)

    def with_best(self, value: float | None) -> Parameter:
        """A new best estimate. A distribution that has a position of its own moves with it."""
        if self.has_source and (self.derived or value is None):
            computed = self.fixed_at(None).changed(measure=self.measure, formula=self.formula)
            return computed if value is None else self.fixed_at(value)
        if self.distribution is None or value is None or value == self.value:
            return self.changed(value=value)
        if value <= 0 and self.distribution.has_own_position:
            raise self.error(
                f"its {self.distribution.title} distribution cannot be moved to {format_given(value)}",
                "Give a value above zero, or remove the distribution first.",
            )
        return self.changed(value=value, distribution=self.distribution.following(self.value, value))

    def times(self, factor: float) -> Parameter:
        if self.derived and not self.set_as:
            return self.changed(value=factor, set_as="times")
        if self.value is None:
            if not (self.fuzzy or self.evidence):
                return self
            return self._opinions_scaled_by(factor) if factor else self.fixed_at(0)
        if self.value == 0 and not self.derived:
            return self._scaled_by(factor, 0) if factor else self.fixed_at(0)
        return self.changed(value=self.value * factor) if self.derived else self.scaled_to(self.value * factor)

    def scaled_to(self, value: float) -> Parameter:
        """The parameter with its best estimate and its uncertainty multiplied by one factor."""
        if value == self.value and self.set_as != "times":
            return self
        if value == 0 or not (self.shape or self.derived or self.fuzzy or self.evidence):
            return self.fixed_at(value)
        if self.derived:
            return self.changed(value=value, set_as="scale")
        if not self.value or value / self.value < 0:
            raise self.error(
                f"its uncertainty cannot be scaled to {format_given(value)}, "
                "as no positive factor leads there from its own value",
                "Replace the uncertainty instead of scaling it.",
            )
        return self._scaled_by(value / self.value, value)

    def _scaled_by(self, factor: float, value: float) -> Parameter:
        return self._opinions_scaled_by(factor).changed(
            value=value,
            low=None if self.low is None else min(value, self.low * factor),
            high=None if self.high is None else max(value, self.high * factor),
            distribution=self.distribution and self.distribution.scaled(factor),
        )

    def _opinions_scaled_by(self, factor: float) -> Parameter:
        return self.changed(
            fuzzy=self.fuzzy and self.fuzzy.changed(factor=self.fuzzy.factor * factor),
            evidence=self.evidence and self.evidence.changed(factor=self.evidence.factor * factor),
        )

    def faults(self, study: Lookup) -> Iterator[Fault]:
        own_value = None if self.set_as in ("scale", "times") else self.value
        stated = (own_value, self.low, self.high, self.distribution, self.fuzzy, self.evidence)
        if self.formula:
            yield from self.formula.faults()
        if self.derived and (any(part is not None for part in stated) or (self.measure and self.formula)):
            yield "it is computed, yet has a value of its own", "Keep one of the two."
        if self.growth:
            yield from self._growth_faults(study)
        if self.set_as in ("scale", "times") and self.value is None:
            yield "it is scaled, but not to any value", "Give the value, or remove set_as."
        if self.fuzzy or self.evidence:
            yield from self._opinion_faults(study)
        if self.range and self.range[0] > self.range[1]:
            yield f"low {format_given(self.low)} is above high {format_given(self.high)}", "Swap or correct them."
            return
        if self.value is not None and self.low is not None and self.value < self.low:
            yield (
                f"the best estimate {format_given(self.value)} is below low {format_given(self.low)}",
                "Widen or clear the range first.",
            )
        elif self.value is not None and self.high is not None and self.value > self.high:
            yield (
                f"the best estimate {format_given(self.value)} is above high {format_given(self.high)}",
                "Widen or clear the range first.",
            )
        elif self.distribution:
            yield from self.distribution.faults(self)

    def _growth_faults(self, study: Lookup) -> Iterator[Fault]:
        rate = study.find(Parameter, self.growth)
        if self.has_source or rate.has_source or rate.growth:
            yield "it grows, but it or its growth is computed", "Let the numbers behind it grow instead."
        units = {self.unit, *(ref.unit for _, ref in study.index.uses(self.key))}
        if study.index.domain(self.id).high < math.inf or not units.isdisjoint(("hours", "years")):
            yield "only money, an amount or a frequency can grow", "Clear its growth."

    def _opinion_faults(self, study: Lookup) -> Iterator[Fault]:
        domain = study.index.domain(self.id)
        if self.evidence:
            yield from self.evidence.faults()
            if any(study.index.uses(self.key)) and not domain.is_fraction:
                yield "it has evidence, but is not used as a probability", "Remove the evidence."
        if self.fuzzy and (broken := list(self.fuzzy.faults(study))):
            yield from broken
        elif self.fuzzy:
            for corner in self.fuzzy.corners(study):
                if fault := domain.fault(corner):
                    yield f"its fuzzy number reaches {format_number(corner, 15)}, which {fault}", domain.cure

    @property
    def half_ranged(self) -> bool:
        return (self.low is None) != (self.high is None)

    def unfinished_uncertainty(self) -> tuple[str, str] | None:
        """Half a range does not stop the best estimate from being used, but nothing can be sampled from it."""
        if self.half_ranged:
            return "its range has only one end", "Give both low and high, or neither."
        if self.distribution and self.distribution.needs_range and not self.range:
            return f"its {self.distribution.title} distribution has no range", "Give a low and a high value."
        return None


class Correlation(Record):
    """Spearman's rank correlation between two uncertain parameters."""

    first: Annotated[str, Ref("parameter", "first input", vital=True)]
    second: Annotated[str, Ref("parameter", "second input", vital=True)]
    rank: Annotated[float, Field(ge=-1, le=1)]

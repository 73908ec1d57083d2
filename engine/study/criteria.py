"""What a study's risks are judged by: money over time, and a risk matrix."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Annotated

from pydantic import Field

from .grids import carried_over
from .laws import Array
from .records import MONEY, NON_NEGATIVE, Amount, Fault, Id, Record, Ref


class Valuation(Record):
    """What one unit of a measure is worth in money."""

    measure: Annotated[str, Ref("measure", "valued measure", vital=True)]
    money: Annotated[
        str | Annotated[float, Field(ge=0)], Ref("parameter", "money value", NON_NEGATIVE, MONEY, vital=True)
    ]


class Criterion(Record):
    """A line on the chart of frequency against size N: at most constant / N^slope times a year."""

    measure: Annotated[str, Ref("measure", "consequence", vital=True)]
    name: str = ""
    constant: Annotated[float, Field(gt=0, title="a year, at size 1")]
    slope: Annotated[float, Field(ge=0)] = 1.0


class SameLoss(Record):
    """One valued result is already in another, so only that other counts."""

    part: Annotated[str, Ref("measure", "result that is not added", vital=True)]
    whole: Annotated[str, Ref("measure", "result that holds it", vital=True)]


class Harm(Record):
    """Whether ALARP weighs a loss as harm, or counts it among the costs."""

    measure: Annotated[str, Ref("measure", "consequence", vital=True)]
    is_harm: bool = True


class Economics(Record):
    currency: Id = "$"
    years: Annotated[float, Field(gt=0, le=1000)] = 20.0
    discount_rate: Annotated[float, Field(ge=0, lt=1)] = 0.04
    disproportion: Annotated[float, Field(ge=1)] = 1.0
    """ALARP: a measure is called for unless its net cost is more than this many times the harm that it averts."""
    valuations: tuple[Valuation, ...] = ()
    budget: Annotated[float | None, Field(ge=0)] = None
    """A limit on capital."""
    must_act: bool = False
    """Whether doing nothing is ruled out."""
    counts_wear: bool = True
    """Whether the state that components are left in at the horizon counts."""
    same_losses: tuple[SameLoss, ...] = ()
    harms: tuple[Harm, ...] = ()

    def annuity(self, years: Array) -> Array:
        """The present value of 1 paid at the end of each of n years: (1 - (1 + r)^-n)/r."""
        rate = self.discount_rate
        return (1 - (1 + rate) ** -years) / rate if rate > 1e-9 else years

    def money_for(self, measure: str) -> Amount:
        return self._money.get(measure)

    @cached_property
    def _money(self) -> dict[str, Amount]:
        return {valuation.measure: valuation.money for valuation in reversed(self.valuations)}

    def marking(self, measure: str, is_harm: bool) -> Economics:
        others = (mark for mark in self.harms if mark.measure != measure)
        return self.changed(harms=(*others, Harm(measure=measure, is_harm=is_harm)))

    def counting(self, part: str, within: str | None) -> Economics:
        """With this result already in another, or else added on its own."""
        others = [same for same in self.same_losses if part != same.part and (same.part, same.whole) != (within, part)]
        return self.changed(same_losses=[*others, SameLoss(part=part, whole=within)] if within else others)

    def valuing(self, measure: str, money: float | None) -> Economics:
        others = [entry for entry in self.valuations if entry.measure != measure]
        own = [] if money is None else [Valuation.made({"measure": measure, "money": money})]
        return self.changed(valuations=(*others, *own))


class Band(Record):
    """A class of frequency or severity. It runs from its own start up to the next one's."""

    name: Id
    starts_at: Annotated[float | None, Field(ge=0)] = None


class RiskCategory(Record):
    name: Id
    action: str = ""


class RiskMatrix(Record):
    """Bands run from the lowest up, categories from the worst down. `cells[f][s]` names a category."""

    frequencies: tuple[Band, ...]
    severities: tuple[Band, ...]
    categories: tuple[RiskCategory, ...]
    cells: tuple[tuple[str, ...], ...]
    unit: str = ""
    """The unit of the severities' starts."""
    notes: str = ""

    def category(self, frequency: str, severity: str) -> RiskCategory | None:
        """By the two bands' names."""
        rows, columns = ([band.name for band in bands] for bands in (self.frequencies, self.severities))
        if frequency not in rows or severity not in columns:
            return None
        name = self.cells[rows.index(frequency)][columns.index(severity)]
        return next((entry for entry in self.categories if entry.name == name), None)

    def with_axes(self, **axes: tuple[Band, ...] | tuple[RiskCategory, ...]) -> RiskMatrix:
        """Cells follow their bands and categories by name, or by position where those were only renamed."""
        new = self.changed(**axes)

        names = (
            [
                [entry.name for entry in entries]
                for entries in (matrix.frequencies, matrix.severities, matrix.categories)
            ]
            for matrix in (self, new)
        )
        return new.changed(cells=carried_over(self.cells, *names))

    def faults(self) -> Iterator[Fault]:
        for noun, entries in (
            ("frequency classes", self.frequencies),
            ("severity classes", self.severities),
            ("categories", self.categories),
        ):
            if not entries or len({entry.name for entry in entries}) < len(entries):
                yield f"its {noun} are missing or share a name", "List at least one, and name each differently."
        for bands in (self.frequencies, self.severities):
            for lower, upper in pairwise(band for band in bands if band.starts_at is not None):
                if (upper.starts_at or 0) <= (lower.starts_at or 0):
                    yield f'"{upper.name}" does not start above "{lower.name}"', "List the classes from the lowest up."
        if [len(row) for row in self.cells] != [len(self.severities)] * len(self.frequencies):
            yield "its cells do not match its classes", "Give one cell for each frequency and severity."
        known = {"", *(category.name for category in self.categories)}
        for name in {name for row in self.cells for name in row} - known:
            yield f'a cell holds "{name}", which is not a category', "Correct it, or add the category."


_LEVELS = ("Low", "Medium", "High", "Very high")
ORDINARY_MATRIX = RiskMatrix(
    frequencies=tuple(
        Band(name=name, starts_at=start)
        for name, start in (("Rare", 0), ("Unlikely", 1e-4), ("Possible", 1e-3), ("Likely", 1e-2), ("Frequent", 0.1))
    ),
    severities=(
        Band(name="Slight", starts_at=0),
        *(Band(name=name) for name in ("Minor", "Serious", "Major", "Extreme")),
    ),
    categories=(
        RiskCategory(name="Very high", action="Not tolerable: reduce it before going on"),
        RiskCategory(name="High", action="Reduce it soon, and check the safeguards with a LOPA"),
        RiskCategory(name="Medium", action="Reduce it as far as is reasonably practicable"),
        RiskCategory(name="Low", action="Keep the safeguards as they are"),
    ),
    cells=tuple(tuple(_LEVELS[min(3, max(0, (row + column - 1) // 2))] for column in range(5)) for row in range(5)),
    notes="This matrix is illustrative. Change it to your own criteria.",
)
NORDGARD_MATRIX = RiskMatrix(
    # The paper gives no length for a site's lifetime; 50 years is taken here.
    frequencies=tuple(
        Band(name=name, starts_at=start)
        for name, start in (
            ("Situation is known", 0),
            ("Once in a lifetime", 0.02),
            ("More than once in 10 years", 0.1),
            ("More than once a year", 1),
            ("More than once a month", 12),
        )
    ),
    severities=(Band(name="Moderate", starts_at=0), Band(name="Extensive"), Band(name="Serious")),
    categories=(
        RiskCategory(name="I", action="Start removing the risk at once"),
        RiskCategory(name="II", action="Reduce it: propose measures as soon as possible"),
        RiskCategory(name="III", action="Propose measures within a year"),
        RiskCategory(name="IV", action="No action is needed"),
    ),
    cells=(("IV", "IV", "IV"), ("IV", "III", "II"), ("III", "II", "I"), ("II", "I", "I"), ("II", "I", "I")),
)

"""What the records say about each item: a value, or the interval that holds it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..study.errors import BowknotError, Problem
from ..study.laws import Array

Mask = NDArray[np.bool_]
_LARGEST, _MOST_ITEMS = 1e100, 1e9


@dataclass(frozen=True, eq=False)
class Sample:
    """Distinct records in rising order. Each of `count` items lies in (lower, upper], or at `lower` if the two agree.

    A survivor has an infinite `upper`. An item with an `entry` is known only because it lasted to that age; the others
    have minus infinity there.
    """

    place: str
    lower: Array
    upper: Array
    entry: Array
    count: Array
    not_positive: tuple[Problem, ...] = ()
    """The records that rule out any distribution of positive values."""

    @cached_property
    def exact(self) -> Mask:
        return self.lower == self.upper

    @cached_property
    def survived(self) -> Mask:
        return self.upper == np.inf

    @cached_property
    def bracketed(self) -> Mask:
        return ~self.exact & ~self.survived

    @cached_property
    def late(self) -> Mask:
        return self.entry > -np.inf

    def items(self, chosen: Mask | slice = slice(None)) -> int:
        return int(self.count[chosen].sum())

    @property
    def failures(self) -> int:
        return self.items(~self.survived)

    @property
    def disjoint(self) -> bool:
        """Whether the records fall into classes that do not overlap."""
        return bool((self.upper[:-1] <= self.lower[1:]).all())

    @cached_property
    def ends(self) -> Array:
        """Every finite value that a record names, in rising order."""
        ends = np.unique(np.concatenate([self.lower, self.upper]))
        return ends[np.isfinite(ends)]

    def describe(self) -> str:
        if self.exact.all() and not self.late.any():
            return f"{self.items():,} values"
        kinds = {
            "known exactly": self.exact,
            "known within an interval": self.bracketed,
            "still running": self.survived,
        }
        parts = ", ".join(f"{self.items(mask):,} {kind}" for kind, mask in kinds.items() if mask.any())
        late = f"; {self.items(self.late):,} with an age at entry" if self.late.any() else ""
        return f"{self.items():,} items ({parts}{late})"


def make_sample(
    lower: ArrayLike,
    upper: ArrayLike | None = None,
    entry: ArrayLike = 0.0,
    count: ArrayLike = 1.0,
    place: str = "The records",
    where: Callable[[int], str] = lambda index: f"Record {index + 1}",
) -> Sample:
    """Check the records and gather equal ones. Without `upper` all are exact; an entry of 0 means seen from new."""
    given = (lower, lower if upper is None else upper, entry, count)
    low, high, start, weight = np.broadcast_arrays(*(np.atleast_1d(np.asarray(part, float)) for part in given))
    # "Failed by this age" of an item that was sound on entry means that it failed between the two.
    low = np.where(
        (start > 0) & ((low == 0) | (low == -np.inf)) & (low < high) & (start < high) & (high < np.inf), start, low
    )

    def problems(faulty: ArrayLike, cause: str, cure: str) -> list[Problem]:
        return [
            Problem(where(i), cause.format(low=low[i], high=high[i], entry=start[i], count=weight[i]), cure)
            for i in map(int, np.flatnonzero(faulty))
        ]

    sizes = np.abs([low, high, start])
    found = [
        *problems(np.isnan(sizes).any(0) | np.isinf(low) & np.isinf(high), "it has no finite value", "Give one."),
        *problems(
            ((sizes > _LARGEST) & (sizes < np.inf) | (sizes > 0) & (sizes < 1 / _LARGEST)).any(0),
            "a value is outside 1e-100 to 1e100",
            "Use another unit.",
        ),
        *problems(low > high, "the lower end {low:g} is above the upper end {high:g}", "Swap or correct them."),
        *problems(start < 0, "the age at entry {entry:g} is negative", "Use 0 for an item that was watched from new."),
        *problems(
            (start > 0) & (start > low),
            "the age at entry {entry:g} is above the age reached, {low:g}",
            "Count both from when the item was new.",
        ),
        *problems(
            ~((weight >= 0) & (weight <= _MOST_ITEMS) & (weight == np.round(weight))),
            "the count {count:g} is not a whole number from 0 to 1e9",
            "Give the number of items that the row stands for.",
        ),
    ]
    if found:
        raise BowknotError.of(found)
    kept = weight > 0
    if not kept.any():
        raise BowknotError(place, "there are no records to fit", "Add rows, or loosen the filters.")
    negative = kept & ((high < 0) | ((low < 0) & (low > -np.inf)))
    not_positive = [
        *problems(negative, "the value is negative", "Correct it. Only the normal distribution allows that."),
        *problems(kept & ~negative & (high == 0), "the value is zero", "Correct it, or leave out zeros."),
    ]
    records = np.array([low, high, np.where(start > 0, start, -np.inf), weight])[:, kept]
    records = records[:, np.lexsort(records[2::-1])]
    first = np.flatnonzero(np.r_[True, (records[:3, 1:] != records[:3, :-1]).any(0)])
    low, high, start = records[:3, first]
    return Sample(place, low, high, start, np.add.reduceat(records[3], first), tuple(not_positive))

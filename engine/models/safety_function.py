"""A safety function's average probability of failure on demand, by the simplified equations of IEC 61508-6."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import numpy as np

from ..study.laws import Array, Values
from ..study.lopa import SafetyFunction, VotedGroup
from .base import PROBABILITY, CompiledModel, Measure
from .influence import RISING, Influence, Influences, merged

_LARGEST_VALID_EXPOSURE = 0.1
_INFLUENCES = dict.fromkeys(("rate", "interval", "repair_time"), RISING) | {
    "coverage": Influence(degree=4),
    "beta": Influence(degree=2),
    "beta_detected": Influence(degree=2),
}


def group_pfd(group: VotedGroup, values: Values, interval: Array) -> Array:
    rate, coverage, repair = values[group.rate], values[group.coverage], values[group.repair_time]
    channel_down, group_down = ((1 - coverage) * interval / share + repair for share in (2, 3))
    if not group.redundant:
        return (2 if group.voting == "2oo2" else 1) * rate * channel_down
    detected, undetected, beta = rate * coverage, rate * (1 - coverage), values[group.beta]
    beta_detected = values[group.beta_detected] if group.beta_detected else beta / 2
    independent = (1 - beta) * undetected + (1 - beta_detected) * detected
    common = beta_detected * detected * repair + beta * undetected * (interval / 2 + repair)
    return (6 if group.voting == "2oo3" else 2) * independent**2 * channel_down * group_down + common


class CompiledSafetyFunction(CompiledModel[SafetyFunction]):
    @cached_property
    def groups(self) -> list[VotedGroup]:
        return self.study.each(VotedGroup, self.model.groups)

    def describe(self) -> tuple[Measure, ...]:
        parts = tuple(self.measure(f"[{group.id}]", group.title, PROBABILITY) for group in self.groups)
        return (self.measure("", f"PFDavg of {self.model.title}", PROBABILITY, headline=True, parts=parts),)

    def evaluate(self, values: Values, keys: Sequence[str]) -> Mapping[str, Array]:
        found = {f"[{group.id}]": group_pfd(group, values, values[group.interval]) for group in self.groups}
        total = np.sum(list(found.values()), axis=0)
        if (total > 1).any():
            raise self.model.error(
                f"its PFDavg comes to {total.max():.3g}, which is above 1",
                "Check that the failure rates are per hour, and the test intervals in hours.",
            )
        return found | {"": total}

    def against_interval(self, values: Values) -> tuple[Array, Array]:
        """With all groups tested at the same interval, from a month to ten years: the hours, and [group, hours]."""
        hours = np.geomspace(730, 87_600, 60)
        return hours, np.array([group_pfd(group, values, hours) for group in self.groups])

    def influences(self, key: str, signed: Callable[[str], bool]) -> Influences:
        return merged(
            (held, use)
            for group in self.groups
            for field, use in _INFLUENCES.items()
            if (held := getattr(group, field))
        )

    def warnings(self, values: Values) -> list[str]:
        return [
            f'{self.model.place}: for "{group.title}", rate × test interval is {exposure:.2g}. The simplified '
            f"equations overstate the PFD above {_LARGEST_VALID_EXPOSURE:g}."
            for group in self.groups
            if (exposure := (values[group.rate] * (1 - values[group.coverage]) * values[group.interval])[0])
            > _LARGEST_VALID_EXPOSURE
        ]

"""A safety function's average probability of failure on demand, by the simplified equations of IEC 61508-6."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

from ..digits import format_given, format_number
from ..study.keys import PartKey
from ..study.laws import Array, Values
from ..study.lopa import SafetyFunction, VotedGroup
from .base import PROBABILITY, CompiledModel, Measure
from .concerns import Concern
from .impossible import rule_out
from .influence import FALLING, RISING, Influence, Influences, merged

_LARGEST_VALID_EXPOSURE = 0.1
_INFLUENCES = dict.fromkeys(("rate", "interval", "repair_time", "overhaul"), RISING) | {
    "test_coverage": FALLING,
    "coverage": Influence(degree=4),
    "beta": Influence(degree=2),
    "beta_detected": Influence(degree=2),
}


def _unnamed(name: str, unit: str, step: Array) -> Array:
    return step


def group_pfd(
    group: VotedGroup, values: Values, interval: Array, named: Callable[[str, str, Array], Array] = _unnamed
) -> Array:
    """`named` is given each step that the working shows, with its name and unit."""
    rate, coverage, repair = values[group.rate], values[group.coverage], values[group.repair_time]
    found = values[group.test_coverage] if group.test_coverage else np.ones(1)
    overhaul = values[group.overhaul] if group.overhaul else interval
    interval = np.minimum(interval, overhaul) if group.overhaul else interval
    hidden_for = named("Longest time hidden, on average", "hours", interval + (1 - found) * (overhaul - interval))
    channel_down = named("Mean time down of a channel (tCE)", "hours", (1 - coverage) * hidden_for / 2 + repair)
    if not group.redundant:
        return (2 if group.voting == "2oo2" else 1) * rate * channel_down
    group_down = named("Mean time down of the group (tGE)", "hours", (1 - coverage) * hidden_for / 3 + repair)
    detected = named("Detected failures (λDD)", "per hour", rate * coverage)
    undetected = named("Undetected failures (λDU)", "per hour", rate * (1 - coverage))
    beta = values[group.beta]
    beta_detected = values[group.beta_detected] if group.beta_detected else beta / 2
    independent = named(
        "A channel's own failures", "per hour", (1 - beta) * undetected + (1 - beta_detected) * detected
    )
    common = beta_detected * detected * repair + beta * undetected * (hidden_for / 2 + repair)
    # What a test finds and what it misses are two sawteeth, which peak together only once in an overhaul's time.
    out_of_step = (1 - coverage) ** 2 * found * (1 - found) * interval * (overhaul - interval) / 12
    coinciding = (6 if group.voting == "2oo3" else 2) * independent**2 * (channel_down * group_down - out_of_step)
    return named("Channels fail one by one", PROBABILITY, coinciding) + named("Common cause", PROBABILITY, common)


class CompiledSafetyFunction(CompiledModel[SafetyFunction]):
    @cached_property
    def groups(self) -> list[VotedGroup]:
        return self.study.each(VotedGroup, self.model.groups)

    def describe(self) -> tuple[Measure, ...]:
        parts = tuple(self.measure(str(PartKey("", group.id)), group.title, PROBABILITY) for group in self.groups)
        return (self.measure("", f"PFDavg of {self.model.title}", PROBABILITY, headline=True, parts=parts),)

    def evaluate(self, values: Values, keys: Sequence[str]) -> Mapping[str, Array]:
        found = {str(PartKey("", group.id)): group_pfd(group, values, values[group.interval]) for group in self.groups}
        total = np.sum(list(found.values()), axis=0)
        rule_out(
            total > 1,
            lambda _: self.model.error(
                f"its PFDavg comes to {format_number(total.max(), 3)}, which is above 1",
                "Check that the failure rates are per hour, and the test intervals in hours.",
            ),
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
        found = []
        for group in self.groups:
            hidden, interval = values[group.rate][0] * (1 - values[group.coverage][0]), values[group.interval][0]
            missed = 1 - values[group.test_coverage][0] if group.test_coverage else 0
            overhaul = values[group.overhaul][0] if group.overhaul else interval
            lead = f'{self.model.place}: for "{group.title}",'
            if (exposure := hidden * (interval + missed * (overhaul - interval))) > _LARGEST_VALID_EXPOSURE:
                found.append(
                    f"{lead} rate × {'the time that a failure stays hidden' if missed else 'test interval'} "
                    f"is {format_number(exposure, 2)}. "
                    f"The simplified equations overstate the PFD above {format_given(_LARGEST_VALID_EXPOSURE)}."
                )
        return found

    def concerns(self, values: Values) -> Iterator[Concern]:
        for group in self.groups:
            if group.overhaul and values[group.overhaul][0] < values[group.interval][0]:
                lead = f'{self.model.place}: for "{group.title}",'
                finding = f"{lead} the overhaul comes before the proof test, so it takes the test's place."
                yield Concern("overhaul", (group.key,), finding, "Check both times, which are in hours.")

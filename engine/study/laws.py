"""The ways to say how likely an event is. Times are in hours."""

from collections.abc import Mapping
from functools import singledispatch
from typing import Annotated, Any, ClassVar, Literal, get_args

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from .records import ANY_NUMBER, MONEY, NON_NEGATIVE, POSITIVE, PROBABILITY, SWITCH, Record, Ref, marked_fields, number

HOURS_PER_YEAR = 8760.0
Array = NDArray[np.float64]
Values = Mapping[Any, Array]
"""Each parameter's samples, by id; NaN under None; and what else is passed along, under the keys in `keys.py`."""

FailureRate = Annotated[str | None, number("failure rate", NON_NEGATIVE, "per hour")]


class _Law(Record):
    title: ClassVar[str]
    timed: ClassVar[bool] = False
    """Whether the probability depends on the mission time."""

    @property
    def main_field(self) -> str:
        return next(iter(marked_fields(type(self))))

    @property
    def main_ref(self) -> Ref:
        return marked_fields(type(self))[self.main_field]

    def chance(self, values: Values, mission_time: Array | float) -> Array:
        """The probability that the event is in effect."""
        raise NotImplementedError


class Probability(_Law):
    title = "Probability"
    kind: Literal["probability"] = "probability"
    probability: Annotated[str | None, number("probability", PROBABILITY, "probability")] = None

    def chance(self, values: Values, mission_time: Array | float) -> Array:
        return values[self.probability]


class Frequency(_Law):
    """Occurrences a year. With a duration the event is in effect a share f x d of the time; without, an instant."""

    title = "Frequency"
    kind: Literal["frequency"] = "frequency"
    frequency: Annotated[str | None, number("frequency", NON_NEGATIVE, "per year")] = None
    duration: Annotated[str | None, number("duration", NON_NEGATIVE, "hours", required=False)] = None

    def chance(self, values: Values, mission_time: Array | float) -> Array:
        hours = 0.0 if self.duration is None else values[self.duration]
        return values[self.frequency] * hours / HOURS_PER_YEAR


class Rate(_Law):
    """Not repaired: 1 - exp(-rate t)."""

    title = "Rate over the operating period"
    timed = True
    kind: Literal["rate"] = "rate"
    rate: FailureRate = None

    def chance(self, values: Values, mission_time: Array | float) -> Array:
        return -np.expm1(-values[self.rate] * mission_time)


class Repairable(_Law):
    """Unavailability at the mission time, starting as new: l/(l + m) (1 - exp(-(l + m) t)), m = 1/repair time."""

    title = "Repairable"
    timed = True
    kind: Literal["repairable"] = "repairable"
    rate: FailureRate = None
    repair_time: Annotated[str | None, number("mean repair time", POSITIVE, "hours")] = None

    def chance(self, values: Values, mission_time: Array | float) -> Array:
        total = values[self.rate] + 1 / values[self.repair_time]
        return values[self.rate] / total * -np.expm1(-total * mission_time)


@singledispatch
def mean_between_tests(x: Any) -> Any:
    """The mean of 1 - exp(-x t) for t from 0 to 1. The working registers a shorter way to write it."""
    # The closed form cancels to nothing for small x, where its series is exact to rounding.
    series = x / 2 * (1 - x / 3 * (1 - x / 4 * (1 - x / 5 * (1 - x / 6))))
    return np.where(x < 2e-3, series, 1 + np.expm1(-x) / np.maximum(x, 2e-3))


class PeriodicTest(_Law):
    """Failed with the probability 1 - exp(-rate t) at the time t since its last test. Tests are perfect and instant.

    On its own its mean is 1 - (1 - exp(-x))/x with x = rate x interval, or about x/2.
    """

    title = "Periodically tested"
    kind: Literal["tested"] = "tested"
    rate: FailureRate = None
    interval: Annotated[str | None, number("test interval", POSITIVE, "hours")] = None
    offset: Annotated[str | None, number("test offset", NON_NEGATIVE, "hours", required=False)] = None
    cost: Annotated[str | None, number("cost of a test", NON_NEGATIVE, MONEY, required=False)] = None

    def chance(self, values: Values, mission_time: Array | float) -> Array:
        return mean_between_tests(values[self.rate] * values[self.interval])


class WeibullLife(_Law):
    """Not repaired: 1 - exp(-((t - delay)/scale)^shape)."""

    title = "Weibull life"
    timed = True
    kind: Literal["weibull"] = "weibull"
    scale: Annotated[str | None, number("characteristic life", POSITIVE, "hours")] = None
    shape: Annotated[str | None, number("shape", POSITIVE)] = None
    delay: Annotated[str | None, number("failure-free time", ANY_NUMBER, "hours", required=False)] = None

    def chance(self, values: Values, mission_time: Array | float) -> Array:
        return -np.expm1(-self.hazard(values, mission_time))

    def hazard(self, values: Values, mission_time: Array | float) -> Array:
        age = mission_time if self.delay is None else np.maximum(mission_time - values[self.delay], 0)
        return (age / values[self.scale]) ** values[self.shape]


class Switch(_Law):
    """A house event: on or off."""

    title = "Switch"
    kind: Literal["switch"] = "switch"
    state: Annotated[str | None, number("state", SWITCH, "switch")] = None

    def chance(self, values: Values, mission_time: Array | float) -> Array:
        return values[self.state]


AnyLaw = Probability | Frequency | Rate | Repairable | PeriodicTest | WeibullLife | Switch
Law = Annotated[AnyLaw, Field(discriminator="kind")]
LAWS: dict[str, type[AnyLaw]] = {law().kind: law for law in get_args(AnyLaw)}

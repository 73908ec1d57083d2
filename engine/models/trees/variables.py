"""The independent things that a tree's logic is made of."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from operator import itemgetter
from typing import Literal

import numpy as np

from ...digits import format_given
from ...study.fault_trees import CommonCauseGroup, Event
from ...study.keys import Setting, Under
from ...study.laws import HOURS_PER_YEAR, Array, Frequency, PeriodicTest, Rate, Repairable, Values, WeibullLife
from ...study.schema import Study
from . import common_cause
from .starts import Starts

Number = Callable[[Values], Array]


def never(values: Values) -> Array:
    return np.zeros(1)


def _mission_time(study: Study, values: Values) -> Array | float:
    return values.get(Setting.MISSION_TIME, study.mission_time)


@dataclass(frozen=True)
class Sawtooth:
    """Failed with the probability share x (1 - exp(-rate x the time since its last test))."""

    rate: str | None
    interval: str | Under | None
    offsets: tuple[str | None, ...]
    """A common cause is found by the test of any of its members."""
    share: Number = lambda values: np.ones(1)


@dataclass(frozen=True)
class Variable:
    """Something that occurs independently of all else: an event, a common cause, a link or a leak."""

    id: str
    name: str
    nodes: tuple[str, ...]
    """The events that it belongs to."""
    chance: Number
    """That it is in effect; for a tested one, its mean."""
    kind: Literal["event", "switch", "unfinished", "adjustment"] = "event"
    frequency: Number | None = None
    """Occurrences a year, if it is counted by those."""
    only_while_sound: bool = False
    """Whether that frequency holds only while it has not failed, as a failure rate does."""
    duration: str | None = None
    parameter: str | None = None
    """Where it is no event: the parameter that is its probability."""
    sawtooth: Sawtooth | None = None

    @property
    def lasting(self) -> bool:
        return self.frequency is not None and (self.only_while_sound or self.duration is not None)

    def split(self) -> tuple[Variable, Variable]:
        """As the state of being in effect, and as the instant at which it occurs."""
        frequency = self.frequency or never

        def while_sound(values: Values) -> Array:
            return frequency(values) if self.only_while_sound else frequency(values) / (1 - self.chance(values))

        state = replace(self, id=f"{self.id}[in effect]", name=f"{self.name} (already in effect)", frequency=None)
        return state, Variable(self.id, self.name, self.nodes, never, frequency=while_sound)


def of_event(study: Study, event: Event, starts: Starts | None) -> Variable:
    law = event.law
    variable = Variable(
        event.id, event.title, (event.id,), lambda values: law.chance(values, _mission_time(study, values))
    )
    if event.house:
        return replace(variable, kind="switch")
    if isinstance(law, Frequency):
        return replace(variable, frequency=itemgetter(law.frequency), duration=law.duration)
    if isinstance(law, PeriodicTest):
        variable = replace(variable, sawtooth=Sawtooth(law.rate, law.interval, (law.offset,)))
    if starts and event.id in starts.within_a_year:
        return replace(variable, chance=partial(law.chance, mission_time=HOURS_PER_YEAR))
    if starts and event.id in starts.lasting:
        # A number per year is for the long run, whatever the mission time.
        variable = replace(variable, chance=partial(law.chance, mission_time=math.inf))
        return replace(variable, frequency=partial(_yearly, study, event), only_while_sound=True)
    if starts and event.id in starts.instants:
        return replace(variable, frequency=partial(_yearly, study, event), chance=never)
    return variable


def end_of_mission(study: Study) -> Variable:
    """It occurs once in each mission, and so turns a probability over the mission into a mean frequency."""

    def yearly(values: Values) -> Array:
        return np.array([HOURS_PER_YEAR]) / _mission_time(study, values)

    return Variable("(mission)", f"Once in {format_given(study.mission_time)} hours", (), never, "adjustment", yearly)


def _yearly(study: Study, event: Event, values: Values) -> Array:
    law, hours = event.law, _mission_time(study, values)
    if isinstance(law, Rate | Repairable | PeriodicTest):
        return values[law.rate] * HOURS_PER_YEAR
    if isinstance(law, WeibullLife):
        return law.hazard(values, hours) * HOURS_PER_YEAR / hours
    return law.chance(values, hours)


def of_common_cause(group: CommonCauseGroup, members: list[Variable]) -> Variable:
    """That just these members of a group fail together."""
    ids, names = tuple(member.id for member in members), ", ".join(member.name for member in members)
    share = partial(common_cause.fraction, group, len(members))
    whole = next((member for member in members if member.frequency), members[0])
    frequency, tests = whole.frequency, [member.sawtooth for member in members if member.sawtooth]
    offsets = tuple(dict.fromkeys(offset for test in tests for offset in test.offsets))
    return replace(
        whole,
        id=ids[0] if len(ids) == 1 else f"{group.id}[{' '.join(ids)}]",
        name=f"{names} (on its own)" if len(ids) == 1 else f"Common cause: {names}",
        nodes=ids,
        chance=lambda values: whole.chance(values) * share(values),
        frequency=(lambda values: frequency(values) * share(values)) if frequency else None,
        sawtooth=replace(tests[0], offsets=offsets, share=share) if tests else None,
    )

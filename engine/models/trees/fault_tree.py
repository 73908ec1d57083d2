"""A fault tree's measures: the probability or frequency of its top event, and what that means for availability."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

from ...study.fault_trees import AVAILABILITY, DOWNTIME, OUTAGES, Event, FaultTree
from ...study.laws import HOURS_PER_YEAR, Array, Frequency, Repairable, Values
from ..base import PER_YEAR, PROBABILITY, Measure
from ..concerns import Concern
from ..influence import Influences
from .base import TreeModel
from .circuit import TreeLogic
from .starts import Starts, long_run_starts


class CompiledFaultTree(TreeModel[FaultTree]):
    """In the long run the top is true a share Q of the time: the availability is 1 - Q, and the downtime 8760 Q hours.

    An outage starts when an event that is still sound fails while it is critical, so their frequency is the sum of
    Birnbaum's importance x the failure rate x the availability, over all repairable and tested events.
    """

    _long_run_key = ""
    """Set on the copies of the model that give the downtime and the outages."""

    @property
    def top(self) -> str | None:
        return self.model.top

    def describe(self) -> tuple[Measure, ...]:
        name = self.model.name or (self.study.node(self.top).title if self.top else self.model.id)
        unit, is_about_downtime = PER_YEAR if self.by_frequency else PROBABILITY, self.model.gives_availability
        top = self.measure("", name, unit, headline=not is_about_downtime)
        if not is_about_downtime:
            return (top,)
        return (
            top,
            self.measure(AVAILABILITY, "Availability", PROBABILITY, headline=True, higher_is_better=True),
            self.measure(DOWNTIME, "Time down", f"hours {PER_YEAR}", headline=True, is_commercial=True),
            self.measure(OUTAGES, "Outages", PER_YEAR, headline=True, is_commercial=True),
        )

    @property
    def main(self) -> Measure:
        return next((measure for measure in self.measures if measure.key == DOWNTIME), self.measures[0])

    def _afresh(self) -> CompiledFaultTree:
        return type(self)(self.study, self.model)

    @cached_property
    def _long_run(self) -> dict[str, CompiledFaultTree]:
        copies = {key: self._afresh() for key in (DOWNTIME, OUTAGES)}
        for key, copy in copies.items():
            copy._long_run_key = key
        return copies

    def logic_for(self, key: str) -> tuple[CompiledFaultTree, str]:
        key = DOWNTIME if key == AVAILABILITY else key
        return (self._long_run[key] if key and not self._long_run_key else self), key

    @property
    def by_frequency(self) -> bool:
        return self._long_run_key == OUTAGES if self._long_run_key else super().by_frequency

    @cached_property
    def starts(self) -> Starts:
        return long_run_starts(self.study, self.model) if self._long_run_key else super().starts

    def build(
        self, switches: Values | None = None, also: Sequence[str] = (), as_states: bool = False, split: bool = False
    ) -> tuple[TreeLogic, list[int]]:
        tree = self.new_logic([self.top, *also], switches, None if as_states else self.starts, split)
        return tree, [tree.node(self.top)]

    def weights(self, key: str, values: Values) -> dict[int, Array]:
        return {0: np.array([HOURS_PER_YEAR if key == DOWNTIME else 1.0])}

    def evaluate(self, values: Values, keys: Sequence[str]) -> Mapping[str, Array]:
        found = {}
        for logic, key in dict.fromkeys(map(self.logic_for, keys)):
            found[key] = logic.combine(key, values, logic.root_values(values))
        if AVAILABILITY in keys:
            found[AVAILABILITY] = 1 - found[DOWNTIME] / HOURS_PER_YEAR
        return found

    def bounds(self, key: str, values: Values) -> tuple[float, float]:
        logic, own_key = self.logic_for(key)
        low, high = TreeModel.bounds(logic, own_key, values)
        return (1 - high / HOURS_PER_YEAR, 1 - low / HOURS_PER_YEAR) if key == AVAILABILITY else (low, high)

    def influences(self, key: str, signed: Callable[[str], bool]) -> Influences | None:
        return None if key else super().influences(key, signed)

    def concerns(self, values: Values) -> Iterator[Concern]:
        yield from super().concerns(values)
        below = map(self.study.node, self.built[0].nodes if self.model.gives_availability else ())
        for event in (node for node in below if isinstance(node, Event)):
            if isinstance(event.law, Frequency) and not event.law.duration:
                finding = f'{self.model.place}: "{event.title}" starts outages that last no time.'
                yield Concern("no duration", (event.key,), finding, 'Add its repair time, as in "2/yr, repair 4 h".')
            if event.law.timed and not isinstance(event.law, Repairable):
                yield Concern(
                    "never repaired",
                    (event.key,),
                    f'{self.model.place}: "{event.title}" is never repaired. '
                    "Its chance within the operating period counts "
                    "as a share of the time, and it starts no outage.",
                    "Give it a repair time.",
                )

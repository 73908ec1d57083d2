"""Equipment whose components, and the plans to replace them, differ from sample to sample.

Few alternatives touch any one component, so each is worked out once for each of its own cases, and looked up.
"""

import hashlib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from ...logic.recent import Recent
from ...study.adopting import starting_anew, with_renewals
from ...study.alternatives import Alternative
from ...study.equipment import Component, EquipmentLosses
from ...study.keys import PartKey, Window
from ...study.laws import Array, Values
from ...study.records import Key
from ..equipment import ADDS_UP, REPLACEMENTS, CompiledEquipment, of_the_whole
from ..impossible import Flags
from .cases import Some, cases_of, occasions
from .limits import MustBeBuilt
from .presence import EVERYWHERE, Presence, is_chosen

_MOST_VALUES_KEPT = 1_000_000


class UndecidedEquipment(CompiledEquipment):
    def __init__(self, presence: Presence, model: EquipmentLosses) -> None:
        super().__init__(presence.study, model)
        self._presence = presence
        self._kept: Recent[dict[str, Array]] = Recent(_MOST_VALUES_KEPT, lambda one: 50 + sum(map(len, one.values())))

    @property
    def with_plans(self) -> list[Component]:
        renewed = {renewal.component for one in self._presence.undecided for renewal in one.renewals}
        return [component for component in self.components if component.has_plan or component.id in renewed]

    @property
    def ages(self) -> bool:
        later = (part for one in self._presence.undecided if one.starts_after for part in one.parts)
        return super().ages or any(part.component in self.model.components for part in later)

    @cached_property
    def _numbers(self) -> dict[str, list[Key]]:
        """Each component's, with those that all share."""
        needs = self.study.index.needs
        owners = (self.model.key, *(("condition", name) for name in self.model.conditions))
        shared = [need for owner in owners for need in needs[owner] if need[0] == "parameter"]
        return {one.id: [*needs[one.key], *shared] for one in self.components}

    @cached_property
    def _touching(self) -> dict[str, list[Alternative]]:
        return {one.id: self._presence.touching([one.key, *self._numbers[one.id]]) for one in self.components}

    def _in_effect(self, component: Component, values: Values, by_year: bool) -> dict[Alternative, Flags]:
        """Within a year, a replacement does not matter if it is still to come, or another has followed it."""
        found = {one: is_chosen(one.id, values) for one in self._touching[component.id]}
        dates = {
            one: one.date_of(renewal)
            for one in found
            for renewal in one.renewals
            if by_year and len(one.renewals) == 1 and not (renewal.age or one.overrides or one.parts)
        }
        is_superseded = ~EVERYWHERE
        for one in sorted(dates, key=dates.__getitem__, reverse=True) if len(dates) > 1 else ():
            is_past = found[one] & (dates[one] < values[Window.START])
            found[one] = found[one] & (dates[one] < values[Window.END]) & ~is_superseded
            is_superseded = is_superseded | is_past
        return found

    def _as_planned(self, component: Component, chosen: Sequence[Alternative]) -> Component:
        brought = [one.starts_after for one in chosen if one.starts_after and starting_anew(component, one)]
        return with_renewals(component.changed(installed_after=max(brought)) if brought else component, chosen)

    def _alone(self, component: Component, values: Values, wanted: frozenset[str]) -> dict[str, Array]:
        wanted -= set() if component.has_plan else {REPLACEMENTS}
        shares = self.shares([component], self.modes(values, [component]), values, wanted)
        return {share: rows[0] for share, rows in shares.items()}

    def _under_plan(
        self, component: Component, chosen: Sequence[Alternative], values: Values, wanted: frozenset[str]
    ) -> dict[str, Array]:
        """Kept, as batch after batch of sets asks for the same."""
        read = (*(name for _, name in self._numbers[component.id]), *(edge for edge in Window if edge in values))
        digest = hashlib.sha256(b"".join(values[name].tobytes() for name in read)).digest()
        key = component.id, tuple(one.id for one in chosen), wanted, digest
        return self._kept.get(key, lambda: self._alone(self._as_planned(component, chosen), values, wanted))

    def _of_component(self, component: Component, values: Values, wanted: frozenset[str]) -> dict[str, Array]:
        in_effect = self._in_effect(component, values, Window.START in values and "hazard" not in wanted)
        cases, which = cases_of(in_effect.values(), len(values[None]), occasions(values, by_year=True))
        plans = {one: on[cases] for one, on in in_effect.items() if one.renewals or one.parts or one.starts_after}
        examples, plan_of = cases_of(plans.values(), len(cases))
        found = {kind: np.zeros(len(cases)) for kind in wanted}
        terms = self._presence.of_member(self.model.key, component.key)
        for plan, example in enumerate(examples):
            own = np.flatnonzero(plan_of == plan)
            some = Some(values, cases[own])
            if terms(some)[0]:
                results = self._under_plan(component, [one for one, on in plans.items() if on[example]], some, wanted)
                for kind in wanted.intersection(results):
                    found[kind][own] = results[kind]
        return {kind: result[which] for kind, result in found.items()}

    def evaluate(self, values: Values, keys: Sequence[str]) -> Mapping[str, Array]:
        asked = [PartKey.parse(key) for key in keys]
        if any(key.whole not in (*ADDS_UP, REPLACEMENTS) for key in asked):
            # Which component fails first is no sum over them.
            if plans := [
                one.id
                for some in self._touching.values()
                for one in some
                if one.renewals or one.parts or one.starts_after
            ]:
                raise MustBeBuilt(plans)
            return super().evaluate(values, keys)
        summed = frozenset(ADDS_UP[key.whole] for key in asked if not key.member)
        found: dict[str, Array] = defaultdict(lambda: np.zeros(len(values[None])))
        for component in self.components:
            own = {key.whole for key in asked if key.member == component.id}
            for kind, result in self._of_component(component, values, summed | own).items() if summed | own else ():
                found[str(PartKey(kind, component.id))] = result
                if kind in summed:
                    found[kind] += result
        return {**found, **of_the_whole({share: found[share] for share in summed})}

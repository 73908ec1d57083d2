"""The rule for credit, applied to each sample's own safeguards, with the chances that its alternatives give them."""

import math
from collections.abc import Hashable, Mapping
from functools import partial
from itertools import compress

import numpy as np

from ...study.adopting import adopted
from ...study.alternatives import Alternative
from ...study.errors import BowknotError
from ...study.laws import Values
from ...study.records import Key
from ..credit import Contest, best_set, entangled
from ..impossible import Flags
from ..independence import Party
from .cases import cases_of
from .presence import Presence, Where, is_chosen


def where_credited[T: Hashable](presence: Presence, contest: Contest[T], present: Mapping[T, Where]) -> dict[T, Where]:
    """For each of the contest's safeguards, given where each is there."""
    found = {name: present[name] for name in contest.parties}
    for group in entangled(contest.rivals, contest.parties):
        if len(group) > 1:
            rivalry = _Rivalry(presence, contest, {name: present[name] for name in contest.parties if name in group})
            found |= {name: partial(rivalry.where, name) for name in group}
    return found


def changing_the_chance(presence: Presence, party: Party) -> list[Alternative]:
    """To add or remove the safeguard itself is no change to its chance of failing."""
    own: list[Key] = [] if party.address[0] == "barrier" else [(party.address[0], party.address[1])]
    behind = set(presence.study.index.behind([*own, *party.reliance.starts]))
    return [
        alternative
        for alternative in presence.touching(behind)
        if not behind.isdisjoint(
            alternative.changed(parts=(), capital_cost=None, running_cost=None, life=None).subjects
        )
        or any(part.key in behind and part.key not in own for part in alternative.parts)
    ]


class _Rivalry[T: Hashable]:
    """Safeguards that depend on each other. The rule is applied once for each case of them that a sample has."""

    def __init__(self, presence: Presence, contest: Contest[T], present: Mapping[T, Where]) -> None:
        self._study, self._contest, self._present = presence.study, contest, present
        self._changing = {name: changing_the_chance(presence, contest.parties[name]) for name in present}
        self._alternatives = list(dict.fromkeys(one.id for changing in self._changing.values() for one in changing))
        self._chances: dict[tuple[T, tuple[str, ...]], float] = {}
        self._credited: dict[bytes, set[T]] = {}

    def where(self, name: T, values: Values) -> Flags:
        rows = [where(values) for where in self._present.values()]
        flags = np.array(np.broadcast_arrays(*rows, *(is_chosen(one, values) for one in self._alternatives)))
        cases, which = cases_of(flags, flags.shape[1])
        return np.array([name in self._credited_in(flags[:, case]) for case in cases])[which]

    def _credited_in(self, case: Flags) -> set[T]:
        if (key := case.tobytes()) not in self._credited:
            there, chosen = np.split(case, [len(self._present)])
            parties = {name: self._contest.parties[name] for name in compress(self._present, there)}
            chance_of = partial(self._chance, set(compress(self._alternatives, chosen)))
            self._credited[key] = best_set(self._contest.rivals, parties, chance_of)
        return self._credited[key]

    def _chance(self, chosen: set[str], name: T) -> float:
        changing = self._changing[name]
        own = [alternative for alternative in changing if alternative.id in chosen]
        if (key := (name, tuple(alternative.id for alternative in own))) not in self._chances:
            try:
                study = adopted(self._study.changed(alternatives=changing), own) if changing else self._study
                self._chances[key] = self._contest.chance_in(study, name)
            except BowknotError:
                # These alternatives cannot go together, so the sample is ruled out whatever is credited.
                self._chances[key] = math.inf
        return self._chances[key]

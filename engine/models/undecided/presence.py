"""In which samples a planned part is there."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations

import numpy as np

from ...study.alternatives import Alternative, Part
from ...study.keys import Chosen, Under
from ...study.laws import Values
from ...study.records import Key
from ...study.schema import Study
from ..impossible import Flags

Where = Callable[[Values], Flags]
"""By sample; or one flag that holds for all."""
EVERYWHERE = np.ones(1, bool)
_MOST_ON_ONE_NUMBER = 3


def is_chosen(alternative: str, values: Values) -> Flags:
    return np.asarray(values[Chosen(alternative)], bool)


def any_chosen(alternatives: Iterable[str], values: Values) -> Flags:
    return reduce(np.logical_or, (is_chosen(name, values) for name in alternatives), ~EVERYWHERE)


@dataclass(frozen=True)
class Terms:
    """A part is there if one of each group of alternatives that add it is chosen, and none that removes it."""

    added_by: tuple[tuple[str, ...], ...] = ()
    removed_by: tuple[str, ...] = ()

    @property
    def vary(self) -> bool:
        return bool(self.added_by or self.removed_by)

    @property
    def alternatives(self) -> set[str]:
        return set(self.removed_by).union(*self.added_by)

    def __call__(self, values: Values) -> Flags:
        added = (any_chosen(group, values) for group in self.added_by)
        return reduce(np.logical_and, added, ~any_chosen(self.removed_by, values))


class Presence:
    def __init__(self, study: Study, undecided: Sequence[Alternative]) -> None:
        """The study holds every part that they add or remove."""
        self.study, self.undecided = study, undecided
        self._parts: dict[Key, dict[Part, list[str]]] = defaultdict(lambda: defaultdict(list))
        self._subjects = {one.id: one.subjects for one in undecided}
        for one in undecided:
            for part in one.parts:
                self._parts[part.key][part].append(one.id)

    def _terms(self, key: Key, is_meant: Callable[[Part], bool]) -> Terms:
        parts = {part: names for part, names in self._parts.get(key, {}).items() if is_meant(part)}
        return Terms(
            tuple(tuple(names) for part, names in parts.items() if part.action == "add"),
            tuple(name for part, names in parts.items() if part.action == "remove" for name in names),
        )

    def of_member(self, owner: Key, member: Key) -> Terms:
        """Of a gate's input, a cause's layer or a system's component."""
        is_listed = (owner[0], member[0]) in (("node", "node"), ("cause", "layer"), ("model", "component"))
        return self._terms(member, lambda part: is_listed and (part.gate or part.cause) in (None, owner[1]))

    def of_barrier(self, model: Key, barrier_id: str) -> Terms:
        return self._terms(model, lambda part: part.barrier == barrier_id)

    def on_the_way(self, start: Key, target: Key) -> Where | None:
        """Where the one still depends on the other. None if that is everywhere."""
        index, above = self.study.index, {target}
        steps: list[tuple[Key, Key, Terms]] = []
        for key in index.below([start]):
            for need in (need for need in index.needs[key] if need in above):
                steps.append((key, need, self.of_member(key, need)))
                above.add(key)

        def where(values: Values) -> Flags:
            leads = {target: EVERYWHERE}
            for key, need, terms in steps:
                leads[key] = leads.get(key, ~EVERYWHERE) | (leads[need] & terms(values))
            return leads[start]

        return where if any(terms.vary for _, _, terms in steps) else None

    def options_for(self, parameter_id: Hashable) -> dict[Under, Where]:
        """The values that alternatives can give a stated number, and where each holds. Empty for none, or many."""
        changes = {one.id: own for one in self.undecided for own in one.overrides if own.parameter == parameter_id}
        names = list(changes)
        if (
            not (0 < len(names) <= _MOST_ON_ONE_NUMBER and isinstance(parameter_id, str))
            or self.study.parameter(parameter_id).derived
        ):
            return {}
        mixes = (mix for size in range(len(names) + 1) for mix in combinations(names, size))
        return {
            Under(parameter_id, mix): Terms(tuple((one,) for one in mix), tuple(n for n in names if n not in mix))
            for mix in mixes
            if len({changes[name] for name in mix if changes[name].factor is None}) < 2
        }

    def touching(self, starts: Iterable[Key]) -> list[Alternative]:
        """Those that change any of these, or anything behind them."""
        behind = set(self.study.index.behind(starts))
        return [one for one in self.undecided if not behind.isdisjoint(self._subjects[one.id])]

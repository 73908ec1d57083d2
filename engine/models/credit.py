"""The one rule for which safeguards earn credit against a cause.

One that is not independent of the cause earns none. Of the others, the independent set that gives the lowest chance of
all failing is credited. So their order does not matter, one more never raises the risk, and one fewer never lowers it.
Where a study gives them a precedence, they are credited in that order instead.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations

from ..study.errors import BowknotError
from ..study.schema import Study
from .independence import Party

type Rivals[T] = Mapping[T, Mapping[T, str]]
"""For each safeguard that is not independent of some others: those others, each with what the two share."""
_MOST_ENTANGLED = 32


def against_cause(study: Study, safeguard: Party, cause: Party) -> str:
    """Why the safeguard earns no credit against the cause; empty if it may."""
    shared = safeguard.shared_with(study, cause)
    return f'it shares "{shared}" with the cause' if shared else ""


def against_safeguard(shared: str, other: Party, noun: str) -> str:
    return f'it shares "{shared}" with the {noun} "{other.reliance.title}"'


def rivals_among[T: Hashable](study: Study, safeguards: Mapping[T, Party]) -> dict[T, dict[T, str]]:
    users: dict[Hashable, list[T]] = defaultdict(list)
    for name, party in safeguards.items():
        for thing in (*party.reliance.tags, *party.reliance.parts):
            users[thing].append(name)
    found: dict[T, dict[T, str]] = defaultdict(dict)
    for first, second in dict.fromkeys(pair for names in users.values() for pair in combinations(names, 2)):
        ours, theirs = safeguards[first], safeguards[second]
        if (shared := ours.shared_with(study, theirs)) and theirs.shared_with(study, ours):
            found[first][second] = found[second][first] = shared
    return dict(found)


def entangled[T: Hashable](rivals: Rivals[T], among: Collection[T]) -> list[list[T]]:
    """The groups in which each is a rival of another, directly or through a third."""
    groups, waiting = [], dict.fromkeys(among)
    while waiting:
        group = [next(iter(waiting))]
        del waiting[group[0]]
        for name in group:
            reached = [other for other in rivals.get(name, ()) if other in waiting]
            group += reached
            for other in reached:
                del waiting[other]
        groups.append(group)
    return groups


def best_set[T: Hashable](rivals: Rivals[T], among: Mapping[T, Party], chance_of: Callable[[T], float]) -> set[T]:
    """The safeguards to credit. Of two sets that are as good, it is the one that holds the earlier of `among`."""
    places, credited = {name: place for place, name in enumerate(among)}, set[T]()
    for group in entangled(rivals, among):
        group.sort(key=places.__getitem__)
        if len(group) == 1:
            credited.add(group[0])
        elif any(among[name].precedence for name in group):
            for name in sorted(group, key=lambda name: among[name].precedence or math.inf):
                if credited.isdisjoint(rivals[name]):
                    credited.add(name)
        elif all(set(group) - {name} <= rivals[name].keys() for name in group):
            credited.add(min(group, key=chance_of))
        else:
            credited.update(_searched(rivals, group, {name: chance_of(name) for name in group}))
    return credited


def _searched[T: Hashable](rivals: Rivals[T], group: list[T], chances: Mapping[T, float]) -> tuple[T, ...]:
    if len(group) > _MOST_ENTANGLED:
        raise BowknotError(
            "",
            f"{len(group)} safeguards against one cause share equipment with each other, which is too many to weigh",
            "Claim credit for fewer of them, or join them in one fault tree.",
        )

    @cache
    def best(left: tuple[T, ...]) -> tuple[T, ...]:
        if not left:
            return ()
        first, others = left[0], left[1:]
        with_first = (first, *best(tuple(name for name in others if name not in rivals[first])))
        return min(with_first, best(others), key=lambda names: math.prod(chances[name] for name in names))

    return best(tuple(group))


@dataclass(frozen=True)
class Contest[T: Hashable]:
    """Safeguards that are independent of their cause, though perhaps not of each other."""

    parties: Mapping[T, Party]
    rivals: Rivals[T]
    chance_in: Callable[[Study, T], float]
    """A safeguard's chance of failing at a study's best estimates."""

    def credited(self, study: Study) -> set[T]:
        return best_set(self.rivals, self.parties, partial(self.chance_in, study))


def contest_against(
    study: Study, cause: Party, safeguards: Mapping[str, Party], chance_in: Callable[[Study, str], float]
) -> Contest[str]:
    eligible = {
        name: safeguards[name] for name in sorted(safeguards) if not against_cause(study, safeguards[name], cause)
    }
    return Contest(eligible, rivals_among(study, eligible), chance_in)


def withheld(
    study: Study, cause: Party, safeguards: Mapping[str, Party], chance_in: Callable[[Study, str], float], noun: str
) -> dict[str, str]:
    """The safeguards that earn no credit against the cause, by their ids, and why not."""
    contest = contest_against(study, cause, safeguards, chance_in)
    credited = contest.credited(study)

    def reason(name: str) -> str:
        if name not in contest.parties:
            return against_cause(study, safeguards[name], cause)
        winner = next(other for other in contest.rivals[name] if other in credited)
        return against_safeguard(contest.rivals[name][winner], safeguards[winner], noun)

    return {name: reason(name) for name in safeguards if name not in credited}

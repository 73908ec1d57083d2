"""Are two events one failure, where they name the same equipment and meet under AND?"""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from ..edits.elements import put
from ..models.as_designed import node_chance
from ..study.equipped import TagKey, tag_key
from ..study.fault_trees import ANY_INPUT, Event, Gate
from ..study.records import retargeted
from ..study.schema import Study
from ..suggest.tags import tags_in
from .doubt import Doubt

_BY_HAND = "If not, put them in a common-cause group, or use one event for both"
_MOST_PAIRS = 5
"""Further ones are asked about once these are answered, as each takes a solution of the tree."""


def doubts(study: Study) -> Iterator[Doubt]:
    asked = 0
    for first, second, tag in _meeting_under_and(study):
        can_merge = _can_merge(study, first, second)
        doubt = Doubt(
            "same event",
            f"{first.id}:{second.id}",
            f'"{first.title}" and "{second.title}" both name {tag}. Are they separate failures?',
            "Yes, and independent",
            "No, make them one event, with the higher chance" if can_merge else _BY_HAND,
            (first.key, second.key),
            partial(_merged, first.id, second.id) if can_merge else None,
        )
        if doubt.id not in study.accepted:
            yield doubt
            if (asked := asked + 1) == _MOST_PAIRS:
                return


def _meeting_under_and(study: Study) -> Iterator[tuple[Event, Event, str]]:
    """A line's barriers are left out: their credit already follows what they share."""
    naming: dict[TagKey, dict[str, str]] = defaultdict(dict)
    grouped = {member for group in study.groups for member in group.members}
    for event in study.events:
        for tag in tags_in(event.name) if not event.house and event.id not in grouped else ():
            if not tag.is_place:
                naming[tag_key(tag.text)][event.id] = tag.text
    suspects = {event: key for key, events in naming.items() if len(events) > 1 for event in events}
    below: dict[str, frozenset[str]] = {event: frozenset([event]) for event in suspects}
    met: set[tuple[str, str]] = set()
    for gate in sorted(study.gates, key=lambda gate: study.index.rank[gate.key]) if suspects else ():
        inputs = [below.get(child, frozenset()) for child in gate.children]
        below[gate.id] = frozenset().union(*inputs)
        if gate.kind in ANY_INPUT or gate.k == 1 or gate.is_line:
            continue
        seen: dict[TagKey, str] = {}
        for events in inputs:
            for name in sorted(events):
                other = seen.get(suspects[name])
                if other and other not in events and (pair := (min(other, name), max(other, name))) not in met:
                    met.add(pair)
                    yield study.event(pair[0]), study.event(pair[1]), naming[suspects[name]][name]
            seen = {suspects[name]: name for name in sorted(events)} | seen


def _can_merge(study: Study, first: Event, second: Event) -> bool:
    """Not where a vote would lose an input, or an alternative what it changes."""
    own = study.index.below([first.key, second.key])
    is_changed = any(user.space == "alternative" for key in own for user in study.index.used_by(key))
    gates = (user for user in study.index.used_by(first.key) if isinstance(user, Gate) and second.id in user.children)
    return not is_changed and all(gate.kind in ("and", "or") for gate in gates)


def _merged(first: str, second: str, study: Study) -> Study:
    dropped, kept = sorted((first, second), key=partial(node_chance, study))
    users = []
    for user in study.index.used_by(("node", dropped)):
        moved = retargeted(user, lambda space, target: kept if (space, target) == ("node", dropped) else target)
        users.append(moved.changed(inputs=tuple(dict.fromkeys(moved.inputs))) if isinstance(moved, Gate) else moved)
    return put(study, *filter(None, users), removing=[("node", dropped)])

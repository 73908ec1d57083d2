"""How much of a result's movement, from one version of a study to another, each change accounts for."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import permutations

from ..models.compiled import CompiledStudy
from ..study.alternatives import Alternative
from ..study.contents import LISTS
from ..study.differences import Difference, differences
from ..study.errors import BowknotError
from ..study.records import Key, Record, references
from ..study.schema import PAPERWORK, Study
from .decision import Appraisal, Decision
from .options import Basis

MOST_IN_EVERY_ORDER, _MOST_APART = 5, 40
_WORDS = ("name", "notes", "source", "owner", "reason", "since", "actions")
_SETTING = "setting"


@dataclass(frozen=True)
class Change:
    """Differences that cannot be made apart, such as a new event, its number and the gate that takes it."""

    differences: tuple[Difference, ...]

    @property
    def keys(self) -> set[Key]:
        return set(map(_key, self.differences))

    @property
    def is_only_words(self) -> bool:
        return all(one.path and one.path[-1] in _WORDS for one in self.differences)


def _key(difference: Difference) -> Key:
    return difference.element or (_SETTING, str(difference.path[0]))


def _referred_to(study: Study, key: Key) -> Iterator[tuple[str, str]]:
    held = getattr(study, key[1]) if key[0] == _SETTING else study.index.elements.get(key)
    for record in held if isinstance(held, tuple) else (held,):
        if isinstance(record, Record):
            yield from ((ref.space, target) for ref, target in references(record) if target)


def changes_between(before: Study, after: Study) -> list[Change]:
    found: dict[Key, list[Difference]] = {}
    for one in differences(before, after):
        if one.element or one.path[0] not in PAPERWORK:
            found.setdefault(_key(one), []).append(one)
    groups = {key: [key] for key in found}
    for key in found:
        for own, other in ((before, after), (after, before)):
            for space, target in _referred_to(own, key):
                if space == "measure":
                    needed, in_both = ("model", own.index.measures[target][0]), target in other.index.measures
                else:
                    needed, in_both = (space, target), (space, target) in other.index.elements
                if not in_both and needed in groups and groups[needed] is not groups[key]:
                    smaller, larger = sorted((groups[needed], groups[key]), key=len)
                    larger += smaller
                    groups |= dict.fromkeys(smaller, larger)
    distinct = {id(group): group for group in groups.values()}.values()
    changes = [Change(tuple(one for key in group for one in found[key])) for group in distinct]
    changes.sort(key=lambda change: change.is_only_words)
    return (
        changes if len(changes) <= _MOST_APART else [*changes[: _MOST_APART - 1], _joined(changes[_MOST_APART - 1 :])]
    )


def _joined(changes: Iterable[Change]) -> Change:
    return Change(tuple(one for change in changes for one in change.differences))


def _partly_changed(before: Study, after: Study, keys: set[Key]) -> Study:
    fields = {name: getattr(after, name) for space, name in keys if space == _SETTING}
    for name in LISTS:
        old, new = ({one.key: one for one in getattr(study, name)} for study in (before, after))
        versions = ((new if key in keys else old).get(key) for key in new | old)
        fields[name] = tuple(filter(None, versions))
    return before.changed(**fields)


@dataclass(frozen=True)
class Movement:
    old: float
    new: float
    parts: tuple[float, ...] | None
    """Each change's. They add up to the movement. None where some changes give no result without the others."""

    @property
    def has_moved(self) -> bool:
        return not math.isclose(self.old, self.new, rel_tol=1e-9)


def movement(
    before: Study,
    after: Study,
    changes: Sequence[Change],
    value_of: Callable[[Study], float],
    progress: Callable[[float], None] | None = None,
) -> Movement:
    """A change's part is its mean effect over the orders in which the changes could be made: its Shapley value.

    With many changes, only the listed order and its reverse are taken.
    """
    weighty = [at for at, change in enumerate(changes) if not change.is_only_words]

    @cache
    def value(made: frozenset[int]) -> float:
        if len(made) == len(weighty):
            return value_of(after)
        return value_of(_partly_changed(before, after, {key for at in made for key in changes[at].keys}))

    old, new, parts = value_of(before), value(frozenset(weighty)), [0.0] * len(changes)
    orders = list(permutations(weighty)) if len(weighty) <= MOST_IN_EVERY_ORDER else [(*weighty,), (*weighty[::-1],)]
    try:
        for turn, order in enumerate(orders):
            for done, at in enumerate(order):
                if progress:
                    progress((turn + done / len(order)) / len(orders))
                parts[at] += (value(frozenset(order[: done + 1])) - value(frozenset(order[:done]))) / len(orders)
    except BowknotError:
        return Movement(old, new, None)
    return Movement(old, new, tuple(parts))


def result_today(measure_id: str, alternative: str | None = None) -> Callable[[Study], float]:
    """With each barrier as its status says, so that a bypass counts as a change."""

    def value_of(study: Study) -> float:
        compiled = CompiledStudy(study).under(alternative)
        return (compiled.today_for(compiled.measure(measure_id).model) or compiled).values(measure_id)[measure_id]

    return value_of


def lead_of(
    first: Sequence[Alternative], second: Sequence[Alternative], decision: Decision
) -> Callable[[Study], float]:
    """By how much the first set does better than the second, judged as in this decision."""

    def value_of(study: Study) -> float:
        compiled = CompiledStudy(study)
        basis = Basis(compiled, decision.risk and compiled.measure(decision.risk.id))

        def total(chosen: Sequence[Alternative]) -> float:
            measures = study.each(Alternative, (one.id for one in chosen))
            return Appraisal.of_set(basis, decision.plan, measures).expected.total

        return total(second) - total(first)

    return value_of

"""Setting up common-cause groups."""

from collections.abc import Sequence

from ..study.errors import BowknotError
from ..study.fault_trees import CommonCauseGroup, Event
from ..study.laws import PeriodicTest
from ..study.records import references
from ..study.schema import Study
from .elements import fresh_id, ids_in, put

_MGL_LETTERS = ("beta", "gamma", "delta", "epsilon")


def add_group(study: Study, name: str, members: Sequence[str]) -> Study:
    """The members come to share the first one's numbers, which is only done if that changes none of them."""
    if len(members) < 2:
        raise BowknotError(f'Group "{name}"', "it needs at least two members", "Choose the events that fail together.")
    first, *others = map(study.event, members)
    for other in others:
        if _failure_data(study, other) != _failure_data(study, first):
            raise other.error(
                f'its failure data differ from those of "{first.title}"',
                "A group is for like components: give them the same kind, values and ranges first.",
            )
    group = CommonCauseGroup(id=fresh_id(name, ids_in(study, "group"), "group"), name=name, members=tuple(members))
    for member in (first, *others):
        for key in study.index.needs[member.key]:
            if changer := next((u for u in study.index.used_by(key) if u.space == "alternative"), None):
                raise changer.error(f'it changes "{member.title}" alone', "Remove that change before grouping it.")

    def joined(member: Event) -> Event:
        own_tests = (
            {"offset": member.law.offset, "cost": member.law.cost} if isinstance(member.law, PeriodicTest) else {}
        )
        return member.changed(law=first.law.changed(**own_tests))

    return put(study, with_method(group, "beta"), *map(joined, others))


def _failure_data(study: Study, event: Event) -> list[object]:
    numbers = (
        study.parameter(target) if target else None for ref, target in references(event) if ref.label != "test offset"
    )
    return [
        event.law.kind,
        *(p and (p.value, p.low, p.high, p.shape, p.measure, p.formula, p.fuzzy, p.evidence) for p in numbers),
    ]


def with_method(group: CommonCauseGroup, method: str) -> CommonCauseGroup:
    """The factors mean something else under each method, so they start empty."""
    group = group.changed(method=method)
    return group.changed(factors=(None,) * group.factor_count)


def with_factor(group: CommonCauseGroup, position: int, parameter: str | None) -> CommonCauseGroup:
    held = dict(enumerate(group.factors)) | {position: parameter}
    return group.changed(factors=tuple(held.get(n) for n in range(group.factor_count)))


def factor_names(group: CommonCauseGroup) -> list[str]:
    if group.method in ("alpha", "phi"):
        return [f"{group.method} {n + 1}" for n in range(group.factor_count)]
    return [_MGL_LETTERS[n] if n < len(_MGL_LETTERS) else f"factor {n + 2}" for n in range(group.factor_count)]

"""The ordinary study that results from adopting an alternative."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from .alternatives import Alternative, Override, Swap
from .bow_ties import BowTie, Branch, Category, Consequence, EndEvent
from .errors import BowknotError
from .parameters import Parameter
from .records import Model
from .tags import same_words

if TYPE_CHECKING:
    from .schema import Study

Result = EndEvent | Category
_GENERATED_ID = re.compile(r"(end|loss)_?\d*")


def adopted(study: "Study", alternative: Alternative) -> "Study":
    overrides = {override.parameter: override for override in alternative.overrides}
    parameters = [
        _overridden(study, alternative, overrides[p.id]) if p.id in overrides else p for p in study.parameters
    ]
    stand_ins = {swap.model: _stand_in(study, swap) for swap in alternative.swaps}
    lost = {measure: error for swap in alternative.swaps for measure, error in unmatched(study, swap).items()}
    for parameter in parameters:
        if parameter.measure in lost:
            raise lost[parameter.measure]
    valuations = [valuation for valuation in study.economics.valuations if valuation.measure not in lost]
    return study.changed(
        parameters=parameters,
        models=[stand_ins.get(model.id, model) for model in study.models],
        forced=tuple({forced.node: forced for forced in (*study.forced, *alternative.forced)}.values()),
        economics=study.economics.changed(valuations=valuations),
        alternatives=(),
    )


def _overridden(study: "Study", alternative: Alternative, override: Override) -> Parameter:
    before = study.parameter(override.parameter)
    after = override.applied_to(before)
    if not override.has_own_range or (after.value, after.family()) == (before.value, before.family()):
        return after
    # One that holds all of another's changes and more is a combination, and shares that one's draws.
    own = set(alternative.overrides)
    members = [one for one in study.alternatives if override in one.overrides and set(one.overrides) < own]
    return after.changed(drawn_for=min(members, key=lambda one: len(one.overrides), default=alternative).id)


def counterparts(study: "Study", swap: Swap) -> dict[str, str | None]:
    """For each end event and consequence of the original that is settled: the stand-in's, or None if it has none."""
    original, other = study.find(Model, swap.model), study.find(Model, swap.replacement)
    if not (isinstance(original, BowTie) and isinstance(other, BowTie)):
        return {}
    found: dict[str, str | None] = {}
    for ours, theirs in ((original.ends, other.ends), (original.categories, other.categories)):
        stated = {match.result: match.counterpart for match in swap.matches}
        known = {None, *(one.id for one in theirs)}
        found |= _matched(ours, theirs, {r.id: stated[r.id] for r in ours if stated.get(r.id, "") in known})
    return found


def _matched(ours: Sequence[Result], theirs: Sequence[Result], found: dict[str, str | None]) -> dict[str, str | None]:
    def same_name(first: Result, second: Result) -> bool:
        return same_words(first.title, second.title)

    def same_id(first: Result, second: Result) -> bool:
        """An id that was chosen, or made from an earlier name, says as much as a name."""
        return first.id == second.id and not _GENERATED_ID.fullmatch(first.id)

    for same in (same_name, same_id):
        for result in ours:
            free = [one for one in theirs if same(result, one) and one.id not in found.values()]
            rivals = [one for one in ours if same(result, one)]
            if result.id not in found and len(free) == len(rivals) == 1:
                found[result.id] = free[0].id
    return found


def unmatched(study: "Study", swap: Swap) -> dict[str, BowknotError]:
    """The measures for which nothing in the stand-in is known to answer, each with the question to ask."""
    original, other = study.find(Model, swap.model), study.find(Model, swap.replacement)
    if not (isinstance(original, BowTie) and isinstance(other, BowTie)):
        return {}
    settled = counterparts(study, swap)
    results: list[Result] = [*original.ends, *original.categories]
    return {
        original.measure_id(result.id): BowknotError(
            "",
            f'"{other.title}" stands in for "{original.title}", but has no one result named "{result.title}"',
            "Give the two the same name, or say under Edit alternatives which result answers to it.",
        )
        for result in results
        if result.id not in settled or (settled[result.id] is None and isinstance(result, Category))
    }


def _stand_in(study: "Study", swap: Swap) -> Model:
    original, other = study.find(Model, swap.model), study.find(Model, swap.replacement)
    if isinstance(original, BowTie) and isinstance(other, BowTie):
        other = _with_ids_of(original, other, counterparts(study, swap))
    return other.changed(id=original.id, measure_prefix=original.measure_prefix)


def _with_ids_of(original: BowTie, other: BowTie, settled: dict[str, str | None]) -> BowTie:
    moved = {theirs: ours for ours, theirs in settled.items() if theirs}
    taken = {*original.measure_keys(), *other.measure_keys()}
    for key in other.measure_keys():
        if key and key not in moved:
            moved[key] = key
            while moved[key] in original.measure_keys() or (moved[key] != key and moved[key] in taken):
                moved[key] += "_other"

    def relabelled(branch: Branch) -> Branch:
        return branch.changed(end=branch.end and moved[branch.end], branches=tuple(map(relabelled, branch.branches)))

    def amounts(end: EndEvent) -> list[Consequence]:
        return [entry.changed(category=moved[entry.category]) for entry in end.consequences]

    ends = [end.changed(id=moved[end.id], consequences=amounts(end)) for end in other.ends]
    never = [EndEvent(id=end.id, name=end.name) for end in original.ends if settled.get(end.id, "") is None]
    return other.changed(
        start=relabelled(other.start),
        ends=(*ends, *never),
        categories=[category.changed(id=moved[category.id]) for category in other.categories],
    )

"""The ordinary study that results from adopting an alternative."""

import re
from collections.abc import Sequence
from itertools import combinations

from .alternatives import Alternative, Override, Part, Renewal, Swap, in_turn
from .bow_ties import BowTie, Branch, Category, Consequence, EndEvent
from .contents import Contents
from .equipment import Component
from .errors import BowknotError
from .fault_trees import FaultTree
from .parameters import Parameter
from .planned import absent_parts, leaving_out, part_title
from .records import Key, Model, retargeted

Result = EndEvent | Category
_GENERATED_ID = re.compile(r"(end|loss)_?\d*")


def adopted[S: Contents](study: S, chosen: Sequence[Alternative]) -> S:
    """Of several, factors multiply and apply to any value that another sets. Other disagreements are refused."""
    for first, second in combinations(chosen, 2):
        if reason := clash_between(study, first, second):
            raise BowknotError("", reason, "Add an alternative that says what doing both would give.")
    changed: dict[str, Parameter] = {}
    contained = {one.id: _contained_in(study, one) for one in chosen}
    for one, override in in_turn(chosen):
        if override.factor is None:
            drawn_for = contained[one.id].get(override, one.id)
            changed.setdefault(override.parameter, _overridden(study, override, drawn_for))
        else:
            so_far = changed.get(override.parameter) or study.parameter(override.parameter)
            changed[override.parameter] = override.applied_to(so_far)
    parameters = [changed.get(parameter.id, parameter) for parameter in study.parameters]
    swaps = [swap for one in chosen for swap in one.swaps]
    lost = {measure: error for swap in swaps for measure, error in unmatched(study, swap).items()}
    for parameter in parameters:
        if parameter.measure in lost:
            raise lost[parameter.measure]
    lists = leaving_out(study, absent_parts(study, chosen))
    models = {model.id: model for model in lists.get("models", study.models)}
    models |= {swap.model: _stand_in(study, swap, models[swap.replacement]) for swap in swaps}
    forced = (*study.forced, *(entry for one in chosen for entry in one.forced))
    renewals = _renewals_by_component(chosen)
    return study.changed(
        **lists | {"models": tuple(models.values())},
        parameters=parameters,
        components=[_renewed(component, renewals.get(component.id, ())) for component in study.components],
        forced=tuple({entry.node: entry for entry in forced}.values()),
        economics=retargeted(study.economics, lambda space, name: None if space == "measure" and name in lost else name)
        if lost
        else study.economics,
        criteria=[criterion for criterion in study.criteria if criterion.measure not in lost],
        alternatives=(),
    )


def _settings(alternative: Alternative) -> dict[Key, object]:
    """What it fixes, so that another cannot fix it otherwise."""
    return {
        **{("parameter", one.parameter): one for one in alternative.overrides if one.factor is None},
        **{("node", one.node): one.occurs for one in alternative.forced},
        **{("model", one.model): one for one in alternative.swaps},
        **{("component", one.component): one.age for one in alternative.renewals if one.age},
    }


def clash_between(study: Contents, first: Alternative, second: Alternative) -> str:
    """Why the two cannot both be done; empty if they can."""
    both = f'"{first.title}" and "{second.title}"'
    if first.either_or and first.either_or.casefold().split() == second.either_or.casefold().split():
        return f"{both} exclude each other"
    replaced = [part for part in first.parts if part.action == "remove" and part in second.parts]
    if replaced and all(any(part.action == "add" for part in one.parts) for one in (first, second)):
        return f'{both} each put something in the place of "{part_title(study, replaced[0])}"'
    if first.pays_for_replacements or second.pays_for_replacements:
        dates = {(renewal.component, renewal.age or first.date_of(renewal)) for renewal in first.renewals}
        for renewal in second.renewals:
            if (renewal.component, renewal.age or second.date_of(renewal)) in dates:
                return f'{both} each pay for replacing "{study.find(Component, renewal.component).title}" then'
    ours, theirs = _settings(first), _settings(second)
    for key in ours:
        if key in theirs and ours[key] != theirs[key]:
            return f'{both} change "{study.index.elements[key].title}" in different ways'
    return ""


def _renewals_by_component(chosen: Sequence[Alternative]) -> dict[str, list[tuple[Alternative, Renewal]]]:
    found: dict[str, list[tuple[Alternative, Renewal]]] = {}
    for alternative in chosen:
        for renewal in alternative.renewals:
            found.setdefault(renewal.component, []).append((alternative, renewal))
    return found


def starting_anew(component: Component, alternative: Alternative) -> bool:
    """Whether the alternative brings it, or overhauls it by giving it an age. Its clock starts with the alternative."""
    ages = (override for override in alternative.overrides if override.parameter == component.age)
    return Part(component=component.id) in alternative.parts or any(not override.factor for override in ages)


def with_renewals(component: Component, chosen: Sequence[Alternative]) -> Component:
    return _renewed(component, _renewals_by_component(chosen).get(component.id, ()))


def _renewed(component: Component, renewals: Sequence[tuple[Alternative, Renewal]]) -> Component:
    for one, renewal in renewals:
        if renewal.age:
            component = component.changed(replaced_at_age=renewal.age)
        else:
            component = component.changed(replaced_after=sorted({*component.replaced_after, one.date_of(renewal)}))
    return component


def _overridden(study: Contents, override: Override, drawn_for: str) -> Parameter:
    before = study.parameter(override.parameter)
    after = override.applied_to(before)
    if not override.has_own_range or (after.value, after.family()) == (before.value, before.family()):
        return after
    return after.changed(drawn_for=drawn_for)


def _contained_in(study: Contents, alternative: Alternative) -> dict[Override, str]:
    """For its overrides that have ranges, the id of the smallest other alternative that it repeats them from.

    One that repeats all of another's changes and more is a combination too, and shares that one's draws.
    """
    if not any(override.has_own_range for override in alternative.overrides):
        return {}
    own, found = set(alternative.overrides), dict[Override, str]()
    members = [other for other in study.alternatives if set(other.overrides) < own]
    for member in sorted(members, key=lambda other: len(other.overrides)):
        for override in member.overrides:
            found.setdefault(override, member.id)
    return found


def counterparts(study: Contents, swap: Swap) -> dict[str, str | None]:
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
    """Where no match is stated, two results that were given the same id are the same."""
    free = {result.id for result in theirs if not _GENERATED_ID.fullmatch(result.id)} - set(found.values())
    return found | {result.id: result.id for result in ours if result.id not in found and result.id in free}


def unmatched(study: Contents, swap: Swap) -> dict[str, BowknotError]:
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


def _stand_in(study: Contents, swap: Swap, other: Model) -> Model:
    original = study.find(Model, swap.model)
    if isinstance(original, BowTie) and isinstance(other, BowTie):
        other = _with_ids_of(original, other, counterparts(study, swap))
    if isinstance(original, FaultTree):
        other = other.changed(gives_availability=original.gives_availability)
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

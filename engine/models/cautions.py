"""Warnings about how numbers reach a model, whatever its kind."""

from collections.abc import Iterable, Iterator

from ..study.bow_ties import BowTie
from ..study.fault_trees import Event, FaultTree
from ..study.parameters import Parameter
from ..study.records import Element, Key, Model, references
from ..study.schema import Study
from ..study.units import conversion
from .concerns import Concern


def means_multiplied(about: tuple[Key, ...], lead: str) -> Concern:
    finding = (
        f"{lead} Their mean PFDs are multiplied, which is too low by a quarter or more if their tests fall together."
    )
    return Concern("means multiplied", about, finding, "To be exact, put all their tested events into one tree.")


def mismatched_units(study: Study, parameters: Iterable[Parameter]) -> Iterator[Concern]:
    """A parameter's unit is only a label: the field that uses it decides."""
    for parameter in parameters:
        for user, ref in study.index.users[parameter.key]:
            differs = ref.unit and parameter.unit not in ("", ref.unit)
            if differs and conversion(parameter.unit, ref.unit) not in (None, 1):
                stated = f'"{parameter.title}" says {parameter.unit}'
                finding = f"{user.place}: its {ref.label} is read as {ref.unit}, but {stated}."
                yield Concern("unit", (parameter.key,), finding, "Convert the number, or correct its unit.")


def _numbers_from_results(study: Study, model: Model) -> list[tuple[Parameter, bool]]:
    """Each use of a likelihood that comes from other models, and whether all uses of that result are one event."""
    found = []
    for key in study.links.logic_below([model.key]):
        user = study.index.elements[key]
        followed = dict(study.links.followed(user))
        held = [name for ref, name in references(user) if name and ref.unit in ("probability", "per year", "fraction")]
        if isinstance(user, BowTie):
            held = [
                name
                for _, name in {
                    (step.branch.barrier, after.chance.share)
                    for step in user.steps()
                    for after in user.steps_after(step)
                }
                if name
            ]
        for parameter in map(study.parameter, sorted(held)):
            source = followed.get(parameter.id)
            if parameter.has_source and not (source and (source.node or source.end)):
                found.append((parameter, source is not None))
    return found


def lost_dependence(study: Study, model: Model) -> Iterator[Concern]:
    """Where a result reaches a tree as a plain number, what is behind it cannot be matched with anything else."""
    if not study.links.linked or not isinstance(model, FaultTree | BowTie):
        return
    index, seen_results = study.index, set[str | None]()
    first_seen = dict.fromkeys(study.links.logic_below([model.key]), model.title)
    tested = [model.title] if any(is_tested(index.elements[key]) for key in first_seen) else []
    for parameter, is_one_event in _numbers_from_results(study, model):
        behind = [index.elements[key] for key in index.below([parameter.key])]
        sources = [part.title for part in behind if part.space == "model"]
        if not sources or (is_one_event and parameter.measure in seen_results):
            continue
        seen_results.add(parameter.measure)
        lead = f'{model.place} takes only a number from "{sources[-1]}"'
        for part in behind:
            if can_fail(part) and part.key in first_seen:
                other = "its other uses" if first_seen[part.key] == sources[-1] else f'"{first_seen[part.key]}"'
                yield Concern(
                    "taken as independent",
                    (model.key, parameter.key),
                    f'{lead}, which shares "{part.title}" with {other}. That dependence is not in the logic.',
                    "To be exact, use the same events or gates in both.",
                )
                break
        first_seen = dict.fromkeys((part.key for part in behind), sources[-1]) | first_seen
        if any(map(is_tested, behind)):
            if tested:
                yield means_multiplied((model.key, parameter.key), f'{lead}, and "{tested[0]}" is tested too.')
            tested.append(sources[-1])


def can_fail(element: Element) -> bool:
    return element.space in ("voted_group", "component") or (isinstance(element, Event) and not element.house)


def is_tested(element: Element) -> bool:
    return element.space == "voted_group" or (isinstance(element, Event) and element.law.kind == "tested")


def lost_correlations(study: Study, parameters: Iterable[Parameter]) -> Iterator[str]:
    correlated = {name for entry in study.correlations for name in (entry.first, entry.second)}
    for parameter in parameters:
        if parameter.drawn_for and parameter.id in correlated:
            yield f'The own range for "{parameter.title}" is drawn apart, so its correlations do not apply.'

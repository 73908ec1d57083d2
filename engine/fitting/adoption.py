"""Putting estimates into a study, in the study's own units."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..digits import format_given
from ..edits.elements import new_parameter, put
from ..formats.numbers import format_number, format_quantity
from ..models.equipment import ages_assumed
from ..models.gaps import gaps_in
from ..study import laws
from ..study.equipment import Component
from ..study.parameters import Correlation, Parameter
from ..study.records import Element, marked_fields
from ..study.schema import Study
from ..study.units import conversion
from .estimates import Estimates


@dataclass(frozen=True)
class Effects:
    changes: list[str]
    warnings: list[str]


def _filled(target: Parameter, estimate: Parameter, unit: str) -> Parameter:
    factor = conversion(estimate.unit, unit)
    if factor is None:
        have, need = (f'is in "{text}"' if text else "has no unit" for text in (estimate.unit, unit))
        raise target.error(
            f"it {need}, but the fitted {estimate.id} {have}",
            "Choose another, or correct the unit if the two measure the same thing.",
        )
    converted = estimate.scaled_to((estimate.value or 0.0) * factor)
    source = estimate.source + ("" if factor == 1 else f' Converted from "{estimate.unit}".')
    return converted.changed(id=target.id, name=target.name, notes=target.notes, unit=unit, source=source)


def _put(study: Study, filled: list[Parameter], estimates: Estimates, *others: Element) -> Study:
    """Two numbers from one fit err together, which sampling them independently would hide."""
    study, ids = put(study, *filled, *others), [parameter.id for parameter in filled]
    correlations = [entry for entry in study.correlations if {entry.first, entry.second} != set(ids)]
    if len(ids) == 2 and estimates.rank_correlation:
        correlations.append(Correlation(first=ids[0], second=ids[1], rank=estimates.rank_correlation))
    return study.changed(correlations=correlations)


def into_parameters(study: Study, chosen: Mapping[str, str], estimates: Estimates) -> Study:
    """`chosen` gives, by an estimate's name, the id of the parameter whose value and uncertainty it replaces."""
    filled = []
    for name, parameter_id in chosen.items():
        target, estimate = study.parameter(parameter_id), estimates.parameters[name]
        if list(chosen.values()).count(parameter_id) > 1:
            raise target.error("it is chosen twice", "Choose a different parameter for each number.")
        if target.derived:
            raise target.error("it is computed by a model", "Choose a parameter that has a value of its own.")
        # A model reads the number in its own unit, whatever the parameter's label says.
        uses = [study.unit_of(ref) for _, ref in study.index.users.get(target.key, ())]
        unit = next(filter(None, (*uses, target.unit)), "" if uses else estimate.unit)
        filled.append(_filled(target, estimate, unit))
    return _put(study, filled, estimates)


def into_event(study: Study, event_id: str, estimates: Estimates) -> Study:
    """A shape and a scale make a Weibull life. A rate keeps the event's kind of law, if that is built on a rate."""
    event, fields = study.event(event_id), estimates.parameters
    law: laws.AnyLaw = event.law
    if not estimates.is_law:
        raise event.error("its failure law cannot follow this distribution", "Fit a Weibull or an exponential one.")
    if event.house or (isinstance(law, laws.Frequency) and "rate" not in fields):
        raise event.error(f"it is a {law.title.lower()}, which this fit does not give", "Choose another event.")
    if "rate" not in fields:
        law = law.changed(delay=None) if isinstance(law, laws.WeibullLife) else laws.WeibullLife()
    elif isinstance(law, laws.Frequency):
        fields = {"frequency": fields["rate"]}
    elif "rate" not in marked_fields(type(law)):
        law = laws.Rate()
    filled = []
    for field, estimate in fields.items():
        ref, held = marked_fields(type(law))[field], getattr(law, field)
        users = study.index.used_by(("parameter", held or ""))
        # Keeping the event's own parameter keeps the alternatives that change it. A shared one is left to its others.
        if held and all(user.key == event.key or user.space == "alternative" for user in users):
            target = study.parameter(held)
        else:
            target = new_parameter(study, f"{event.title}: {ref.label}", None, ref, f"{field}_{event.id}")
        filled.append(_filled(target, estimate, ref.unit))
        law = law.changed(**{field: target.id})
    return _put(study, filled, estimates, event.changed(law=law))


def into_components(study: Study, component_ids: Sequence[str], estimates: Estimates) -> Study:
    """The components share the fit's parameters, so that a simulation draws its uncertainty once for all of them."""
    components = study.each(Component, component_ids)
    if not estimates.is_law:
        raise components[0].error("its life cannot follow this distribution", "Fit a Weibull or an exponential one.")
    links: dict[str, str | None] = dict.fromkeys(("rate", "scale", "shape"))
    owners, filled = {component.key for component in components}, []
    names = ", ".join(component.title for component in components[:3]) + (" and others" if components[3:] else "")
    for field, estimate in estimates.parameters.items():
        ref, held = marked_fields(Component)[field], {getattr(component, field) or "" for component in components}
        users = {user.key for user in study.index.used_by(("parameter", min(held))) if user.space != "alternative"}
        if len(held) == 1 and users == owners:
            target = study.parameter(min(held))
        else:
            target = new_parameter(study, f"{names}: {ref.label}", None, ref, f"{field}_{components[0].id}")
        filled.append(_filled(target, estimate, ref.unit))
        links[field] = target.id
    # Lives that end in a failure are those of parts that are then replaced.
    first_life = {"on_failure": "replace"} if links["shape"] else {}
    changed = (one.changed(**links, **({} if one.shape else first_life)) for one in components)
    return _put(study, filled, estimates, *changed)


def effects(before: Study, after: Study) -> Effects:
    """What the edit does, to be read before it is made."""
    held, kept = ({parameter.id: parameter for parameter in study.parameters} for study in (before, after))
    changed = {name for name in held if held[name] != kept.get(name)}
    changes = [
        f'"{event.title}" changes from "{old_law.title}" to "{event.law.title}": its chance of failing within the '
        f"operating period of {format_quantity(after.mission_time, 'hours')}, from new and with no repair."
        for event in after.events
        if (old_law := before.event(event.id).law).kind != event.law.kind
    ]
    for name, new in kept.items():
        if new != (old := held.get(name)):
            spread = f"uncertainty: {new.shape.title}" if new.shape else "no uncertainty"
            if new.range:
                spread = f"95 % interval {format_number(new.low)} to {format_number(new.high)}"
            was = f" It was {format_quantity(old.value, old.unit)}." if old and old.value is not None else ""
            changes.append(f'"{new.title}" becomes {format_quantity(new.value, new.unit)} ({spread}).{was}')
    if unused := [f'"{old.title}"' for name, old in held.items() if name not in kept]:
        changes.append(f"No longer needed, and removed: {', '.join(unused)}.")
    warnings = [str(gap) for gap in gaps_in(after) if gap not in gaps_in(before)]
    warnings += map(str, ages_assumed(one for one in after.components if one not in before.components))
    for entry in dict.fromkeys((*before.correlations, *after.correlations)):
        pair = " and ".join(f'"{(held | kept)[name].title}"' for name in (entry.first, entry.second))
        if entry not in before.correlations:
            changes.append(f"{pair} get a rank correlation of {format_given(entry.rank)}.")
        elif entry not in after.correlations:
            changes.append(f"The correlation of {format_given(entry.rank)} between {pair} is removed.")
        elif changed & {entry.first, entry.second}:
            warnings.append(f"{pair} keep their correlation of {format_given(entry.rank)}. Check it afterwards.")
    for alternative in before.alternatives:
        for name in (override.parameter for override in alternative.overrides if override.parameter in changed):
            fate = "keeps its own value for" if name in kept else "loses its change to"
            warnings.append(f'{alternative.place} {fate} "{held[name].title}". Check it afterwards.')
    return Effects(changes, warnings)

"""Are two barriers of one name the same barrier, and do they then have one chance of failing?"""

import math
from collections.abc import Iterator
from functools import partial

from ..edits.draft import with_one_chance
from ..edits.elements import put
from ..edits.one_chance import chance_of, with_chance_from
from ..formats.numbers import format_number
from ..models.as_designed import best_value
from ..models.today import designed_chance
from ..study.equipped import SAME_BARRIER
from ..study.errors import BowknotError
from ..study.holders import Address
from ..study.parameters import Parameter
from ..study.records import Key
from ..study.register import Registered
from ..study.schema import Study
from .doubt import Doubt, changing, listed, owner_of

_NEARLY_EQUAL = 1e-3


def doubts(study: Study) -> Iterator[Doubt]:
    for barrier in study.barriers:
        suggested = [use for use in barrier.uses if use.holder.is_unconfirmed(SAME_BARRIER)]
        addresses = dict.fromkeys(use.address for use in suggested)
        if suggested:
            yield Doubt(
                "same barrier",
                barrier.id,
                f'"{barrier.title}" is listed more than once, in {listed(use.model.title for use in suggested)}. '
                "Is it the same barrier?",
                "Yes, so it has one status and counts once",
                "No, they only have the same name",
                tuple(map(owner_of, addresses)),
                partial(_apart, list(addresses)),
                changing(dict.fromkeys(addresses, lambda holder: holder.confirming([SAME_BARRIER]))),
            )
    # A planned barrier may well have the name of the one that it replaces, and a better chance.
    for barrier in study.under(None).barriers:
        yield from _different_chances(study, barrier)


def _apart(addresses: list[Address], study: Study) -> Study:
    alone = changing(dict.fromkeys(addresses, lambda holder: holder.changed(one_with="").confirming([SAME_BARRIER])))
    return with_one_chance(study, alone(study))


def typed_chances(study: Study, barrier: Registered) -> dict[Key, str]:
    """For each layer or event that stands for the barrier: the parameter of its chance of failing, if that is typed."""
    found = {}
    for key in dict.fromkeys((use.identity[0], use.identity[1]) for use in barrier.uses):
        held = chance_of(study.index.elements.get(key))
        if held and not study.parameter(held).has_source and study.parameter(held).value is not None:
            found[key] = held
    return found


def _different_chances(study: Study, barrier: Registered) -> Iterator[Doubt]:
    uses = {use.identity: use for use in barrier.uses}
    if len(uses) < 2:
        return
    chances = {identity: designed_chance(study, Registered((use,))) for identity, use in uses.items()}
    given = sorted(filter(None, chances.values()))
    if not given or math.isclose(given[0], given[-1], rel_tol=_NEARLY_EQUAL):
        return
    held = {(space, name): chance_of(study.index.elements.get((space, name))) for space, name, *_ in uses}
    stated = " and ".join(dict.fromkeys(map(format_number, given)))
    other, overrule = "If so, let the others take its chance from the same tree, function or number", None
    if all(held[identity[0], identity[1]] for identity, chance in chances.items() if chance):
        keys = [key for key in held if held[key] and chances.get(key)]
        # A function that has been designed takes the place of a number that was pencilled in.
        leading = max(sorted(keys), key=lambda key: (study.parameter(held[key]).has_source, chances[key]))
        other, overrule = (
            f"Yes, {format_number(chances[leading])} everywhere",
            partial(_sharing, keys, held[leading] or ""),
        )
    yield Doubt(
        "two chances",
        f"{barrier.id}:{stated}",
        f'"{barrier.title}" fails with a chance of {stated} in {listed(model.title for model in barrier.models)}. '
        "Is it one barrier with one chance?",
        "No, each keeps its own",
        other,
        tuple(owner_of(use.address) for use in barrier.uses),
        overrule,
    )


def _sharing(keys: list[Key], parameter_id: str, study: Study) -> Study:
    """What alternatives do to the other parameters would be lost with them, so those stay, at the same value."""
    held = {key: chance_of(study.index.elements[key]) or "" for key in keys}
    is_changed = {
        name: any(user.space == "alternative" for user in study.index.used_by(("parameter", name)))
        for name in held.values()
    }
    study = with_chance(
        [name for name in is_changed if is_changed[name] and name != parameter_id],
        best_value(study, parameter_id),
        study,
    )
    return put(
        study, *(with_chance_from(study.index.elements[key], parameter_id) for key in keys if not is_changed[held[key]])
    )


def with_chance(parameter_ids: list[str], chance: float, study: Study) -> Study:
    """Their ranges are scaled along, unless that would take one past 1."""
    parameters = study.each(Parameter, parameter_ids)
    try:
        return put(study, *(parameter.scaled_to(chance) for parameter in parameters))
    except BowknotError:
        return put(study, *(parameter.fixed_at(chance) for parameter in parameters if parameter.value != chance))

"""Are two barriers of one name the same barrier, and do they then have one chance of failing?"""

from collections.abc import Iterator
from functools import partial

from ..edits.draft import with_one_chance
from ..edits.elements import put
from ..edits.one_chance import chance_of, with_chance_from
from ..formats.numbers import format_number
from ..study.equipped import SAME_BARRIER
from ..study.errors import BowknotError
from ..study.holders import Address
from ..study.parameters import Parameter
from ..study.records import Key
from ..study.register import Registered
from ..study.schema import Study
from .doubt import Doubt, changing, listed, owner_of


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
                "Yes, so it has one status and is credited once",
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
    chances = typed_chances(study, barrier)
    values = {name: study.parameter(name).value or 0 for name in chances.values()}
    if len(set(values.values())) > 1:
        highest = max(values.values())
        stated = " and ".join(map(format_number, sorted(set(values.values()))))
        yield Doubt(
            "two chances",
            f"{barrier.id}:{stated}",
            f'"{barrier.title}" fails with a chance of {stated} in {listed(model.title for model in barrier.models)}. '
            "Is it one barrier with one chance?",
            "No, each keeps its own",
            f"Yes, {format_number(highest)} everywhere",
            tuple(("parameter", name) for name in values),
            partial(_sharing, list(chances), max(sorted(values), key=values.__getitem__)),
        )


def _sharing(keys: list[Key], parameter_id: str, study: Study) -> Study:
    """What alternatives do to the other parameters would be lost with them, so those stay, at the same value."""
    held = {key: chance_of(study.index.elements[key]) or "" for key in keys}
    is_changed = {
        name: any(user.space == "alternative" for user in study.index.used_by(("parameter", name)))
        for name in held.values()
    }
    study = with_chance(
        [name for name in is_changed if is_changed[name]], study.parameter(parameter_id).value or 0, study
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

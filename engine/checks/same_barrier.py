"""Are two barriers of one name the same barrier, and do they then have one chance of failing?"""

import math
from collections.abc import Iterator
from functools import partial

from ..edits.draft import with_one_chance
from ..edits.elements import put
from ..edits.one_chance import chance_from_logic, chance_of, has_logic, with_chance_from
from ..formats.numbers import format_number
from ..models.as_designed import best_value
from ..models.today import designed_chance
from ..study.equipped import SAME_BARRIER
from ..study.errors import BowknotError
from ..study.holders import Address
from ..study.lopa import Layer
from ..study.parameters import Parameter
from ..study.records import Key
from ..study.register import Registered
from ..study.schema import Study
from ..suggest.words import plain_words
from .doubt import Doubt, HolderEdit, listed, owner_of

_NEARLY_EQUAL = 1e-3


def doubts(study: Study) -> Iterator[Doubt]:
    for barrier in study.barriers:
        suggested = [use for use in barrier.uses if use.holder.is_unconfirmed(SAME_BARRIER)]
        addresses = dict.fromkeys(use.address for use in suggested)
        if suggested:
            names = {plain_words(use.title): use.title for use in reversed(barrier.uses)}
            titles, is_one_name = listed(reversed(names.values())), len(names) == 1
            yield Doubt(
                "same barrier",
                barrier.id,
                f"{titles} {'is listed more than once,' if is_one_name else 'are listed'} "
                f"in {listed(use.model.title for use in suggested)}. "
                "Is it the same barrier?",
                "Yes, so it has one status and counts once",
                f"No, they only have {'the same name' if is_one_name else 'like names'}",
                tuple(map(owner_of, addresses)),
                partial(_apart, list(addresses)),
                HolderEdit(dict.fromkeys(addresses, lambda holder: holder.confirming([SAME_BARRIER]))),
            )
    # A planned barrier may well have the name of the one that it replaces, and a better chance.
    for barrier in study.under(None).barriers:
        yield from _different_chances(study, barrier)


def _apart(addresses: list[Address], study: Study) -> Study:
    alone = HolderEdit(dict.fromkeys(addresses, lambda holder: holder.changed(one_with="").confirming([SAME_BARRIER])))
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
    holders = (use.holder for use in uses.values())
    blank = [holder.key for holder in holders if isinstance(holder, Layer) and holder.credited and not holder.pfd]
    if not given or (math.isclose(given[0], given[-1], rel_tol=_NEARLY_EQUAL) and not blank):
        return
    stated = " and ".join(dict.fromkeys(map(format_number, given)))
    other, overrule = "If so, let the others take its chance from the same tree, function or number", None
    keys = sorted((identity[0], identity[1]) for identity, chance in chances.items() if chance)
    parts = {key: study.index.elements.get(key) for key in keys}
    logic = [key for key, part in parts.items() if has_logic(part)]
    plain = [key for key, part in parts.items() if chance_of(part)]
    if len(logic) <= 1 and len(logic) + len(plain) == len(keys):
        # A law, a tree or a function that has been designed takes the place of a number that was pencilled in.
        computed = logic or [key for key in plain if study.parameter(chance_of(parts[key])).has_source]
        leading = max(computed or plain, key=chances.__getitem__)
        other = f"Yes, {format_number(chances[leading])} everywhere"
        overrule = partial(with_chance_of, leading, [*plain, *blank])
    yield Doubt(
        "two chances",
        f"{barrier.id}:{stated}",
        f'"{barrier.title}" fails with a chance of {stated}{", or has no PFD," if blank else ""} '
        f"in {listed(model.title for model in barrier.models)}. Is it one barrier with one chance?",
        "No, each keeps its own",
        other,
        tuple(owner_of(use.address) for use in barrier.uses),
        overrule,
    )


def with_chance_of(leading: Key, keys: list[Key], study: Study) -> Study:
    """The study in which these layers and events take their chance of failing from the leading one."""
    if (parameter_id := chance_of(study.index.elements[leading])) is None:
        parameter, tree = chance_from_logic(study, study.index.elements[leading], set())
        study, parameter_id = put(study, parameter, tree), parameter.id
    return _sharing(keys, parameter_id, study)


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

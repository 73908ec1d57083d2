"""The study once some alternatives have started, which may be years from now."""

from collections.abc import Sequence

from ..study.adopting import adopted, starting_anew
from ..study.alternatives import Alternative
from ..study.equipment import EquipmentLosses
from ..study.errors import BowknotError
from ..study.purchases import NEARLY_THE_PRICE, capital_and_replacements
from ..study.records import Model
from ..study.schema import Study
from .counting import stand_ins


def study_with(study: Study, alternatives: Sequence[Alternative]) -> Study:
    """A component that a later alternative brings or overhauls begins to age then."""
    result, installed = adopted(study, alternatives), dict[str, int]()
    systems = (one for one in study.under(None).models_of(EquipmentLosses) if one.id not in stand_ins(study))
    there_already = {name for system in systems for name in system.components}
    for alternative in sorted((one for one in alternatives if one.starts_after), key=lambda one: one.starts_after):
        _refuse_what_cannot_wait(study, alternative)
        others = (study.find(Model, swap.replacement) for swap in alternative.swaps)
        listed = (name for model in others if isinstance(model, EquipmentLosses) for name in model.components)
        brought = [name for name in listed if name not in there_already]
        brought += [component.id for component in study.components if starting_anew(component, alternative)]
        installed |= dict.fromkeys(brought, alternative.starts_after)
    if not installed:
        return result
    components = [one.changed(installed_after=installed.get(one.id, one.installed_after)) for one in result.components]
    return result.changed(components=components)


def _refuse_what_cannot_wait(study: Study, alternative: Alternative) -> None:
    if any(renewal.age for renewal in alternative.renewals):
        raise BowknotError("", "a rule to replace at an age can only start now", 'Clear "Starts after".')
    ages = {component.age for component in study.components if component.shape}
    if any(override.factor and override.parameter in ages for override in alternative.overrides):
        cure = "Type the age that the component has just after the overhaul, such as 0."
        raise BowknotError("", "a factor on today's age says nothing of the age in a later year", cure)


def refuse_unclear_purchases(study: Study, alternative: Alternative) -> None:
    """Refuses a life or a capital that the ledger could not count as it was meant."""
    _refuse_a_second_life(study, alternative)
    if alternative.life and alternative.members and not alternative.capital_cost:
        cure = 'Clear "Lasts" here, and give it to the members.'
        raise BowknotError("", "a combination's life is that of its own capital, and it has none", cure)
    if not (alternative.pays_for_replacements and (amounts := capital_and_replacements(study, alternative))):
        return
    dates = {alternative.date_of(renewal) for renewal in alternative.renewals if renewal.age is None}
    cure = "Clear its capital: each replacement is then paid when it is due, at the component's replacement cost."
    if len(dates) > 1 and amounts[0] < NEARLY_THE_PRICE * amounts[1]:
        raise BowknotError("", "its capital is too small to pay for its replacements in several years", cure)
    grows = isinstance(alternative.capital_cost, str) and study.parameter(alternative.capital_cost).growth
    if grows and dates != {alternative.starts_after}:
        raise BowknotError("", "its capital grows, but is to pay for a later replacement", f"{cure} That can grow.")


def _refuse_a_second_life(study: Study, alternative: Alternative) -> None:
    """A component has a life of its own. To buy its replacement or overhaul again would not make it new again."""
    ages = {component.age for component in study.components if component.shape}
    is_overhaul = any(override.parameter in ages for override in alternative.overrides)
    is_replacement = alternative.renewals and not (alternative.capital_cost and alternative.capital_is_extra)
    if alternative.life and (is_overhaul or is_replacement):
        cure = 'Clear "Lasts". To repeat it, type "replace at age 10" for the component, and give that its cost.'
        raise BowknotError("", "a replacement or an overhaul lasts as long as its component does", cure)

"""What an alternative buys. A replacement that it plans is paid once."""

from collections.abc import Iterator

from .alternatives import Alternative
from .contents import Contents
from .equipment import Component
from .records import Amount

NEARLY_THE_PRICE = 0.9
"""A capital below this share of its replacements' cost is taken to come on top of them."""
COULD_BE_THE_PRICE = 0.5
"""From this share of a listed price on, a sum could be a quote for the same thing, so that is asked."""


def replacement_prices(study: Contents, alternative: Alternative, only_due: bool = False) -> list[str]:
    """The parameters of the replacements that it plans: of a rule, the first. That is due once its age is reached."""
    prices = []
    for renewal in alternative.renewals:
        component = study.find(Component, renewal.component)
        is_due = renewal.age is None or (study.amount(component.age) or 0) >= renewal.age
        if component.replacement_cost and (is_due or not only_due):
            prices.append(component.replacement_cost)
    return prices


def capital_and_replacements(study: Contents, alternative: Alternative) -> tuple[float, float] | None:
    """The two amounts, where it has both."""
    capital = study.amount(alternative.capital_cost) if alternative.renewals else None
    replacements = sum(study.amount(price) or 0 for price in replacement_prices(study, alternative))
    return (capital, replacements) if capital and replacements else None


def covered_by_capital(study: Contents, alternative: Alternative) -> list[str]:
    """The replacements' prices that its capital already holds."""
    return replacement_prices(study, alternative) if alternative.pays_for_replacements else []


def purchases(study: Contents, alternative: Alternative) -> Iterator[Amount]:
    """All that a budget has to pay for it."""
    yield alternative.capital_cost
    if not alternative.pays_for_replacements:
        yield from replacement_prices(study, alternative, only_due=True)

"""What an outcome costs, as people say it: "2 deaths, $25 million"."""

import re
import unicodedata
from contextlib import suppress

from ..study.bow_ties import BowTie, Category
from ..study.errors import BowknotError
from ..study.records import capital
from ..study.schema import Study
from .numbers import editable_number, format_quantity
from .quantities import read_quantity

_DEATHS = ("death", "deaths", "dead", "fatality", "fatalities", "life", "lives")
_LONGEST_SYMBOL = 3


def _stem(unit: str) -> str:
    return "death" if unit.lower() in _DEATHS else re.sub("ies$", "y", unit.lower()).removesuffix("s")


def _amount(text: str, categories: tuple[Category, ...], currency: str) -> tuple[Category, float]:
    """The category has no id if it is new."""
    name, _, text = (part.strip() for part in text.rpartition(":"))
    known = [one for one in categories if not name or one.title.casefold() == name.casefold()]
    number, word = re.fullmatch(r"(.*?)\s*((?<=\s)[^\W\d]+\d|[^\W\d]*)", text, re.DOTALL).groups()  # type: ignore[union-attr]
    if not re.search(r"[^\d\s.,eE+-]", text) and len(known) != 1:
        raise BowknotError("", f'"{text}" does not say of what', "Write it like $50,000, 2 deaths or 100 litres.")
    fitting = [one for one in known if word and _stem(one.unit) == _stem(word)]
    if len(fitting) == 1:
        return fitting[0], read_quantity(number, "", "").value or 0
    readings = []
    for category in known:
        with suppress(BowknotError):
            readings.append((category, read_quantity(text, category.unit, "", currency).value or 0))
    if len(readings) > 1:
        raise BowknotError(
            "", f'"{text}" fits several consequences', f'Write it like "{readings[0][0].title}: {text}".'
        )
    if readings:
        return readings[0]
    with suppress(BowknotError):
        return Category(id=" ", name=name or "Damage", unit=currency), read_quantity(
            text, currency, "", currency
        ).value or 0
    if any(unicodedata.category(sign) == "Sc" for sign in text):
        raise BowknotError(
            "", f'"{text}" is no sum in this study\'s currency, {currency}', f"Write it like {currency}50k."
        )
    if not (word and number):
        raise BowknotError("", f'"{text}" is not an amount', "Write it like $50,000, 2 deaths or 100 litres.")
    title = capital(word) if len(word) > _LONGEST_SYMBOL else f"Amount in {word}"
    title, unit = ("Fatalities", "deaths") if word.lower() in _DEATHS else (title, word)
    return Category(id=" ", name=name or title, unit=unit), read_quantity(number, "", "").value or 0


def read_amounts(text: str, categories: tuple[Category, ...], currency: str) -> list[tuple[Category, float]]:
    if text.strip().lower() in ("0", "nothing", "none"):
        return [(category, 0.0) for category in categories]
    return [_amount(part, categories, currency) for part in re.split(r";|,\s+| and ", text) if part.strip()]


def amounts_text(study: Study, model: BowTie, end_id: str) -> str:
    """Exact, so that it reads back."""
    end, parts = next(end for end in model.ends if end.id == end_id), []
    units = [category.unit for category in model.categories]
    for category in model.categories:
        if value := study.amount(end.amount(category.id)):
            short = format_quantity(value, category.unit, 12)
            is_exact = (
                category.unit and read_quantity(short, category.unit, "", study.economics.currency).value == value
            )
            text = short if is_exact else f"{editable_number(value)} {category.unit}".strip()
            parts.append(text if category.unit and units.count(category.unit) == 1 else f"{category.title}: {text}")
    return "; ".join(parts) or "0" * bool(end.consequences)

"""What an outcome costs, as people say it: "2 deaths, $25 million"."""

import re
import unicodedata
from contextlib import suppress
from typing import NamedTuple

from ..study.bow_ties import BowTie, Category
from ..study.errors import BowknotError
from ..study.records import capital
from ..study.schema import Study
from ..suggest.money import names_a_kind_of_loss
from .numbers import editable_number, format_quantity
from .quantities import currency_in, growth_words, read_quantity, without_growth

_DEATHS = ("death", "deaths", "dead", "fatality", "fatalities", "life", "lives")
_LONGEST_SYMBOL = 3
_BETWEEN_AMOUNTS = re.compile(r";|,\s+(?!\s*(?:growing|falling|rising|grows))| and | plus | \+ (?![\d.,]+\s*%)")
_NO_NAME = re.compile(
    r"[\d/%]|(per|an?|each|every|k|m|mn|bn|thousand|million|billion|dollars?|euros?|pounds?)\b", re.IGNORECASE
)


class Loss(NamedTuple):
    category: Category
    amount: float
    growth: float | None = None


def _stem(unit: str) -> str:
    return "death" if unit.lower() in _DEATHS else re.sub("ies$", "y", unit.lower()).removesuffix("s")


def _amount(text: str, categories: tuple[Category, ...], currency: str) -> tuple[Category, float]:
    """The category has no id if it is new."""
    name, _, text = (part.strip() for part in text.rpartition(":"))
    known = [one for one in categories if not name or one.title.casefold() == name.casefold()]
    number, word = re.fullmatch(r"(.*?)\s*((?<=\s)[^\W\d]+\d|[^\W\d]*)", text, re.DOTALL).groups()  # type: ignore[union-attr]
    is_bare = (text.startswith("=") and currency not in text) or not re.search(r"[^\d\s.,eE+-]", text)
    if is_bare and len(known) != 1 and not name:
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


def _with_its_name_first(text: str, currency: str) -> str:
    """ "£600k damage" as "Damage: £600k"."""
    words = text.split()
    if currency_in(text) and re.search(r"(\bper|\ban?|/)\s*(hour|hr|h|day|week|month|year|yr)\b", text, re.IGNORECASE):
        cure = "Give what one occurrence costs. A fault tree of repairable events can be valued by the hour."
        raise BowknotError("", f'"{text.strip()}" is a cost for each length of time', cure)
    if len(words) > 1 and not currency_in(text) and names_a_kind_of_loss(" ".join(words[1:])):
        return f"{capital(' '.join(words[1:]))}: {currency}{words[0]}"
    for count in range(len(words) - 1, 0, -1) if ":" not in text and currency_in(text) else ():
        with suppress(BowknotError):
            amount, name = " ".join(words[:count]), " ".join(words[count:])
            read_quantity(amount, currency, "", currency)
            is_a_name = not (currency_in(f"1 {name}") or _NO_NAME.match(name))
            return f"{capital(re.sub('^(of|in|for) ', '', name))}: {amount}" if is_a_name else text
    return text


def read_amounts(text: str, categories: tuple[Category, ...], currency: str) -> list[Loss]:
    if text.strip().lower() in ("0", "nothing", "none"):
        return [Loss(category, 0.0) for category in categories]
    parts = (without_growth(part) for part in _BETWEEN_AMOUNTS.split(text) if part.strip())
    return [
        Loss(*_amount(_with_its_name_first(part, currency), categories, currency), growth) for part, growth in parts
    ]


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
            if growth := study.amount(study.parameter(end.amount(category.id)).growth):
                text += f" {growth_words(growth)}"
            parts.append(text if category.unit and units.count(category.unit) == 1 else f"{category.title}: {text}")
    return "; ".join(parts) or "0" * bool(end.consequences)

"""What an outcome costs, as people say it: "2 deaths, $25 million"."""

import re
import unicodedata
from contextlib import suppress
from typing import NamedTuple

from ..study.bow_ties import BowTie, Category
from ..study.errors import BowknotError
from ..study.records import capital
from ..study.schema import Study
from ..study.units import conversion, is_known_unit
from .numbers import editable_number, format_quantity
from .quantities import currency_in, fits, growth_words, is_rate, read_quantity, without_growth

_DEATHS = ("death", "deaths", "dead", "fatality", "fatalities", "life", "lives")
_LONGEST_SYMBOL = 3
_MONEY_TITLE = "Damage"
_THOUSANDS = re.compile(r"(\d[\d.,]*(?:[kKM]|bn|\s*(?:thousand|million|billion)))\b\s*(.*)")
_FOR_EACH = re.compile(r"\b(per|each|every)\b|\d\s*[km]?\s*/\s*[^\W\d]", re.IGNORECASE)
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


def same_unit(first: str, second: str) -> bool:
    return _stem(first) == _stem(second) or conversion(first, second) is not None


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
        return Category(id=" ", name=name or _MONEY_TITLE, unit=currency), read_quantity(
            text, currency, "", currency
        ).value or 0
    if any(unicodedata.category(sign) == "Sc" for sign in text):
        raise BowknotError(
            "", f'"{text}" is no sum in this study\'s currency, {currency}', f"Write it like {currency}50k."
        )
    if not (word and number):
        raise BowknotError("", f'"{text}" is not an amount', "Write it like $50,000, 2 deaths or 100 litres.")
    unit = "deaths" if word.lower() in _DEATHS else word
    return Category(id=" ", name=name or title_for(unit, currency), unit=unit), read_quantity(number, "", "").value or 0


def title_for(unit: str, currency: str) -> str:
    """The name of a kind of loss of which only the unit is known."""
    plain = capital(unit) if len(unit) > _LONGEST_SYMBOL else f"Amount in {unit}"
    return {currency: _MONEY_TITLE, "deaths": "Fatalities"}.get(unit, plain)


def _refuse_rate(text: str, categories: tuple[Category, ...], currency: str) -> None:
    """A consequence is what one occurrence brings, unless its own unit is a rate, such as kg/s."""
    amount = text.rpartition(":")[2].strip()
    is_for_each = _FOR_EACH.search(amount) or is_rate(amount.replace(currency, ""))
    if is_for_each and not any(fits(amount, category.unit, currency) for category in categories if category.unit):
        cure = (
            f"Give what one occurrence costs, as in =8*{currency}4000 for 8 hours. "
            "A fault tree of repairable events can be valued by the hour."
        )
        raise BowknotError("", f'"{amount}" is a rate, and a consequence is an amount', cure)


def _with_its_sign(text: str, categories: tuple[Category, ...], currency: str, follows_money: bool) -> str:
    """ "400k lost production" is money beside another sum. "400k fines" could as well be like "400k tonnes"."""
    found = _THOUSANDS.fullmatch(text.strip())
    if not (found and found[2]) or currency_in(text) or fits(text, currency, currency) or is_known_unit(found[2]):
        return text
    amount, words = found.groups()
    if any(_stem(category.unit) == _stem(words) for category in categories) or words.lower() in _DEATHS:
        return text
    sums = {_MONEY_TITLE.lower(), *(one.title.lower() for one in categories if one.unit == currency)}
    if words.lower() in sums or (follows_money and " " in words):
        return f"{currency}{amount} {words}"
    in_full = editable_number(read_quantity(amount, "", "").value)
    cure = f'Write "{currency}{amount} {words}" if it is, and "{in_full} {words.split()[-1]}" if that is its unit.'
    raise BowknotError("", f'"{text.strip()}" does not say whether it is money', cure)


def _with_its_name_first(text: str, currency: str) -> str:
    """ "£600k damage" as "Damage: £600k"."""
    words = text.split()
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
    losses = []
    for part, growth in (without_growth(part) for part in _BETWEEN_AMOUNTS.split(text) if part.strip()):
        _refuse_rate(part, categories, currency)
        signed = _with_its_sign(part, categories, currency, follows_money=bool(currency_in(text)))
        losses.append(Loss(*_amount(_with_its_name_first(signed, currency), categories, currency), growth))
    return losses


def holds_an_amount(name: str) -> bool:
    """Whether what stands in a name's place has a sum of money or a count of deaths, or starts with a number."""
    counted = rf"^\d[\d.,]*\s+\S+$|\d\s*({'|'.join(_DEATHS)})\b|^\d[\d.,]*$"
    has_sum = currency_in(name) and re.search(r"\d", name)
    return bool(has_sum or re.search(counted, name) or any(map(_THOUSANDS.fullmatch, name.split())))


def amounts_text(study: Study, model: BowTie, end_id: str) -> str:
    """Exact, so that it reads back."""
    end, parts = next(end for end in model.ends if end.id == end_id), []
    units = [category.unit for category in model.categories]
    for category in model.categories:
        if value := study.amount(end.amount(category.id)):
            short = format_quantity(value, category.unit, 12)
            currency = study.economics.currency
            # Without a number style, "4,000 litres" would be refused as in doubt.
            is_read = category.unit and fits(short, category.unit, currency)
            is_exact = is_read and read_quantity(short, category.unit, "", currency).value == value
            text = short if is_exact else f"{editable_number(value)} {category.unit}".strip()
            if growth := study.amount(study.parameter(end.amount(category.id)).growth):
                text += f" {growth_words(growth)}"
            parts.append(text if category.unit and units.count(category.unit) == 1 else f"{category.title}: {text}")
    return "; ".join(parts) or "0" * bool(end.consequences)

"""Numbers as people say them: "0.1/yr", "1 in 10 years", "6 months", "80k" and "$80,000"."""

import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

from ..digits import styled
from ..study.errors import BowknotError
from ..study.units import conversion
from .arithmetic import worked_out
from .numbers import editable_number, format_quantity, parse_typed

ABOUT = "≈"
"""Stands before a number that is shown with fewer digits than it has."""
_SHARES = ("probability", "fraction")
_PLAIN = (*_SHARES, "", "sd/mean", "assets", "switch", "times")
_SIGNS = {"$": ("usd", "us$", "dollar", "dollars"), "€": ("eur", "euro", "euros"), "£": ("gbp", "pound", "pounds")}
_SIGNS |= {"kr": ("nok", "sek", "dkk", "kr."), "¥": ("jpy", "cny"), "₹": ("inr",)}
_MULTIPLES = {
    "k": 1e3,
    "K": 1e3,
    "thousand": 1e3,
    "M": 1e6,
    "million": 1e6,
    "mill": 1e6,
    "bn": 1e9,
    "B": 1e9,
    "billion": 1e9,
}
_MONEY_MULTIPLES = {"m": 1e6, "mn": 1e6, "MM": 1e6, "b": 1e9}
_PERIODS = {
    "hourly": "1 hour",
    "daily": "1 day",
    "weekly": "1 week",
    "monthly": "1 month",
    "quarterly": "3 months",
    "yearly": "1 year",
    "annually": "1 year",
    "annual": "1 year",
}
_COUNTS = {"once": "1", "twice": "2", "one": "1"}
_DIGITS = r"[+\-−]?(?:\d|[.,]\d)(?:[\d.,'’]|\s(?=\d{3}(?!\d)))*"
_POWER = r"(?:[eE][+\-−]?\d+|\s*[x×*·]\s*10\s*(?:\^|\*\*)\s*\(?[+\-−]?\d+\)?|\s*\^\s*[+\-−]?\d+)?"
_LEADING = re.compile(rf"({_DIGITS}{_POWER})\s*(.*)", re.DOTALL)
_JUST_A_NUMBER = re.compile(rf"{_DIGITS}{_POWER}(\s*/\s*{_DIGITS}{_POWER})?\s*%?")
_RAISED = re.compile("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PER = re.compile(r"(?:times|events|failures)?\s*(?:/|per\b|an?\b|each\b|every\b|in\b)\s*(.+)", re.IGNORECASE)
_TIME_BETWEEN = re.compile(r"(?:mtbf|mttf)\s*(?:of|:|=)?\s*(.+)|(.+?)\s+(?:mtbf|mttf)", re.IGNORECASE)
_GROWTH = re.compile(
    r"(.*?)[\s,]*(?:(?:growing|grows|rising|rises)(?: by| at)?|(falling|falls)(?: by| at)?|(?=\+))\s*(\+?[\d.,]+\s*%)"
    r"\s*(?:a year|per year|/\s*y(?:ea)?r|p\.a\.)?",
    re.IGNORECASE,
)


class Quantity(NamedTuple):
    value: float | None
    understood: str = ""
    """What was made of the text, where that is more than reading a number."""


def read_quantity(text: str, unit: str, place: str, currency: str = "$") -> Quantity:
    """In `unit`; no value if the text is blank. A unit that does not fit is refused."""
    typed = text.strip()
    said = unicodedata.normalize("NFKC", _RAISED.sub(lambda power: "^" + power[0], typed)).replace("⁄", "/")
    if said.startswith(ABOUT) and (value := read_quantity(said.lstrip(ABOUT), unit, place, currency).value) is not None:
        return Quantity(value, f'"{typed}" is taken as exactly {editable_number(value)}.')
    if said.startswith("="):
        formula = said[1:].replace(currency, "") if unit.startswith(currency) else said[1:]
        value = worked_out(formula, lambda number: read_quantity(number, "", place).value or 0, place)
        return Quantity(value, f'"{typed}" is {format_quantity(value, unit if unit not in _SHARES else "", 6)}.')
    if not said or _JUST_A_NUMBER.fullmatch(said):
        if said.endswith("%") and unit not in _PLAIN and not unit.startswith(("per ", "%")):
            raise BowknotError(place, f'"{typed}" is a share, but this is in {unit}', "Type the amount itself.")
        return Quantity(parse_typed(said.removesuffix("%") if unit.startswith("%") else said, place))
    reader = _Reader(typed, unit, place, currency)
    value = reader.value(said)
    # A conversion leaves noise in the last digits. A number that needed none keeps all of its own.
    value = value if value == reader.as_typed else float(f"{value:.15g}")
    return Quantity(value, f'"{typed}" is {format_quantity(value, unit if unit not in _SHARES else "", 6)}.')


def without_growth(text: str) -> tuple[str, float | None]:
    """ "400k growing 2%" as "400k" and 0.02."""
    found = _GROWTH.fullmatch(text.strip())
    if not (found and found[1]):
        return text, None
    return found[1], (parse_typed(found[3], "") or 0) * (-1 if found[2] else 1)


def growth_words(growth: float) -> str:
    percent = styled(f"{Decimal(repr(abs(growth))).scaleb(2):f}")
    return f"{'falling' if growth < 0 else 'growing'} {percent}%"


def currency_in(text: str) -> str | None:
    """The sign or code that stands beside a number, or alone in a heading's brackets or at its end."""
    codes = [name for names in _SIGNS.values() for name in names if len(name) == 3 and name.isalpha()]
    signs = "|".join(map(re.escape, (*_SIGNS, *codes)))
    beside = (
        rf"(?<![a-z])({signs})\s?\d|\d\s?[km]?\s?({signs})(?![a-z])|(?:[(\[]|\sin\s|\s)[km]?({signs})(?:[)\]/]|$|\sper)"
    )
    found = re.search(beside, text, re.IGNORECASE)
    named = next(filter(None, found.groups())) if found else None
    return named and (named.lower() if named.lower() in _SIGNS else named.upper())


def is_rate(text: str) -> bool:
    """Whether the text says how often something happens, and not how likely it is."""
    try:
        return bool(read_quantity(text, "per year", "").understood) and not fits(text, "probability")
    except BowknotError:
        return False


def fits(text: str, unit: str, currency: str = "$") -> bool:
    try:
        read_quantity(text, unit, "", currency)
    except BowknotError:
        return False
    return True


class _Reader:
    def __init__(self, typed: str, unit: str, place: str, currency: str) -> None:
        self._typed, self._unit, self._place, self._currency = typed, unit, place, currency
        self._is_money = unit == currency or unit.startswith(f"{currency} ")
        self.as_typed: float | None = None
        """The number that the text starts with, before any conversion."""

    def _refusal(self, cause: str, cure: str) -> BowknotError:
        return BowknotError(self._place, f'"{self._typed}" {cause}', cure)

    def value(self, said: str) -> float:
        if between := _TIME_BETWEEN.fullmatch(said):
            return self._of_time_between(between[1] or between[2])
        said, in_money = self._without_currency(said)
        words = said.lower()
        if words in _PERIODS or words.startswith(("every ", "each ")):
            period = _PERIODS.get(words) or said.partition(" ")[2]
            said = (
                f"1 per {period}"
                if self._unit.startswith("per ")
                else period
                if period[:1].isdigit()
                else f"1 {period}"
            )
        first, _, others = said.partition(" ")
        found = _LEADING.fullmatch(f"{_COUNTS[first.lower()]} {others}" if first.lower() in _COUNTS else said)
        if not found:
            raise self._refusal("is not a number", "Write it like 0.01, 1e-7, 5%, 0.1/yr, 6 months or 80k.")
        amount, rest = self._multiplied(found[1], found[2], grouped=in_money)
        self.as_typed = amount if rest == found[2] else None
        if rest.startswith("%"):
            amount, rest = amount / 100, rest[1:].strip()
        rest = re.sub(r"^(\w+)\s*\^?\s*[-−]1$", r"per \1", rest)
        rest = (
            {"p.a.": "per year", "pa": "per year", "fit": "per 1e9 hours"}.get(rest.lower(), rest)
            if rest != "Pa"
            else rest
        )
        rest = f"per {_PERIODS[rest.lower()]}" if rest.lower() in _PERIODS else rest
        if in_money:
            return amount * self._factor(f"{self._currency} {rest}".strip(), self._unit) if rest else amount
        if not rest or rest == self._unit or (rest.lower() in ("x", "×", "times") and self._unit in _PLAIN):
            return amount
        if (per := _PER.fullmatch(rest)) and conversion(rest, self._unit) is None:
            return self._ratio(amount, per[1], fraction=rest.startswith("/"))
        return amount * self._factor(rest, self._unit)

    def _of_time_between(self, said: str) -> float:
        """A rate is one failure in that time."""
        if not _LEADING.fullmatch(said) or _JUST_A_NUMBER.fullmatch(said):
            raise self._refusal("is no time with its unit", "Write it like MTBF 2 years.")
        if conversion("per year", self._unit):
            return self.value(f"1 per {said}")
        if not conversion("years", self._unit):
            raise self._refusal("is a time between failures, which does not fit here", f"Give it {self._wanted}.")
        return self.value(said)

    def _without_currency(self, said: str) -> tuple[str, bool]:
        families = [(sign, *names) for sign, names in _SIGNS.items()]
        names = sorted(
            {self._currency.lower(), *(name for family in families for name in family)}, key=len, reverse=True
        )
        found = re.search(rf"(?<![a-jln-z])({'|'.join(map(re.escape, names))})(?![a-z])", said, re.IGNORECASE)
        if not found or (not self._is_money and found[0].lower() in self._unit.lower()):
            return said, False
        named, own = found[0].lower(), self._currency.lower()
        if not self._is_money:
            raise self._refusal("is money, but this is not", f"Give it {self._wanted}.")
        if named != own and not any({named, own} <= set(family) and family[0] in (named, own) for family in families):
            raise self._refusal(f"is not in this study's currency, {self._currency}", "Convert it first.")
        return f"{said[: found.start()]}{said[found.end() :]}".strip(), True

    def _multiplied(self, digits: str, rest: str, grouped: bool) -> tuple[float, str]:
        """With `grouped`, three digits after a comma are thousands: nobody counts tenths of a cent, or of a chance."""
        word = re.match(r"[A-Za-z]+\b", rest)
        multiples = _MULTIPLES | (_MONEY_MULTIPLES if self._is_money else {})
        multiple = (
            multiples.get(word[0], multiples.get(word[0].lower()) if len(word[0]) > 2 else None) if word else None
        )
        if word and multiple and word[0] != self._unit:
            return (parse_typed(digits, self._place) or 0) * multiple, rest[word.end() :].strip()
        return parse_typed(digits, self._place, grouped) or 0, rest

    def _ratio(self, amount: float, below: str, fraction: bool) -> float:
        below = re.sub(r"^(an?|every)\s+", "", below, flags=re.IGNORECASE)
        found = _LEADING.fullmatch(below) or _LEADING.fullmatch(f"1 {below}")
        assert found
        count, unit = self._multiplied(found[1], found[2], grouped=True)
        if count <= 0:
            raise self._refusal("divides by zero or less", "Correct it.")
        if not unit or unit.lower() in ("demand", "demands"):
            if not (self._unit in _PLAIN or (self._unit.startswith("per ") and not unit)):
                raise self._refusal(f"is a chance, but this is in {self._unit}", f"Give it {self._wanted}.")
            return amount / count
        if fraction and (factor := conversion(unit, self._unit)) is not None:
            return amount / count * factor
        above = f"{self._currency} " if self._is_money else ""
        return amount / count * self._factor(f"{above}per {'year' if unit == 'a' else unit}", self._unit)

    @property
    def _wanted(self) -> str:
        if self._unit in _PLAIN:
            return "as a plain number"
        return self._unit if self._unit.startswith("per ") else f"in {self._unit}"

    def _factor(self, given: str, unit: str) -> float:
        factor = conversion(re.sub(r"\ban? ", "per ", given), "" if unit in _PLAIN else unit)
        if factor is not None:
            return factor
        if unit == "probability" and conversion(given, "per year"):
            raise self._refusal(
                "is a frequency, but this is a probability", "Give a probability, or make the event a frequency."
            )
        raise self._refusal("has a unit that does not fit here", f"Give it {self._wanted}.")

"""A stored number as its cell or field shows it: "$400,000", "0.02 per year", "1 month" or "1/12".

The exact text stays underneath. That is what is copied, compared and read again, so a look never rounds a study.
"""

import math
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from ..digits import LARGEST_DECIMAL, Style, current_style, styled
from ..study.errors import BowknotError
from ..study.laws import HOURS_PER_YEAR
from ..study.units import conversion
from .numbers import CURRENCY_SIGNS, editable_number
from .quantities import ABOUT, read_quantity, without_growth

_MOST_TYPED_DIGITS = 10
"""A number with more has come from a conversion or a fit."""
_MOST_RESTATED_DIGITS = 6
_ROUNDED_DIGITS = 4
_LARGEST_NUMERATOR = 20
_SAME = 2e-14
"""What a conversion loses, as it keeps 15 digits."""
_PERIODS = ("year", "month", "day", "week", "hour", "minute")


class Shown(str):
    """A cell's exact text, with how it looks."""

    look: str
    start: str
    """What editing starts from. It is never a rounded number."""
    units: tuple[str, ...]
    """Where a number without a unit would be in doubt: the unit that it is shown in, and the one that it is kept in."""

    @classmethod
    def of(cls, exact: str, look: str, start: str | None = None, units: tuple[str, ...] = ()) -> Shown:
        shown = cls(exact)
        shown.look, shown.start, shown.units = look, exact if start is None else start, units
        return shown

    def within(self, before: str, after: str = "") -> Shown:
        exact, look, start = (f"{before}{text}{after}" for text in (self, self.look, self.start))
        return Shown.of(exact, look, start, self.units)


def look_of(text: str) -> str:
    return text.look if isinstance(text, Shown) else text


def is_unchanged(typed: str, cell: str) -> bool:
    """Whether the text is what the cell holds, in any of its forms."""
    return typed == cell or (isinstance(cell, Shown) and typed in (cell.look, cell.start))


def refuse_unit_in_doubt(typed: str, cell: str) -> None:
    """A plain 0.03 typed over "0.02 per year" may be meant per year, or per hour as the heading says."""
    if isinstance(cell, Shown) and cell.units and _lacks_unit(typed, cell.units):
        shown, kept = (_with_unit(typed.strip(), unit) for unit in cell.units)
        raise BowknotError("", f'"{typed.strip()}" could mean {shown} or {kept}', "Type it with its unit.")


def _currency_of(unit: str) -> str:
    """Of a unit such as "$ per hour"; empty for any other."""
    return unit.partition(" per ")[0] if " per " in unit else ""


def _lacks_unit(text: str, units: tuple[str, ...]) -> bool:
    """A text that names no unit reads as the same number in any."""
    try:
        values = {read_quantity(without_growth(text)[0], unit, "", _currency_of(unit) or "$").value for unit in units}
    except BowknotError:
        return False
    return len(values) == 1 and any(values)


def _with_unit(text: str, unit: str) -> str:
    currency = _currency_of(unit)
    return text + unit.removeprefix(currency) if currency and currency in text else f"{text} {unit}"


def shown_number(value: float | None, unit: str = "", currency: str = "$", beside: float | None = None) -> Shown:
    """`beside` is the best estimate that this is an end of. If that is shown in another unit, this says its own."""
    return _shown(value, unit, currency, beside, current_style())


@lru_cache(maxsize=65_536)
def _shown(value: float | None, unit: str, currency: str, beside: float | None, style: Style) -> Shown:
    """The style is only part of the key."""
    shown = _alone(value, unit, currency)
    if shown.units or beside in (None, value) or not (units := _shown(beside, unit, currency, None, style).units):
        return shown
    forms = str(shown), shown.look, shown.start
    exact, look, start = (_with_unit(text, unit) if _lacks_unit(text, units) else text for text in forms)
    return Shown.of(exact, look, start, units)


def _alone(value: float | None, unit: str, currency: str) -> Shown:
    exact = editable_number(value)
    if not value:
        return Shown.of(exact, exact)
    is_money = unit == currency or unit.startswith(f"{currency} ")
    tidy = float(f"{value:.15g}")
    is_typed = _digits(tidy) <= _MOST_TYPED_DIGITS or (is_money and round(tidy, 2) == tidy)
    if not is_typed or (unit == "hours" and tidy > HOURS_PER_YEAR and tidy % HOURS_PER_YEAR == 0):
        for words, other in _restatements(value, unit, currency if is_money else ""):
            if _reads_as(words, value, unit, currency):
                if other and conversion(other, unit) != 1:
                    return Shown.of(f"{exact} {unit}", words, words, (other, unit))
                return Shown.of(exact, words, words)
    # Just below 1, the digits that tell are those after the nines.
    digits = _ROUNDED_DIGITS + (-math.ceil(math.log10(1 - value)) if 0.99 < value < 1 else 0)
    short = tidy if is_typed else float(f"{value:.{digits}g}")
    words = _money(short, currency) if is_money else _grouped(short)
    if is_money and not _reads_as(words, short, unit, currency):
        words = _grouped(short)
    return Shown.of(exact, words, words) if is_typed else Shown.of(exact, ABOUT + words)


def _digits(value: float) -> int:
    return len(Decimal(repr(value)).normalize().as_tuple().digits)


def _reads_as(words: str, value: float, unit: str, currency: str) -> bool:
    try:
        return math.isclose(read_quantity(words, unit, "", currency).value or 0, value, rel_tol=_SAME)
    except BowknotError:
        return False


def _grouped(value: float) -> str:
    """Until a study has a decimal mark, "43,800" could be read two ways, so a space sets its thousands apart."""
    if not (1000 if current_style() else 10_000) <= abs(value) < 1e15:
        return editable_number(value)
    if abs(value) >= LARGEST_DECIMAL and _digits(value) <= _MOST_RESTATED_DIGITS:
        return styled(f"{Decimal(repr(value)).normalize():e}".replace("e+", "e"))
    grouped = f"{value:,.15g}"
    return styled(grouped) if current_style() else grouped.replace(",", "\u00a0")


def _money(amount: float, currency: str) -> str:
    """Beside its currency, a comma before three digits can only set thousands apart."""
    has_cents = not amount.is_integer() and round(amount, 2) == amount
    is_decimal = 0.01 <= abs(amount) < 1e15
    digits = (
        styled(format(abs(amount), ",.2f" if has_cents else ",.15g")) if is_decimal else editable_number(abs(amount))
    )
    sign = "-" if amount < 0 else ""
    return f"{sign}{currency}{digits}" if currency in CURRENCY_SIGNS else f"{sign}{digits} {currency}"


def _restatements(value: float, unit: str, currency: str) -> Iterator[tuple[str, str]]:
    """Short ways to say the value, each with its unit, the shortest first. `currency` is empty unless it is money."""
    found: list[tuple[float, str, str]] = []
    for period in _PERIODS:
        if factor := conversion(f"{period}s", unit):
            count = _nearly(value / factor)
            found.append((count, f"{_grouped(count)} {period}{'' if count == 1 else 's'}", f"{period}s"))
        elif factor := conversion(other := f"{currency} per {period}".strip(), unit):
            count, time = _nearly(value / factor), _nearly(factor / value)
            found.append((count, f"{_money(count, currency) if currency else _grouped(count)} per {period}", other))
            if not currency and time > 1:
                found.append((time, f"1 in {_grouped(time)} {period}s", other))
    if factor := conversion("psi", unit):
        found.append((count := _nearly(value / factor), f"{_grouped(count)} psi", "psi"))
    short = [entry for entry in found if math.isfinite(entry[0]) and _digits(entry[0]) <= _MOST_RESTATED_DIGITS]
    # A year's multiples and parts are also short in months and in hours, but years are what people say.
    short.sort(
        key=lambda entry: 0 if entry[2] in ("years", "per year") and _digits(entry[0]) <= 3 else _digits(entry[0])
    )
    yield from ((words, other) for _, words, other in short)
    if 1e-6 < value < 1 and not currency:
        inverse = Fraction(1 / value).limit_denominator(_LARGEST_NUMERATOR)
        yield f"{inverse.denominator}/{inverse.numerator}", ""


def _nearly(value: float) -> float:
    return float(f"{value:.13g}")

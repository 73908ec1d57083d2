"""Numbers as people type them, and the one way Bowknot writes them."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from ..digits import LARGEST_DECIMAL, SMALLEST_DECIMAL, styled
from ..digits import Rounded as Rounded
from ..digits import current_style as current_style
from ..digits import format_number as format_number
from ..digits import in_style as in_style
from ..study.errors import BowknotError

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,4})?")
_POWER_OF_TEN = re.compile(r"\s*[x×*·]\s*10\s*(?:\^|\*\*)\s*\(?([+-]?\d+)\)?$")
_SUPERSCRIPTS = re.compile("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SPACED_GROUPS = re.compile(r"[+-]?\d{1,3}([ '’]\d{3})+([.,]\d*)?")
_SHORT = re.compile(r"-?[0-9]{1,30}(\.[0-9]{1,30})?([eE][+-]?[0-9]{1,2})?")
_SHOWS_MARK = {
    mark: re.compile(
        rf"[+\-−]?((\d*|\d{{1,3}}([{other}\s'’]\d{{3}})+)[{mark}]\d+([eE][+-]?\d+)?|\d{{1,3}}([{other}]\d{{3}}){{2,}})\s*%?"
    )
    for mark, other in (".,", ",.")
}
EITHER_MARK = re.compile(r"[+\-−]?[1-9]\d{0,2}[.,]\d{3}\s*%?")
"""A number whose one mark could be decimal or could group thousands."""
CURRENCY_SIGNS = ("$", "€", "£", "¥", "₹")
_EXAMPLES = "Write it like 0.01, 0,01, 1e-7, 5% or 3/1500."


TYPE_THE_ONE_YOU_MEAN = "Type the one you mean, or choose the study's number style."


def in_point_style(written: str) -> str:
    return written.translate(str.maketrans(".,\u00a0", " .,")) if current_style() == "comma" else written


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks that these texts show beyond doubt."""
    clear = [text for text in texts if not EITHER_MARK.fullmatch(text)]
    return {mark for mark, pattern in _SHOWS_MARK.items() if any(map(pattern.fullmatch, clear))}


def parse_number(text: str, place: str = "", decimal: str | None = None) -> float:
    """Read `1e-7`, `.01`, `0,01`, `5%`, `3/1500`, `2 x 10^-3` or `12 000`.

    `1,234` is refused as ambiguous: it could be a thousand or one. A file's `decimal` mark settles that and
    `1.234` too; "" says that the file leaves both in doubt.
    """
    if decimal is not None and EITHER_MARK.fullmatch(text):
        if not decimal:
            raise _ambiguous(text, text, place)
        text = text.replace("," if decimal == "." else ".", "").replace(",", ".")
    if _SHORT.fullmatch(text):
        return float(text)
    cleaned = _SUPERSCRIPTS.sub(lambda power: "^" + power.group(), text)
    cleaned = unicodedata.normalize("NFKC", cleaned).replace("−", "-").replace("⁄", "/").strip().lower()
    if not cleaned:
        raise BowknotError(place, "the number is missing", _EXAMPLES)
    scale = Decimal("0.01") if cleaned.endswith("%") else Decimal(1)
    parts = [_decimal(part.strip(), text, place) for part in cleaned.removesuffix("%").split("/", 1)]
    if len(parts) == 2 and parts[1] == 0:
        raise BowknotError(place, f'"{text.strip()}" divides by zero', _EXAMPLES)
    exact = scale * (parts[0] / parts[1] if len(parts) == 2 else parts[0])
    number = float(exact)
    if math.isinf(number) or (number == 0 and exact != 0):
        raise BowknotError(place, f'"{text.strip()}" is beyond what can be stored', "Stay within 1e-300 to 1e300.")
    return number


def parse_typed(text: str, place: str, grouped: bool = False) -> float | None:
    """From a field on a page; None if it is blank. Without a style, `grouped` takes "80,000" as thousands."""
    text, style = text.strip(), current_style()
    if style or (grouped and "," in text):
        return parse_number(text, place, "," if style == "comma" else ".") if text else None
    # Typed by hand, 250.000 is more likely thousands than idle zeros.
    if EITHER_MARK.fullmatch(text) and ("," in text or text.endswith("0")):
        large, small = re.sub("[.,]", "", text), float(re.sub(r"[\s%]", "", text).replace(",", ".").replace("−", "-"))
        raise BowknotError(place, f'"{text}" could mean {large} or {small:g}', TYPE_THE_ONE_YOU_MEAN)
    return parse_number(text, place) if text else None


def parse_whole_number(text: str, place: str) -> int:
    value = parse_number(text, place)
    if not (0 <= value <= 2**53 and value.is_integer()):
        raise BowknotError(place, f'"{text}" is not a whole number from 0 to 9e15', "Correct it.")
    return int(value)


def _ambiguous(typed: str, digits: str, place: str) -> BowknotError:
    large, small = re.sub("[.,]", "", digits), digits.replace(",", ".")
    # With a fourth decimal, a point can no longer be taken for a thousands mark.
    cure = "Type the one you mean." if "," in digits else f"Type {large}, or add a zero after the last decimal."
    return BowknotError(place, f'"{typed.strip()}" could mean {large} or {small}', cure)


def _decimal(part: str, typed: str, place: str) -> Decimal:
    part = re.sub(r"^10\s*\^\s*([+-]?\d+)$", r"1e\1", _POWER_OF_TEN.sub(r"e\1", part))
    digits, marker, exponent = part.partition("e")
    if _SPACED_GROUPS.fullmatch(digits):
        digits = re.sub("[ '’]", "", digits)
    elif not marker and re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", digits):
        raise _ambiguous(typed, digits, place)
    elif not marker and re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(r"[+-]?[1-9]\d{0,2}((\.\d{3})+,\d*|(\.\d{3}){2,})", digits):
        digits = digits.replace(".", "")
    plain = digits.replace(",", ".") + marker + exponent
    if not _PLAIN.fullmatch(plain):
        raise BowknotError(place, f'"{typed.strip()}" is not a number', _EXAMPLES)
    return Decimal(plain)


def notation_for(values: Iterable[float], digits: int = 4) -> Callable[[float], str]:
    """One way to write all these: as decimals, unless one of them alone would be written with a power of ten."""
    sizes = (abs(float(f"{value:.{digits}g}")) for value in values)
    is_scientific = any(0 < size < SMALLEST_DECIMAL or LARGEST_DECIMAL <= size < math.inf for size in sizes)

    def written(value: float) -> str:
        if not math.isfinite(value) or value == 0 or 0.99 < value <= 1:
            return format_number(value, digits)
        if is_scientific:
            mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
            return styled(f"{float(mantissa):.15g}" + f"e{int(exponent)}" * bool(int(exponent)))
        return styled(f"{Decimal(f'{value:.{digits}g}'):,f}")

    return written


def format_quantity(value: float | None, unit: str, digits: int = 4) -> str:
    """A result with its unit. A bare probability needs none, and a currency's sign goes in front."""
    sign, _, rest = unit.partition(" ")
    if sign in CURRENCY_SIGNS and value is not None and math.isfinite(value):
        return f"{'-' if value < 0 else ''}{sign}{_money(abs(value), digits)} {rest}".strip()
    if unit == "probability" and value is not None and 0.99 < value < 1:
        # Near 1, as for an availability, the digits that tell are those after the nines.
        digits = min(max(digits, 1 - math.floor(math.log10(1 - value))), 15)
    number = format_number(value, digits)
    return number if unit in ("", "probability") else f"{number} {unit}"


def format_span(low: float, high: float, unit: str) -> str:
    """With no more figures than it takes to tell the two apart, and at least two."""
    width = (high - low) / max(abs(low), abs(high), 1e-300)
    digits = min(6, max(2, 1 - math.floor(math.log10(width)))) if 0 < width < math.inf else 4
    return format_pair(low, high, unit, digits)


def format_pair(first: float, second: float, unit: str, digits: int) -> str:
    """ "0.0008 to 0.002 per year": in one notation, and with the unit once."""
    if (sign := unit.partition(" ")[0]) in CURRENCY_SIGNS:
        return f"{format_quantity(first, sign, digits)} to {format_quantity(second, unit, digits)}"
    shown = [format_number(value, digits) for value in (first, second)]
    if ("e" in shown[0]) != ("e" in shown[1]):
        shown = list(map(notation_for((first, second), digits), (first, second)))
    return " to ".join(shown) + ("" if unit in ("", "probability") else f" {unit}")


def _money(amount: float, digits: int) -> str:
    rounded = float(f"{amount:.{digits}g}")
    if rounded >= 1e9:
        return f"{_money(rounded / 1e9, digits)} billion"
    if 1 <= rounded < 1000 and not rounded.is_integer():
        # Padding a rounded amount would show cents that it does not have.
        return styled(f"{amount:.2f}") if amount < 100 or digits > 4 else styled(f"{amount:.0f}")
    return format_number(amount, digits)


def format_count(count: float, noun: str) -> str:
    return f"{format_number(count, 9 if float(count).is_integer() else 4)} {noun}{'' if count == 1 else 's'}"


def format_whole(count: int) -> str:
    """Cut sets can be counted in thousands of digits."""
    return styled(f"{count:,}" if count < 10**18 else f"{Decimal(count):.3e}".replace("e+", "e"))


def format_bounds(low: float, high: float, digits: int = 4) -> str:
    """Rounded outward, so that they still hold."""
    ends = (float(Context(digits, way).create_decimal(end)) for end, way in ((low, ROUND_FLOOR), (high, ROUND_CEILING)))
    return f"between {' and '.join(format_number(end, digits) for end in ends)} (bounds)"


def format_percent(share: float) -> str:
    """A share of 0..1 as a percentage that never rounds to a false 0 % or 100 %."""
    if math.isnan(share):
        return "undefined"
    if 0 < share < 0.001:
        return styled("<0.1 %")
    if 0.999 < share < 1:
        return styled(">99.9 %")
    return styled(f"{100 * share:.1f}".removesuffix(".0")) + " %"


def editable_number(value: float | None) -> str:
    """A stored number as plain text: it parses back to exactly the same value."""
    if value is None:
        return ""
    return styled(re.sub(r"e\+?(-?)0*", r"e\1", repr(float(value))).removesuffix(".0"))

"""What a page or a slide leads with: a short verdict, its status, and up to four key figures."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from ...formats.numbers import format_quantity
from .speech import one_in

Tone = Literal["bad", "doubt", "good", "plain"]
SYMBOLS: dict[Tone, str] = {"bad": "✕", "doubt": "▲", "good": "✓", "plain": ""}
MOST_FIGURES = 4


class Status(NamedTuple):
    """A state such as met or missed, which differs from the others in colour, symbol and word."""

    words: str
    tone: Tone = "plain"

    def __str__(self) -> str:
        return f"{SYMBOLS[self.tone]} {self.words}".strip()


class KeyFigure(NamedTuple):
    label: str
    value: str
    note: str = ""
    unit: str = ""
    """It follows the value in smaller type."""


@dataclass(frozen=True)
class Lead:
    verdict: str
    figures: tuple[KeyFigure, ...] = ()
    status: Status | None = None
    remarks: tuple[str, ...] = ()
    """Sentences that qualify the verdict, and must be shown with it."""
    warnings: tuple[str, ...] = ()


def quantity_figure(label: str, value: float, unit: str, note: str | None = None, digits: int = 3) -> KeyFigure:
    """A result with its unit. Unless a note is given, a rare one is explained as "1 in ..."."""
    number, _, rest = format_quantity(value, unit, digits).partition(" ")
    return KeyFigure(label, number, one_in(value, unit) if note is None else note, rest)

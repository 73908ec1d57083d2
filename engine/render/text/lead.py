"""What a page or a slide leads with: a short verdict, its status, and up to four key figures."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from ...formats.numbers import Rounded, format_quantity
from ...working.subjects import Subject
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


class Traced(str):
    """A figure as it is shown, which knows what it is the value of. A page lets it be opened into its working."""

    subject: Subject


class _TracedNumber(Traced, Rounded):
    pass


def traced(shown: str, subject: Subject | None) -> str:
    if subject is None:
        return shown
    found: Traced = _TracedNumber(shown) if isinstance(shown, Rounded) else Traced(shown)
    found.__dict__.update(getattr(shown, "__dict__", {}), subject=subject)
    return found


class KeyFigure(NamedTuple):
    label: str
    value: str
    note: str = ""
    unit: str = ""
    """It follows the value in smaller type."""

    def of(self, subject: Subject | None) -> KeyFigure:
        return self._replace(value=traced(self.value, subject))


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

"""A decision's lines, and the choice of a test interval, as words and rows of text."""

import math

import numpy as np

from ...decisions.decision import Decision
from ...decisions.intervals import IntervalChoice
from ...formats.numbers import Rounded, format_count, format_number, format_quantity
from ...study.laws import HOURS_PER_YEAR
from ...working.subjects import Total
from .lead import traced
from .speech import listed

_MOST_COLUMNS, _WHOLE_FROM, _AVERAGED_DIGITS = 6, 1000, 4
_HOURS_PER_MONTH = HOURS_PER_YEAR / 12
TIMING = (
    "Present values at the best estimates. Capital is paid at the start of its year, and all else at its end. "
    "What is left at the horizon is in the last year."
)


def ledger_rows(decision: Decision, averaged: bool = False) -> list[dict[str, str]]:
    """A row for each line, and a column for doing nothing and for each of the leading alternatives.

    They are at the best estimates, or else `averaged` over the trials, as the verdict is.
    """
    leading = list(dict.fromkeys((decision.baseline, *decision.ranking)))[:_MOST_COLUMNS]
    sides = {side.alternative.title: side for side in leading}
    shown = {title: side.expected if averaged else side.best for title, side in sides.items()}
    lines = {name: line for amounts in shown.values() for name, line in amounts.lines.items()}
    largest = max(abs(amounts.total) for amounts in shown.values())
    noise = 1e-9 * largest

    def written(amount: float) -> str:
        """All to the same place, so that a column adds up, unless the totals are small."""
        if not _WHOLE_FROM <= largest < math.inf:
            return format_number(amount)
        place = _AVERAGED_DIGITS - 1 - math.floor(math.log10(largest)) if averaged and decision.is_uncertain else 0
        # A small loss, such as a rare death's, must not read as none.
        rounded = round(amount, place) or float(f"{amount:.1g}")
        return Rounded.of(format_number(rounded, 12), amount, 12)

    def cell(title: str, amount: float, line_id: str | None = None) -> str:
        return traced(written(amount), Total(decision, sides[title], line_id, averaged))

    heading, rows = f"Line ({decision.unit})", []
    for name, line in lines.items():
        row = {title: amounts.items.get(name, 0) for title, amounts in shown.items()}
        if any(abs(amount) > noise for amount in row.values()):
            cells = {title: cell(title, amount, name) if abs(amount) > noise else "" for title, amount in row.items()}
            rows.append({heading: f"{line.name} (harm)" if line.kind == "harm" else line.name} | cells)
    return [*rows, {heading: "Total"} | {title: cell(title, amounts.total) for title, amounts in shown.items()}]


def interval_words(hours: float) -> str:
    for size, noun in ((HOURS_PER_YEAR, "year"), (_HOURS_PER_MONTH, "month")):
        if hours >= size:
            return format_count(float(f"{hours / size:.3g}"), noun)
    return format_count(float(f"{hours / 24:.2g}"), "day")


def interval_sentence(choice: IntervalChoice) -> str:
    names = listed(f'"{test.title}"' for test in choice.tests)
    unit, now = f"{choice.basis.baseline.study.economics.currency} per year", choice.interval.value or 0
    cheapest, longest = choice.cheapest, choice.longest_within_targets

    def cost(hours: float) -> str:
        return format_quantity(float(choice.cost_at(np.array([hours]))[0]), unit, 4)

    if cheapest:
        words = f"It is cheapest to test {names} every {interval_words(cheapest)}: {cost(cheapest)} in all, against "
        words += f"{cost(now)} at the present {interval_words(now)}."
    elif choice.weighs_a_loss:
        words = f"Testing {names} costs more than it saves, at any interval of up to 30 years."
    else:
        words = f"No loss that the tests of {names} guard against has a money value, so none is the cheapest."
    if longest is None:
        return words
    if not longest:
        return f"{words} No interval for this test alone meets every target, with all else as it is."
    if math.isinf(longest):
        return f"{words} Every interval of up to 30 years meets the targets."
    lead = "But the" if cheapest and cheapest > longest else "The"
    return f"{words} {lead} longest that meets every target is {interval_words(_rounded_down(longest))}."


def _rounded_down(hours: float) -> float:
    """So that the figure which is shown still meets the target."""
    size, digits = next(((size, 3) for size in (HOURS_PER_YEAR, _HOURS_PER_MONTH) if hours >= size), (24, 2))
    step = size * 10 ** (math.floor(math.log10(hours / size)) + 1 - digits)
    return math.floor(hours / step * (1 + 1e-9)) * step

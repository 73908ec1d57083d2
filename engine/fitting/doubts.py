"""The unused columns of a table of lifetimes that would change the fit if they are what they look like."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from ..formats.tables.contents import holds_dates, holds_numbers, holds_truths, numbers_of, numbers_the_rows, sampled
from ..formats.tables.headings import is_unit
from ..formats.tables.reader import Table
from ..study.units import conversion
from .columns import (
    FAILURE_WORDS,
    LIFE_WORDS,
    MEASUREMENT_WORDS,
    MOST_STATUSES,
    START_WORDS,
    STATUS_WORDS,
    SURVIVAL_WORDS,
    Columns,
    fills_the_gaps,
    has_blanks,
    holds_years,
    is_never_above,
    unit_of,
)
from .statuses import Fate, categories, fate_of, gives_reasons

_SAYS_RUNNING = re.compile(r"\b(still (running|working|in service|in use)|not failed|no failure|censored|suspended)\b")
_SAYS_PLANNED = re.compile(r"\b(preventi?ve|preventative|planned|scheduled)\b", re.IGNORECASE)
_IF_IT_IS = {
    "event": 'Every row is taken as a failure. If "{name}" tells which are, use it as the status.',
    "removed": 'Every row is taken as a failure. If a blank "{name}" means still running, use it as the failure date.',
    "entry": '"{name}" is not used. If it holds ages at entry, leaving it out biases the fit.',
    "installed": '"{name}" is not used. If the lives run from it to a later date, fit those instead.',
    "upper": 'Values are taken as exact. If "{name}" ends an interval, use it as the upper end.',
    "count": 'Each row is taken as one item. If "{name}" tells how many, use it as the count.',
    "suspended": '"{name}" is not used. If it is for items that did not fail, leaving it out biases the fit.',
    "group": '"{name}" is not used, so all rows are fitted together. If it marks unlike items, compare by it.',
    "": '"{name}" seems to give each row a unit of its own, but all values are taken to be in one.',
}


@dataclass(frozen=True)
class Doubt:
    column: int
    guess: str
    """The role that it may have; "" if the table has to be changed for it."""
    words: str
    matters: bool
    """Whether it evidently does, so that nothing is fitted until there is an answer."""


def doubts_about(table: Table, columns: Columns, settled: Collection[int], values_guessed: bool = False) -> list[Doubt]:
    """Those that matter come first. If the column of values is itself a guess, all other numbers matter."""
    found = []
    for column, name in enumerate(table.columns):
        if column not in (*columns.used, *settled) and (seen := _suspicion(table, columns, column)):
            guess, matters = seen
            words = _IF_IT_IS[guess].format(name=name)
            if guess == "entry" and not columns.tells_survivors:
                words += " If it starts the interval in which an item failed, fit it with the other as the upper end."
                words += " If the two are readings of a meter, add a column of their differences and fit that."
            is_rival = values_guessed and guess != "group" and holds_numbers(table, column)
            found.append(Doubt(column, guess, words, matters or is_rival))
    return sorted(found, key=lambda doubt: not doubt.matters)


def _suspicion(table: Table, columns: Columns, column: int) -> tuple[str, bool] | None:
    """The role that the column may have, and whether that is evident."""
    if not sampled(table, column):
        return None
    if holds_dates(table, column):
        if columns.installed is not None:
            return ("suspended", False) if columns.suspended is None else None
        is_evident = table.heading(column).has(f"{FAILURE_WORDS} removed removal")
        if has_blanks(table, column) and not columns.tells_survivors:
            return "removed", is_evident
        starts_a_pair = any(holds_dates(table, later) for later in range(column + 1, len(table.columns)))
        return ("installed", False) if starts_a_pair and not _has_ages(table, columns) else None
    if holds_numbers(table, column) and not (
        holds_truths(table, column) and max(numbers_of(table, column), default=0) <= 1
    ):
        return _of_numbers(table, columns, column)
    return _of_words(table, columns, column)


def _has_ages(table: Table, columns: Columns) -> bool:
    return columns.time is not None and table.heading(columns.time).has(LIFE_WORDS)


def _of_words(table: Table, columns: Columns, column: int) -> tuple[str, bool] | None:
    heading, cells = table.heading(column), sampled(table, column)
    different = len(categories(table, column))
    if all(map(is_unit, cells)) and any(conversion(cell, cells[0]) != 1 for cell in cells):
        return "", True
    needs_status = not columns.tells_survivors or (columns.event is None and columns.removed is not None)
    says_running = any(len(cell) > 1 and fate_of(cell) is Fate.RUNNING for cell in set(cells))
    says_running |= _SAYS_RUNNING.search("\n".join(cells).lower()) is not None
    if needs_status and says_running:
        return "event", not heading.is_note and different > 1 and not columns.tells_survivors
    if not columns.tells_survivors and has_blanks(table, column) and gives_reasons(table, column):
        return "event", True
    is_removal = columns.removed is not None and not table.heading(columns.removed).has(FAILURE_WORDS)
    if needs_status and ((is_removal and gives_reasons(table, column)) or _SAYS_PLANNED.search("\n".join(cells))):
        return "event", False
    is_repeated = 1 < different <= MOST_STATUSES and different < len(table.rows)
    if not is_repeated or heading.is_note or heading.is_label:
        return None
    names_a_place = heading.has("site plant location area vendor supplier manufacturer make model batch lot group")
    is_size = columns.time is not None and table.heading(columns.time).has(MEASUREMENT_WORDS)
    lacks_status = not columns.tells_survivors or (needs_status and gives_reasons(table, column))
    if lacks_status and not names_a_place and (holds_truths(table, column) or not is_size):
        answers_fate = holds_truths(table, column) and heading.has(f"{FAILURE_WORDS} {SURVIVAL_WORDS} still alive")
        return "event", answers_fate or heading.has(STATUS_WORDS)
    return "group", False


def _of_numbers(table: Table, columns: Columns, column: int) -> tuple[str, bool] | None:
    heading, numbers, time = table.heading(column), numbers_of(table, column), columns.time
    are_whole = all(number.is_integer() and number >= 0 for number in numbers)
    if columns.count is None and are_whole and heading.words in (("n",), ("number",), ("item",), ("failure",)):
        return "count", False
    if numbers_the_rows(table, column) or holds_years(table, column) or heading.has(MEASUREMENT_WORDS):
        return None
    if time is None:
        return ("count", False) if are_whole and columns.count is None and not heading.unit else None
    if heading.unit and unit_of(table, time) and conversion(heading.unit, unit_of(table, time)) is None:
        return None
    if columns.suspended is None and fills_the_gaps(table, time, column):
        return "suspended", not columns.tells_survivors
    if not columns.tells_survivors and heading.has(SURVIVAL_WORDS):
        return "suspended", not heading.has("running")
    is_below = columns.entry is None and is_never_above(table, column, time)
    if is_below and heading.has(f"entry truncation {START_WORDS}"):
        return "entry", table.heading(time).has("stop end exit")
    if not columns.tells_survivors and are_whole and len(set(numbers)) == 2 and max(numbers) <= 3:
        return "event", False
    if columns.count is None and are_whole and (heading.has("count quantity qty number frequency") or not is_below):
        return ("count", False) if not is_never_above(table, time, column) or heading.has("count") else ("upper", False)
    if is_below:
        return "count" if columns.count is None and are_whole and max(numbers) < 100 else "entry", False
    if columns.upper is None and is_never_above(table, time, column):
        return "upper", False
    return "suspended" if columns.suspended is None else "group", False

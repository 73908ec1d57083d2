"""Which column holds what, and which status means failed."""

import re
from dataclasses import astuple, dataclass

from ..formats.tables.grid import looks_numeric
from ..formats.tables.reader import Table, plain_name
from ..study.errors import BowknotError

_NAMES = {
    "time": ("time", "time to failure", "ttf", "lifetime", "life", "age", "duration", "value"),
    "lower": ("lower", "l", "left", "from"),
    "upper": ("upper", "u", "right", "to", "r"),
    "event": ("event", "failed", "failure", "status", "state", "censored", "censoring", "censor", "suspended"),
    "entry": ("entry", "age at entry", "entry age", "entry time", "truncation"),
    "count": ("count", "quantity", "qty"),
    "events": ("events", "incidents", "failures", "hits", "count", "no. of incidents"),
    "exposure": ("exposure",),
}
_UNIT = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]$")
_NUMBERING = re.compile(r"#|(\b|_)(index|id|no|nr|number|row|serial|tag|year)$", re.IGNORECASE)
_MISSING = {"", "na", "n/a", "n.a.", "#n/a", "nan", "null", "-", "–", "?", "unknown"}
_YES, _NO = {"1", "1.0", "1,0", "true", "t", "yes", "y"}, {"0", "0.0", "0,0", "false", "f", "no", "n"}
_FAILED = {"f", "fail", "failed", "failure"}
_RUNNING = {"s", "c", "censored", "rightcensored", "suspended", "suspension", "running", "survived", "working"}
_SAYS_FAILED = {"event", "failed", "failure", "fail"}
_HINTS_AT_SURVIVAL = re.compile("cens|susp|surv|run|work|alive|service|^(ok|no)")


@dataclass(frozen=True)
class Columns:
    """Positions in a table. With `upper`, `time` is the lower end of an interval."""

    time: int | None = None
    upper: int | None = None
    event: int | None = None
    entry: int | None = None
    count: int | None = None

    @property
    def used(self) -> list[int]:
        return [column for column in astuple(self) if column is not None]


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def unit_of(table: Table, column: int) -> str:
    """What a heading such as "Depth (mm)" has in brackets."""
    found = _UNIT.search(table.columns[column])
    return found[1].strip() if found else ""


def bare_heading(table: Table, column: int) -> str:
    return _UNIT.sub("", table.columns[column])


def _bare(heading: str) -> str:
    return plain_name(_UNIT.sub("", heading))


def column_for(table: Table, role: str) -> int | None:
    """The column whose heading, without its unit, says that it has this role. None if two say so equally."""
    headings = [_bare(heading) for heading in table.columns]
    name = next((name for name in map(plain_name, _NAMES[role]) if name in headings), None)
    return headings.index(name) if name and (headings.count(name) == 1 or role not in ("time", "exposure")) else None


def column_named(table: Table, name: str, place: str) -> int:
    found = table.find(name)
    if found is None:
        matches = [index for index, heading in enumerate(table.columns) if _bare(heading) == plain_name(name)]
        if len(matches) != 1:
            raise BowknotError(place, f'{table.place} has no column "{name}"', f"It has: {', '.join(table.columns)}.")
        found = matches[0]
    return found


def guess_columns(table: Table) -> Columns:
    time, lower, upper, event, entry, count = (
        column_for(table, role) for role in ("time", "lower", "upper", "event", "entry", "count")
    )
    if time is None and lower is not None and upper is not None:
        # L, U and T are the usual letters for an interval and its truncation.
        return Columns(lower, upper, event, table.find("t") if entry is None else entry, count)
    if time is None:
        numeric = {index for row in table.rows[:50] for index, cell in enumerate(row) if looks_numeric(cell)}
        others = {c for c in numeric - {event, entry, count} if not _NUMBERING.search(table.columns[c])}
        time = others.pop() if len(others) == 1 else None
    return Columns(time, None, event, entry, count)


def categories(table: Table, column: int) -> list[str]:
    """A column's different cells. Those that differ only in letter case count as one."""
    return sorted(
        {cell.casefold(): cell for cell in reversed(dict.fromkeys(row[column] for row in table.rows))}.values()
    )


def statuses(table: Table, column: int) -> list[str]:
    return [cell for cell in categories(table, column) if not is_missing(cell)]


def failed_statuses(table: Table, column: int, ones_failed: bool = False) -> list[str] | None:
    """The statuses that mean failed; None if the user has to be asked.

    1 and 0 say nothing by themselves. They are settled by a heading such as "failed", or by `ones_failed` unless the
    heading suggests the opposite.
    """
    words, heading = {cell: plain_name(cell) or cell for cell in statuses(table, column)}, table.columns[column]
    if set(words.values()) <= _YES | _NO:
        settled = plain_name(heading) in _SAYS_FAILED or (
            ones_failed and not _HINTS_AT_SURVIVAL.search(heading.lower())
        )
        return [cell for cell, word in words.items() if word in _YES] if settled else None
    if set(words.values()) <= _FAILED | _RUNNING:
        return [cell for cell, word in words.items() if word in _FAILED]
    return None


def overlooked(table: Table, columns: Columns) -> list[str]:
    """Warnings of unused columns that would change the fit if they are what they look like."""
    found, guessed = [], guess_columns(table)
    for column, heading in enumerate(table.columns):
        if column in columns.used:
            continue
        if columns.event is None and columns.upper is None and (column == guessed.event or _is_status(table, column)):
            found.append(f'Every row is taken as a failure. If "{heading}" tells which are, use it as the status.')
        elif columns.entry is None and (column == guessed.entry or "entry" in heading.lower()):
            found.append(f'"{heading}" is not used. If it holds ages at entry, leaving it out biases the fit.')
        elif columns.upper is None and _bare(heading) in _NAMES["upper"]:
            found.append(f'Values are taken as exact. If "{heading}" ends an interval, use it as the upper end.')
        elif columns.count is None and _bare(heading) in (
            *_NAMES["count"],
            "n",
            "number",
            "frequency",
            "items",
            "failures",
        ):
            found.append(f'Each row is taken as one item. If "{heading}" tells how many, use it as the count.')
    return found


def _is_status(table: Table, column: int) -> bool:
    words = {plain_name(row[column]) for row in table.rows} - _MISSING
    return len(words) > 1 and (
        words <= _YES | _NO or bool(words & (_FAILED | _RUNNING) - {"f", "s", "c"}) or words == {"f", "s"}
    )

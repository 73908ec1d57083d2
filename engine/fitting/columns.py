"""Which column of a table of lifetimes or sizes holds what."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import asdict, astuple, dataclass

from ..formats.tables.contents import (
    holds_dates,
    holds_numbers,
    holds_truths,
    is_missing,
    number_in,
    numbers_of,
    numbers_the_rows,
    sampled,
)
from ..formats.tables.headings import is_unit, words_of
from ..formats.tables.reader import Table, plain_name
from .statuses import Fate, evident_fates

MOST_STATUSES = 20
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
LIFE_WORDS = "time age life lifetime ttf hours hrs cycles km miles mileage days weeks months"
MEASUREMENT_WORDS = (
    "cost price repair downtime length depth width height thickness weight mass diameter size temperature temp "
    "pressure load stress voltage current power speed flow capacity rating"
)
STATUS_WORDS = "status censored censoring censor cens"
FAILURE_WORDS = "fail failed failure breakdown"
SURVIVAL_WORDS = "suspension suspended censored censoring survivor survived surviving running unfailed"
START_WORDS, _STOP_WORDS = "start tstart begin enter entered", "stop tstop end exit"
_INSTALLED_WORDS = "installed installation install commissioned commissioning fitted built manufactured"
_REMOVED_WORDS = "removed removal replaced replacement retired decommissioned scrapped out end stop off"
_PLAIN_LIFE = set(
    words_of(f"{LIFE_WORDS} {FAILURE_WORDS} years run running operating operation service total in at to")
)
_UNIT = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]$")


@dataclass(frozen=True)
class Columns:
    """Positions in a table. With `upper`, `time` is the lower end of an interval."""

    time: int | None = None
    upper: int | None = None
    event: int | None = None
    entry: int | None = None
    count: int | None = None
    suspended: int | None = None
    """The ages of the items that did not fail, or with `installed` the dates when they were last seen."""
    survivors: int | None = None
    """How many were still running at that age. `count` then tells how many failed."""
    installed: int | None = None
    removed: int | None = None
    """The date of the failure; blank if the item still runs."""
    group: int | None = None

    @property
    def used(self) -> list[int]:
        return [column for column in astuple(self) if column is not None]

    @property
    def tells_survivors(self) -> bool:
        return any(c is not None for c in (self.event, self.upper, self.suspended, self.survivors, self.removed))


ROLES = tuple(asdict(Columns()))


def unit_of(table: Table, column: int) -> str:
    """What a heading such as "Depth (mm)" has in brackets, or the unit of one such as "Hours run"."""
    if found := _UNIT.search(table.columns[column]):
        return found[1].strip()
    plurals = re.findall(r"(?<![a-z])(hours|days|weeks|months|years)(?![a-z])", table.columns[column].lower())
    is_scaled = re.search(r"\d\d|thousand|million|\bk\b|\bper\b|/", table.columns[column].lower())
    return plurals[0] if len(plurals) == 1 and not is_scaled else ""


def bare_heading(table: Table, column: int) -> str:
    return _UNIT.sub("", table.columns[column])


def column_for(table: Table, role: str) -> int | None:
    """The column whose heading, without its unit, says that it has this role. None if two say so equally."""
    headings = [plain_name(bare_heading(table, column)) for column in range(len(table.columns))]
    name = next((name for name in map(plain_name, _NAMES[role]) if name in headings), None)
    return headings.index(name) if name and (headings.count(name) == 1 or role not in ("time", "exposure")) else None


def paired_numbers(table: Table, first: int, second: int) -> list[tuple[float, float]]:
    """From the first rows that have both."""
    pairs = ((number_in(row[first]), number_in(row[second])) for row in table.rows[:300])
    return [(one, other) for one, other in pairs if one is not None and other is not None]


def is_never_above(table: Table, first: int, second: int) -> bool:
    return all(one <= other for one, other in paired_numbers(table, first, second))


def fills_the_gaps(table: Table, first: int, second: int) -> bool:
    """Whether each row has a value in just one of the two."""
    return all(is_missing(row[first]) != is_missing(row[second]) for row in table.rows)


def has_blanks(table: Table, column: int) -> bool:
    return any(is_missing(row[column]) for row in table.rows)


def holds_years(table: Table, column: int) -> bool:
    numbers = numbers_of(table, column)
    return bool(numbers) and all(number.is_integer() and 1850 <= number <= 2150 for number in numbers)


def holds_day_numbers(table: Table, column: int) -> bool:
    """As Excel counts them, from 1954 to 2064."""
    numbers = numbers_of(table, column)
    return bool(numbers) and all(20_000 <= number <= 60_000 for number in numbers)


def guess_columns(
    table: Table, given: Mapping[str, int | None] | None = None, ignored: Collection[int] = ()
) -> Columns:
    """`given` has what the user chose, where None means that no column has that role."""
    guess = _Guess(table, given or {}, ignored)
    guess.by_exact_names()
    guess.dates()
    guess.values()
    guess.survivors()
    guess.status()
    guess.entry_and_count()
    return Columns(**guess.roles)


class _Guess:
    def __init__(self, table: Table, given: Mapping[str, int | None], ignored: Collection[int]) -> None:
        self._table, self._ignored = table, ignored
        self.roles = dict(given)

    def _free(self, *tests: Callable[[Table, int], bool], words: str = "") -> list[int]:
        return [
            column
            for column in range(len(self._table.columns))
            if column not in (*self.roles.values(), *self._ignored)
            and (not words or self._table.heading(column).has(words))
            and all(test(self._table, column) for test in tests)
        ]

    def _take(self, role: str, *columns: int | None) -> None:
        """Only if the role is open, and there is just one column for it."""
        if role not in self.roles and len(columns) == 1 and columns[0] in self._free():
            self.roles[role] = columns[0]

    def _has(self, role: str) -> bool:
        return self.roles.get(role) is not None

    def by_exact_names(self) -> None:
        table = self._table
        time, lower, upper, event = (column_for(table, role) for role in ("time", "lower", "upper", "event"))
        if not self._has("installed"):
            if time is None and lower is not None and upper is not None and self.roles.get("time", lower) == lower:
                self._take("time", lower)
                self._take("upper", upper)
                # L, U and T are the usual letters for an interval and its truncation.
                self._take("entry", table.find("t") if column_for(table, "entry") is None else None)
            elif time is not None and not holds_dates(table, time):
                self._take("time", time)
            self._take("entry", column_for(table, "entry"))
        self._take("count", column_for(table, "count"))
        if event is not None and not holds_dates(table, event) and not self._holds_amounts(event):
            self._take("event", event)

    def _holds_amounts(self, column: int) -> bool:
        """Under "Failed" there may be ages or counts, and not a status."""
        table, numbers = self._table, numbers_of(self._table, column)
        if not numbers or not table.heading(column).has(f"{FAILURE_WORDS} {SURVIVAL_WORDS}"):
            return False
        partners = [other for other in self._free(holds_numbers, words=SURVIVAL_WORDS) if other != column]
        in_two_columns = any(sum(pair) != 1 for other in partners for pair in paired_numbers(table, column, other))
        return max(numbers) > MOST_STATUSES or (in_two_columns and (max(numbers) > 1 or not self._has("time")))

    def _lives(self) -> list[int]:
        def is_life(table: Table, column: int) -> bool:
            heading = table.heading(column)
            is_named = (
                heading.has(f"{LIFE_WORDS} {_STOP_WORDS}") or is_unit(heading.unit) or is_unit(table.columns[column])
            )
            others = (
                f"{MEASUREMENT_WORDS} {SURVIVAL_WORDS.replace('running', '')} {START_WORDS} entry last lead warranty"
            )
            return is_named and not heading.has(others) and not holds_years(table, column)

        return self._free(holds_numbers, is_life)

    def dates(self) -> None:
        has_ages = any(set(self._table.heading(column).words) <= _PLAIN_LIFE for column in self._lives())
        if not self._has("installed") and (self._has("time") or (has_ages and not self._has("removed"))):
            return
        dated = self._free(holds_dates)
        for is_calendar in (holds_years, holds_day_numbers):
            if self._free(is_calendar, words=_INSTALLED_WORDS) or self._has("installed"):
                dated += self._free(is_calendar, words=f"{_INSTALLED_WORDS} {FAILURE_WORDS} {_REMOVED_WORDS}")

        def having(words: str) -> list[int]:
            return [column for column in self._free(words=words) if column in dated]

        before = dict(self.roles)
        self._take("installed", *(having(_INSTALLED_WORDS) or having(f"{START_WORDS} since from in")))
        self._take("removed", *(having(FAILURE_WORDS) or having(_REMOVED_WORDS)))
        if self._has("installed") and not self._has("removed"):
            # A log with no failure yet has nothing in that column.
            self._take("removed", *self._free(lambda table, column: not sampled(table, column), words=FAILURE_WORDS))
        if len(dated) == 2 and not self._free(holds_numbers, lambda table, column: not numbers_the_rows(table, column)):
            # There is nothing else to fit, whatever the two are called.
            self._take("installed", *(column for column in dated[:1] if not has_blanks(self._table, column)))
            self._take("removed", dated[1])
        if self._has("installed") and self._has("removed"):
            self._take("suspended", *having(f"{_REMOVED_WORDS} {SURVIVAL_WORDS} seen"))
            return
        could_be_a_log = self.roles != before or any(has_blanks(self._table, column) for column in dated)
        self.roles = before
        if len(dated) > 1 and could_be_a_log:
            self.roles.setdefault("time", None)

    def values(self) -> None:
        if self._has("installed"):
            return
        sound = [c for c in self._free(holds_numbers, words="last") if self._table.heading(c).has("inspected good ok")]
        ends = self._free(holds_numbers, words="found") or self._lives()
        if "time" not in self.roles and len(sound) == len(ends) == 1:
            self._take("time", *sound)
            self._take("upper", *ends)
        lives = self._lives()
        self._take("time", *lives)
        self._take("time", *(column for column in lives if self._table.heading(column).has(FAILURE_WORDS)))
        if self._free(holds_numbers, words=SURVIVAL_WORDS):
            self._take("time", *self._free(holds_numbers, words=FAILURE_WORDS))
        numeric = self._free(lambda table, column: any(map(number_in, sampled(table, column)[:50])))
        self._take("time", *(column for column in numeric if not self._table.heading(column).is_label))

    def survivors(self) -> None:
        table, time = self._table, self.roles.get("time")
        found = self._free(holds_numbers, words=SURVIVAL_WORDS)
        if time is None or len(found) != 1:
            return
        failures = self._free(holds_numbers, words=FAILURE_WORDS)
        if fills_the_gaps(table, time, found[0]):
            self._take("suspended", *found)
        elif self._has("event") or (holds_truths(table, found[0]) and not failures):
            return
        elif failures or self._has("count"):
            self._take("count", *failures)
            self._take("survivors", *found)
        elif table.heading(time).has(f"{FAILURE_WORDS} ttf"):
            self._take("suspended", *found)

    def status(self) -> None:
        def is_few(table: Table, column: int) -> bool:
            return 1 < len({row[column].casefold() for row in table.rows}) <= MOST_STATUSES

        def speaks_for_itself(table: Table, column: int) -> bool:
            fates = set(evident_fates(table, column).values())
            return None not in fates and Fate.RUNNING in fates and len(fates) > 1

        self._take("event", *self._free(is_few, speaks_for_itself)[:1])
        if not any(map(self._has, ("upper", "suspended", "survivors", "removed"))):
            self._take("event", *self._free(is_few, words=STATUS_WORDS))

    def entry_and_count(self) -> None:
        table, time = self._table, self.roles.get("time")
        counts = [c for c in self._free(holds_numbers, words="number no quantity qty count") if _counts_items(table, c)]
        self._take("count", *counts)
        if time is None:
            return
        in_steps = table.heading(time).has(_STOP_WORDS) and self._has("event") and not self._has("upper")
        starts = self._free(holds_numbers, words=f"entry truncation {START_WORDS if in_steps else ''}")
        self._take("entry", *(c for c in starts if not table.heading(c).is_label and is_never_above(table, c, time)))


def _counts_items(table: Table, column: int) -> bool:
    words = " ".join(table.heading(column).words)
    return re.fullmatch(r"(number|no|quantity|qty|count) (of (unit|item|part)|in (state|group))", words) is not None

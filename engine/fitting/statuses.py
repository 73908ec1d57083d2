"""What the cells of a status column say about each item."""

import re
from enum import StrEnum
from functools import lru_cache

from ..formats.tables.contents import is_missing, number_in, says_nothing, truth_of
from ..formats.tables.grid import looks_numeric
from ..formats.tables.reader import Table, plain_name


class Fate(StrEnum):
    FAILED = "failed"
    RUNNING = "still running"
    FAILED_BEFORE = "failed before that age"
    FAILED_BETWEEN = "failed between two ages"


_WORDS = {
    Fate.FAILED: r"f|fail(ed|ure|s)?|exact|uncensored|dead|died|broken?|breakdown|worn(out)?|wear(out)?|crack(ed)?"
    r"|leak(s|ed|ing|age)?|seized|ruptured?|corroded|defect(ive)?|faulty?|corrective",
    Fate.RUNNING: r"s|c|(right)?censor(ed)?|susp(ended|ension)?|surviv(ed|or|ing)|(not|un|no)fail(ed|ure)|ok|pass(ed)?"
    r"|(still)?(running|working|alive|operating|operational|inservice|inuse|inoperation)|preventi?ve|preventative",
    Fate.FAILED_BEFORE: r"leftcensor(ed)?|failedbefore",
    Fate.FAILED_BETWEEN: r"interval(censor(ed)?)?",
}
_BESIDE_SIDES = {"left": Fate.FAILED_BEFORE, "l": Fate.FAILED_BEFORE, "right": Fate.RUNNING, "r": Fate.RUNNING}
_BESIDE_SIDES |= {"i": Fate.FAILED_BETWEEN, "e": Fate.FAILED, "none": Fate.FAILED, "no": Fate.FAILED}
_NEVER = re.compile(r"^9999[-/.]|[-/. ]9999\b")
"""The year that maintenance systems give to what has not ended."""
_LEGEND = re.compile(r"(\w+)\s*[=:]\s*([^\W\d][\w -]*)")
_SAYS_FAILED = re.compile(r"(has|is|did)?(event|fail(ed|ure)?)(observed|flag|indicator|occurred)?")
_HINTS_AT_SURVIVAL = re.compile("cens|susp|surv|run|work|alive|service|pass|good|activ|intact|^(ok|no)")


@lru_cache(maxsize=4096)
def category_key(cell: str) -> str:
    """The same for cells that differ only in case, in spacing, or in how a number is spelled."""
    if is_missing(cell):
        return cell.lower()
    number = number_in(cell) if looks_numeric(cell) else None
    return "".join(cell.casefold().split()) if number is None else repr(number + 0.0)


def categories(table: Table, column: int) -> list[str]:
    """A column's different cells, each as it was first spelled."""
    cells = reversed(dict.fromkeys(row[column] for row in table.rows))
    return sorted({category_key(cell): cell for cell in cells}.values())


def statuses(table: Table, column: int) -> list[str]:
    return [cell for cell in categories(table, column) if not is_missing(cell)]


def fate_of(word: str) -> Fate | None:
    plain = plain_name(word).strip(".")
    return next((fate for fate, pattern in _WORDS.items() if re.fullmatch(pattern, plain)), None)


def evident_fates(table: Table, column: int, ones_failed: bool = False) -> dict[str, Fate | None]:
    """For each status; None where the user has to be asked.

    1 and 0 say nothing by themselves. They are settled by a heading such as "failed" or "Status (1 = failed)", or by
    `ones_failed` unless the heading suggests the opposite.
    """
    cells, heading = statuses(table, column), table.columns[column]
    if legend := {category_key(code): fate_of(word) for code, word in _LEGEND.findall(heading)}:
        others = Fate.RUNNING if list(legend.values()) == [Fate.FAILED] and len(cells) < 3 else None
        if any(legend.values()) or not ones_failed:
            return {cell: legend.get(category_key(cell), others) for cell in cells}
    if all(truth_of(cell) is not None for cell in cells):
        says_failed = _SAYS_FAILED.fullmatch("".join(table.heading(column).words))
        if says_failed or (ones_failed and not _HINTS_AT_SURVIVAL.search(heading.lower())):
            return {cell: Fate.FAILED if truth_of(cell) else Fate.RUNNING for cell in cells}
        if fate_of(re.sub(r"[?(\[].*", "", heading)) is Fate.RUNNING and not any(map(looks_numeric, cells)):
            return {cell: Fate.RUNNING if truth_of(cell) else Fate.FAILED for cell in cells}
        return dict.fromkeys(cells)
    # "Left" alone may mean that the item left the study, and "R" that it was replaced.
    words = set(map(plain_name, cells))
    has_sides = "right" in words or {"l", "r"} <= words or table.heading(column).has("censoring censor censored")
    sides = _BESIDE_SIDES if has_sides or ("left" in words and "interval" in words) else {}
    return {cell: fate_of(cell) or sides.get(plain_name(cell)) for cell in cells}


def gives_no_date(cell: str) -> bool:
    """Whether a cell under the failure dates says that the item has not failed."""
    return says_nothing(cell) or bool(_NEVER.search(cell)) or (cell[0].isalpha() and fate_of(cell) is Fate.RUNNING)


def with_fate(fates: dict[str, Fate | None], *wanted: Fate) -> list[str]:
    return [cell for cell, fate in fates.items() if fate in wanted]


def gives_reasons(table: Table, column: int) -> bool:
    """Whether it says why an item was taken out, which nobody fills in for one that still runs."""
    return table.heading(column).has("reason cause mode mechanism why")

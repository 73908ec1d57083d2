"""The cells and columns of a tree's table that name its other rows."""

import re
from collections.abc import Iterable, Iterator

from ..tables.contents import sampled, says_nothing
from ..tables.reader import Table
from .doubts import unread_numbers, unread_standing, unread_switches, unread_units
from .intake import Row, name_key
from .kind import Question, Roles, unread

_SAMPLED_ROWS = 2000
_NO_PARENT = ("0", "-1", "root")


class Ids:
    def __init__(self, ids: Iterable[str]) -> None:
        self._exact = dict.fromkeys(filter(None, ids))
        self._loose = {name_key(name): name for name in reversed(self._exact)}
        self._merged: dict[str, str] = {}

    def known(self, name: str) -> str | None:
        return name if name in self._exact else self._loose.get(name_key(name))

    def merge(self, name: str, into: str) -> None:
        self._merged[name] = into

    def merged(self, name: str) -> str:
        return self._merged.get(name, name)

    def split(self, text: str) -> list[str]:
        """At semicolons, commas, bars or line breaks; or at spaces, where that is no id."""
        names = []
        for part in [text] if self.known(text) else filter(None, map(str.strip, re.split(r"[;,|\n]", text))):
            words = part.split()
            is_list = all(map(self.known, words)) or (not self.known(part) and any(map(self.known, words)))
            names += words if is_list and part not in self._exact else [part]
        return names

    def named_in(self, row: Row, field: str) -> list[str]:
        found = []
        for column in row.sheet.columns[field]:
            text = row.text(column)
            if (says_nothing(text) or (field == "parent" and text.lower() in _NO_PARENT)) and not self.known(text):
                if not says_nothing(text):
                    row.note(f'the parent "{text}" is read as none.')
                continue
            for name in self.split(text):
                if not (known := self.known(name)):
                    refusal = row.refusal(column, f'"{name}" is not an id in the table', "Correct it, or add its row.")
                    row.sheet.intake.problems += refusal.problems
                elif known != name:
                    row.note(f'"{name}" is taken to be "{known}".')
                found.append(self.merged(known or name))
        return found


def _linking_columns(table: Table, roles: Roles) -> Iterator[tuple[int, str]]:
    """The unread columns that name other rows and so add to the logic, each with the field that it seems to be."""
    if "id" not in roles or "probability" not in roles or not unread(roles):
        return
    own, value = roles.index("id"), roles.index("probability")
    ids = Ids(row[own] for row in table.rows)
    events = {row[own] for row in table.rows if not says_nothing(row[value])}

    def pairs(column: int, rows: Iterable[tuple[str, ...]]) -> list[tuple[str, str | None]]:
        cells = ((row[own], row[column]) for row in rows if not says_nothing(row[column]))
        return [(node, ids.known(name)) for node, cell in cells for name in ids.split(cell)]

    for column in unread(roles):
        named = pairs(column, table.rows[:_SAMPLED_ROWS])
        if named and 2 * sum(other not in (None, node) for node, other in named) <= len(named):
            continue
        links = {(node, other) for node, other in pairs(column, table.rows) if other not in (None, node)}
        stated: set[tuple[str | None, str | None]] = {
            pair for n, role in enumerate(roles) if role == "inputs" for pair in pairs(n, table.rows)
        }
        stated |= {pair[::-1] for n, role in enumerate(roles) if role == "parent" for pair in pairs(n, table.rows)}
        if not any(node in events for node, _ in links) and links - stated:
            yield column, "inputs"
        elif not any(other in events for _, other in links):
            # A column that names each row's tree, or repeats its gate, adds nothing to the logic.
            used = {child for _, child in stated}
            if any(node not in used for node, _ in links):
                yield column, "parent"


def evident_links(table: Table, roles: Roles) -> Roles:
    """Ids are inputs if they run on beside the inputs with no heading, or if nothing else links the rows."""
    found = list(roles)
    if (
        "id" not in roles
        and "type" in roles
        and not roles[0]
        and len({row[0] for row in table.rows}) == len(table.rows)
    ):
        found[0] = "id"
    if {"id", "inputs", "parent"} <= set(found):
        # Beside the inputs, a "parent" may be a system or an area.
        ids, column = Ids(row[found.index("id")] for row in table.rows), found.index("parent")
        if not any(map(ids.known, sampled(table, column))):
            found[column] = ""
    for column, field in _linking_columns(table, tuple(found)):
        runs_on = column in table.unnamed and column > 0 and found[column - 1] == field
        if runs_on or {"inputs", "parent"}.isdisjoint(roles):
            found[column] = field
    return tuple(found)


def tree_questions(table: Table, roles: Roles) -> Iterator[Question]:
    yield from unread_numbers(table, roles, "" if "probability" in roles else "probability")
    yield from unread_switches(table, roles)
    yield from unread_units(table, roles, "unit")
    yield from unread_standing(table, roles)
    for column, field in _linking_columns(table, roles):
        yield Question(column, field, f"it names other rows, as a gate's {field} would", matters=True)

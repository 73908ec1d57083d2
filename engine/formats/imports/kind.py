"""What a kind of table is made of."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from ...study.schema import Study
from ..tables.reader import Table
from .intake import Intake

Roles = tuple[str, ...]
"""For each column, the field that it holds; "" if it is not read."""


@dataclass(frozen=True)
class Field:
    names: str = ""
    """What else a heading may call it, the likeliest first, with commas between."""
    holds: Callable[[Table, int], bool] | None = None
    """A test of a column's cells."""
    repeats: bool = False
    """Whether several columns can hold it, as "Input 1" and "Input 2" do."""
    varies: bool = False
    """Whether those columns may each go by another of its names."""
    unless: str = ""
    """Words that make a heading mean something else."""


@dataclass(frozen=True)
class Question:
    """About a column that could change the result."""

    column: int
    guess: str
    """The field that it may hold; "" if none fits."""
    reason: str
    matters: bool = False
    """Whether it evidently does, so that nothing is computed until there is an answer."""


def _no_questions(table: Table, roles: Roles) -> Iterable[Question]:
    return ()


@dataclass(frozen=True)
class TableKind:
    title: str
    fields: Mapping[str, Field]
    needs: tuple[tuple[str, ...], ...]
    """Of each group of fields, one has to be there."""
    apply: Callable[[Study, Intake], Study]
    template: str
    """A small example as CSV, with illustrative numbers."""
    questions: Callable[[Table, Roles], Iterable[Question]] = _no_questions
    evident: Callable[[Table, Roles], Roles] = lambda table, roles: roles
    """Adds the columns that show by their cells alone what they are."""
    stands_alone: bool = True
    """Whether it can be opened as a study of its own."""
    spans_sheets: bool = False
    """Whether further sheets of this kind continue the first."""
    keeps_the_rest: bool = False
    """Whether it keeps the columns that have no field, as notes."""
    added_up_by: tuple[str, ...] = ()
    """If its rows are added up, so that a row of totals would count twice: the fields that name a row, widest first."""

    money: tuple[str, ...] = ()
    """The fields that hold amounts of money."""

    def requires(self, field: str) -> bool:
        return any(field in group for group in self.needs)

    def lacks(self, roles: Roles) -> list[str]:
        return [group[0] for group in self.needs if set(group).isdisjoint(roles)]


def unread(roles: Roles) -> list[int]:
    return [column for column, role in enumerate(roles) if not role]

"""What every editable table has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Literal

from ..study.errors import BowknotError
from ..study.keys import Selection
from ..study.planned import Plans
from ..study.schema import Study
from .draft import Draft

Cells = Mapping[str, str]
"""Texts, by the column's key."""
Address = tuple[str, ...]
"""A sheet's name, then the ids that say whose it is. It is stored with edits that wait, so it must not change."""


class Question(BowknotError):
    """A refusal that asks what a row means. No part of a new row is stored until it is answered."""


@dataclass(frozen=True)
class Column:
    key: str
    title: str
    width: int = 110
    kind: Literal["text", "number", "lines"] = "text"
    choices: Sequence[str] = ()
    hint: str = ""
    readonly: bool = False
    suggests: bool = False
    """Whether what other rows hold is offered while typing."""
    also: Sequence[str] = ()
    """Other headings that a pasted column may have."""


class Sheet:
    """Rows go by ids, never by their positions, so an edit still finds its row after others have moved."""

    name: ClassVar[str]
    title: ClassVar[str]
    named_by: ClassVar[str | None] = None
    """The column that holds each row's name. Pasted rows that carry names are matched on it."""
    owned_by: ClassVar[str | None] = None
    """The column that says whose a new row is. While that cell is refused, the rest of the row waits with it."""
    grows: ClassVar[bool] = True
    ordered: ClassVar[bool] = True
    sorts: ClassVar[bool] = True
    """Whether its view can be sorted by a column. Not where the order of its rows says something."""
    space: ClassVar[str] = ""
    """Where each row is an element and goes by its id: the space of those ids."""
    commands: ClassVar[Mapping[str, tuple[str, str]]] = {}
    """What else can be done with a row: each command's label, and the letter that runs it with Alt."""

    def __init__(self, study: Study, *scope: str) -> None:
        self.study, self.scope = study, scope

    @property
    def address(self) -> Address:
        return self.name, *self.scope

    def columns(self) -> list[Column]:
        raise NotImplementedError

    def list_rows(self) -> dict[str, Cells]:
        raise NotImplementedError

    @cached_property
    def rows(self) -> dict[str, Cells]:
        return self.list_rows()

    @cached_property
    def titles(self) -> dict[str, str]:
        return {column.key: column.title for column in self.columns()}

    @cached_property
    def editable(self) -> frozenset[str]:
        return frozenset(column.key for column in self.columns() if not column.readonly)

    def plans_for(self, row: str) -> str:
        """Which alternatives add or remove it."""
        return ""

    def subjects_of(self, row: str) -> list[str]:
        """Give the keys by which comments name what this row shows."""
        return [str(Selection(self.space, row))] if self.space else []

    @cached_property
    def _plans(self) -> Plans:
        return Plans(self.study)

    def stored_ids(self, draft: Draft) -> Mapping[str, str]:
        """Where the ids that `set` and `add` gave hold only within the draft: the id of each such row in its study."""
        return {}

    def set(self, draft: Draft, row: str, cells: Cells) -> str:
        """Store typed cells. Gives the row's id, which may have changed."""
        raise NotImplementedError

    def add(self, draft: Draft, cells: Cells, before: str | None) -> str:
        raise BowknotError("", "rows cannot be added here", "Type in a row that exists.")

    def delete(self, draft: Draft, row: str) -> None:
        raise BowknotError("", "rows cannot be deleted here", "Clear its cells instead.")

    def move(self, draft: Draft, row: str, before: str | None) -> None:
        raise BowknotError("", "rows cannot be moved here")

    def command(self, draft: Draft, row: str, name: str, cells: Cells) -> None:
        raise BowknotError("", f'"{name}" cannot be done here')


def required(cells: Cells, key: str, what: str) -> str:
    if not (text := cells.get(key, "").strip()):
        raise BowknotError("", f"the row needs {what}", "Type that, and the rest is stored with it.")
    return text

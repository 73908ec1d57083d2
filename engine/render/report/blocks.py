"""What a report is made of. The HTML and the Word file are both written from these, so they say the same."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ...digits import Style
from ..pictures import Picture

type Role = Literal["lead", "text", "note", "alert"]


@dataclass(frozen=True)
class Section:
    """A numbered heading, which the contents list."""

    number: int
    title: str


@dataclass(frozen=True)
class Heading:
    """A heading within a section."""

    title: str


@dataclass(frozen=True)
class Paragraph:
    words: str
    role: Role = "text"


@dataclass(frozen=True)
class TitleBlock:
    """Who wrote and approved the report, its date and its revision."""

    facts: Mapping[str, str]


@dataclass(frozen=True)
class Contents:
    """The place where the sections are listed."""

    title: str = "Contents"


class Column(NamedTuple):
    name: str
    holds_numbers: bool = False


class Cell(NamedTuple):
    words: str
    shade: str | None = None
    """The colour of a risk category, as #rrggbb."""
    is_heading: bool = False
    """Whether it names its row, as the frequencies of a risk matrix do."""


class Row(NamedTuple):
    cells: tuple[Cell, ...]
    is_total: bool = False


@dataclass(frozen=True)
class Table:
    number: int
    caption: str
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    notes: tuple[str, ...] = ()
    """These stand under the table."""
    has_even_columns: bool = False
    """Whether all columns are equally wide, as in a risk matrix, and not fitted to their text."""


class Pointer(NamedTuple):
    """Words in a caption that lead to another figure."""

    words: str
    figure: int


@dataclass(frozen=True)
class Figure:
    number: int
    caption: str
    picture: Picture
    pointers: tuple[Pointer, ...] = ()
    is_wide: bool = False
    """Whether it needs a page that is turned on its side."""


type Block = Section | Heading | Paragraph | TitleBlock | Contents | Table | Figure


@dataclass(frozen=True)
class Report:
    title: str
    blocks: tuple[Block, ...]
    question: str
    author: str
    issue: str
    """The date and the revision, for the foot of each page."""
    number_style: Style
    """The numbers along a chart's axes are written only when it is drawn, and must match those in the text."""

    @property
    def sections(self) -> list[Section]:
        return [block for block in self.blocks if isinstance(block, Section)]

    @property
    def figures(self) -> list[Figure]:
        return [block for block in self.blocks if isinstance(block, Figure)]

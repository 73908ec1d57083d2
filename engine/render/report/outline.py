"""Gathering a report's blocks in order, whatever format it is then written in."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from ...formats.numbers import format_whole
from ...study.errors import BowknotError
from ..charts.axes import with_plain_axes
from ..charts.lone import in_words, says_something
from ..diagrams.svg import Drawing
from ..pictures import Picture
from ..text.abbreviations import explanations
from ..text.finding import Finding
from ..text.tables import filled_columns, in_one_notation
from .blocks import Block, Cell, Column, Figure, Heading, Paragraph, Pointer, Role, Row, Section, Table

MOST_ROWS = 2000
_AMOUNT = r"[-−+<>≤≥×\s]*[$£€¥₹]?\d[\d.,\s]*(e[-+]?\d+)?\s?%?"
_NUMBER_OR_RANGE = re.compile(f"{_AMOUNT}( to {_AMOUNT})?")
_LONGEST_RANGE = 60


class Outline:
    """Whatever is empty is left out, so a caller need not ask first."""

    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self.warnings: list[str] = []
        self.figures = 0
        self._warned_in_section: set[str] = set()

    def section(self, title: str) -> None:
        """Sections and tables get their numbers in `finished`, as the conclusion is gathered last but comes first."""
        self._warned_in_section.clear()
        self.blocks.append(Section(0, title))

    def heading(self, title: str) -> None:
        if title:
            self.blocks.append(Heading(title))

    def say(self, words: str, role: Role = "text") -> None:
        if words:
            self.blocks.append(Paragraph(words, role))

    def warn(self, warnings: Iterable[str]) -> None:
        """Put these beside the result that they concern, and keep them for the conclusion."""
        for text in warnings:
            if text not in self._warned_in_section:
                self.say(text, "alert")
                self._warned_in_section.add(text)
                self.warnings.append(text)

    def finding(self, finding: Finding) -> None:
        self.say(finding.words)
        self.warn(finding.warnings)

    def table(
        self,
        rows: Sequence[Mapping[str, str]],
        caption: str,
        totals: Collection[int] = (),
        notes: Iterable[str] = (),
    ) -> None:
        """Each row gives its cells by their columns' names. `totals` are positions of rows, where -1 is the last."""
        if not rows:
            return
        total_positions = {range(len(rows))[position] for position in totals}
        shown = [position for position in range(len(rows)) if position < MOST_ROWS or position in total_positions]
        names, written = filled_columns(rows), in_one_notation([rows[position] for position in shown])
        if len(shown) < len(rows):
            cut = f"The first {format_whole(MOST_ROWS)} of {format_whole(len(rows))} rows are shown."
            notes = (f"{cut} Totals are of all rows." if totals else cut, *notes)
        cells = [
            Row(tuple(Cell(row.get(name, "")) for name in names), position in total_positions)
            for position, row in zip(shown, written, strict=True)
        ]
        self.grid(names, cells, caption, notes)

    def grid(
        self,
        names: Sequence[str],
        rows: Sequence[Row],
        caption: str,
        notes: Iterable[str] = (),
        has_even_columns: bool = False,
    ) -> None:
        """Add a table whose cells are given one by one, as they must be to have shades."""
        if names and rows:
            columns = tuple(
                Column(name, _are_mostly_numbers([row.cells[position].words for row in rows]))
                for position, name in enumerate(names)
            )
            self.blocks.append(Table(0, caption, columns, tuple(rows), tuple(filter(None, notes)), has_even_columns))

    def picture(self, picture: Picture, caption: str, pointers: Sequence[Pointer] = (), is_wide: bool = False) -> None:
        """A chart of one number is given in words."""
        if not isinstance(picture, Drawing):
            if not says_something(picture):
                self.say(in_words(picture))
                return
            picture = with_plain_axes(picture)
        self.figures += 1
        self.blocks.append(Figure(self.figures, caption.strip(), picture, tuple(pointers), is_wide))

    @contextmanager
    def part(self, name: str) -> Iterator[None]:
        """A part that cannot be computed says why, in its place."""
        try:
            yield
        except BowknotError as error:
            self.say(f"{name} cannot be given. {error}", "alert")


def finished(blocks: Iterable[Block]) -> Iterator[Block]:
    """Number the sections and tables, and explain each abbreviation once, after the block that first uses it."""
    counts, explained = Counter[type](), set[str]()
    for block in blocks:
        counts[type(block)] += 1
        yield replace(block, number=counts[type(block)]) if isinstance(block, Section | Table) else block
        if new := [sentence for sentence in explanations(_words_of(block)) if sentence not in explained]:
            yield Paragraph("\n".join(new), "note")
            explained.update(new)


def _words_of(block: Block) -> list[str]:
    match block:
        case Section() | Heading():
            return [block.title]
        case Paragraph():
            return [block.words]
        case Table():
            cells = (cell.words for row in block.rows for cell in row.cells)
            return [block.caption, *(column.name for column in block.columns), *cells, *block.notes]
    return []


def _are_mostly_numbers(texts: Sequence[str]) -> bool:
    filled = [text for text in texts if text]
    numbers = [text for text in filled if len(text) < _LONGEST_RANGE and _NUMBER_OR_RANGE.fullmatch(text)]
    return bool(numbers) and 2 * len(numbers) >= len(filled)

"""How much room each side of a bow-tie needs, and what is folded where there is too little."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ...study.care import Care
from ...study.keys import Selection
from . import svg
from .barrier_lines import Aside, Item, Lines, Note, Question, Row
from .branching import Stop, branch
from .look import Look, status_word

BEND, RADIUS, LINE, STEM, SYMBOL = 30, 54, 14, 9, 28
AMBER, RED = "#935700", "#b52a17"
FOLD = "fold"
_THREAT, _OUTCOME = 100, 128
_COLUMN, _NARROWEST, _LEAN_COLUMN, _WORDY_COLUMNS = 76, 62, 124, 1.2
_SMALLEST_HEIGHT, _ABOVE_A_BARRIER, _LOWEST_ROW = 250, 36, 54
_STRETCHES = (1.2, 1.4, 1.7, 2.0)
_MOST_SPREAD = 1.3
_ALL_PATHS = "paths"


class Text(NamedTuple):
    words: str
    is_bold: bool = False
    colour: str = svg.INK


def wrapped(words: str, width: float, most: int = 3, is_bold: bool = False, colour: str = svg.INK) -> list[Text]:
    return [Text(line, is_bold, colour) for line in svg.wrap(words, width, 12, most)] if words else []


def _described(name: str, care: Care | None, today: str, width: float) -> list[Text]:
    lines = wrapped(name, width - 4, 4, is_bold=True)
    if care and care.is_impaired:
        colour = AMBER if care.status == "degraded" else RED
        lines += [Text(status_word(care).capitalize(), True, colour), *wrapped(today, width, 2, True, colour)]
    return lines + wrapped(care.owner if care else "", width, 1, colour=svg.MUTED)


@dataclass(frozen=True)
class Side:
    """Distances are measured outward, from where the first column starts."""

    rows: list[Row]
    is_left: bool
    column: float = _COLUMN
    left_out: int = 0
    stretch: float = 1

    @cached_property
    def _branched(self) -> tuple[Stop, list[list[Stop]]]:
        return branch([row.items[::-1] if self.is_left else row.items for row in self.rows])

    @property
    def root(self) -> Stop:
        return self._branched[0]

    @property
    def groups(self) -> list[list[Stop]]:
        return self._branched[1]

    @cached_property
    def _breadths(self) -> list[float]:
        """Each column's width, counted in a barrier's columns."""
        stops = [group[0] for group in self.groups]
        wordy = {
            stop.column for stop in stops if stop.item and (stop.item.question or (stop.item.notes and stop.is_shared))
        }
        count = 1 + max((stop.column for stop in stops), default=-1)
        return [_WORDY_COLUMNS if column in wordy else 1 for column in range(count)]

    @property
    def columns(self) -> float:
        return max(sum(self._breadths), 0.5)

    def start_of(self, column: int) -> float:
        return sum(self._breadths[:column]) * self.column * self.stretch

    def width_of(self, stop: Stop) -> float:
        return self._breadths[stop.column] * self.column * self.stretch

    @property
    def box_width(self) -> float:
        return (_THREAT if self.is_left else _OUTCOME) * (1 + self.stretch) / 2

    @property
    def reach(self) -> float:
        """The distance to the boxes at the ends of the lines."""
        return self.columns * self.column * self.stretch + 12 * (not self.is_left)

    @property
    def width(self) -> float:
        return BEND + self.reach + self.box_width

    def card(self, row: Row) -> list[Text]:
        width = self.box_width - 8
        lines = wrapped(row.name, width, 4, is_bold=True)
        for fact in row.facts:
            lines += wrapped(fact, width + 4, 3, colour=svg.MUTED if isinstance(fact, Aside) else svg.INK)
        return lines + [Text("▸ fault tree", colour=svg.MUTED)] * row.is_logic

    def caption(self, stop: Stop) -> list[Text]:
        """The words under a barrier, or over the line of an answer."""
        item, width = stop.item, self.width_of(stop)
        assert item
        colour = RED if item.remark in ("no credit", "dependent") else svg.MUTED
        if item.question:
            return wrapped(item.name, width - STEM - 10) + wrapped(item.remark, width - STEM - 6, 2, colour=colour)
        return _described(item.name, item.care, item.today, width) + wrapped(item.remark, width, 2, colour=colour)

    def heading(self, stop: Stop, question: Question) -> list[Text]:
        width = self.width_of(stop) - 4
        factors = (line for note in question.notes for line in wrapped(note.words, width - 4, 4, colour=AMBER))
        return [*_described(question.title, question.care, question.today, width), *factors]

    def note(self, stop: Stop, note: Note) -> list[Text]:
        """Under a shared stop it keeps to its column, as lines branch off on either side."""
        if stop.is_shared:
            return wrapped(note.words, self.width_of(stop) - 8, 6)
        return wrapped(note.words, self.reach + self.box_width - self.start_of(stop.first_free_column) - 10, 2)

    def rise(self, stop: Stop) -> float:
        """How far the first stop of a group reaches above its line, with its question's heading."""
        question = stop.item and stop.item.question
        if not question:
            return _ABOVE_A_BARRIER
        return 16 + LINE * (len(self.caption(stop)) + len(self.heading(stop, question))) + SYMBOL

    @cached_property
    def room_around(self) -> list[tuple[float, float, float]]:
        """For each row: the room above its line, the room below it, and then that for its notes."""
        above = [len(self.card(row)) * LINE / 2 + 8 for row in self.rows]
        below, notes = [max(half, 24) for half in above], [0.0] * len(above)
        for group in self.groups:
            for stop in group:
                assert stop.item
                first, last, words = stop.rows[0], stop.rows[-1], LINE * len(self.caption(stop))
                above[first] = max(above[first], self.rise(stop) if stop is group[0] else 10 + words)
                noted = sum(LINE * len(self.note(stop, note)) + 7 for note in stop.item.notes)
                if stop.item.question:
                    continue
                if stop.is_shared:
                    over_last_row = _LOWEST_ROW * (last - stop.level(range(len(self.rows))))
                    below[last] = max(below[last], 22 + words + noted - over_last_row)
                else:
                    below[last], notes[last] = max(below[last], 22 + words), notes[last] + noted
        return list(zip(above, below, notes, strict=True))

    @property
    def height(self) -> float:
        return sum(sum(room) + 6 for room in self.room_around) + 24 * bool(self.left_out)


def _with_fold(row: Row, kept: list[Item], name: str, is_shared: bool) -> Row:
    hidden = [item for item in row.items if item not in kept]
    if not hidden:
        return row
    place = tuple(item.place for item in hidden) if is_shared else ()
    fold = Item(Selection(FOLD, name), f"{len(hidden)} more", "", None, place=place, turn=-1)
    return replace(row, items=[fold, *(item for item in row.items if item in kept)])


def _narrowed(side: Side, most: float, look: Look) -> Side:
    """Fold the start of the lines until the side has `most` columns. Impaired barriers are the last to go."""
    if side.is_left:
        rows = []
        for row in side.rows:
            fits = len(row.items) <= most or look.folds.get(str(row.key))
            kept = sorted(row.items, key=lambda item: item.is_impaired)[0 if fits else len(row.items) - int(most) + 1 :]
            rows.append(_with_fold(row, kept, str(row.key), is_shared=False))
        return replace(side, rows=rows)
    columns = {stop.item.place: stop.column for stop in side.root.walk() if stop.item}
    narrow = side
    for first in range(2, max(columns.values(), default=0) + 2):
        if narrow.columns <= most or look.folds.get(_ALL_PATHS):
            break
        rows = []
        for row in side.rows:
            kept = [item for item in row.items if item.is_impaired or columns[item.place] >= first]
            rows.append(_with_fold(row, kept, _ALL_PATHS, is_shared=True))
        narrow = replace(side, rows=rows)
    return narrow


def _weight(row: Row) -> tuple[float, bool]:
    return 0 if math.isnan(row.share) else row.share, any(item.is_impaired for item in row.items)


def _weightiest(side: Side, count: int, look: Look) -> Side:
    if len(side.rows) <= count or look.folds.get("threats" if side.is_left else "outcomes"):
        return side
    kept = sorted(sorted(range(len(side.rows)), key=lambda at: _weight(side.rows[at]), reverse=True)[:count])
    return replace(side, rows=[side.rows[at] for at in kept], left_out=side.left_out + len(side.rows) - count)


def _lowered(side: Side, most: float, look: Look) -> Side:
    """Narrow the side, and leave out its lightest lines until it is low enough."""
    for count in range(len(side.rows), 2, -1):
        if (lower := _narrowed(_weightiest(side, count, look), most, look)).height <= look.room.most_height:
            return lower
    return _narrowed(_weightiest(side, 2, look), most, look)


def _size(left: Side, right: Side) -> tuple[float, float]:
    return left.width + 2 * RADIUS + right.width, max(left.height, right.height, _SMALLEST_HEIGHT)


def fitted(lines: Lines, look: Look) -> tuple[Side, Side, float]:
    """Both sides and their height, as near to the shape of the room as their text allows."""
    room, most_rows = look.room, max(2, int(look.room.most_height / _LOWEST_ROW))
    sides = [
        _weightiest(Side(rows, rows is lines.threats), most_rows, look) for rows in (lines.threats, lines.outcomes)
    ]
    spare = room.width - 2 * RADIUS - sum(side.width - side.columns * side.column for side in sides)
    counts = [side.columns for side in sides]
    while sum(counts) * _NARROWEST > spare and max(counts) >= 2:
        counts[counts.index(max(counts))] -= 1
    column = max(_NARROWEST, min(_LEAN_COLUMN if look.is_lean else _COLUMN, spare / sum(counts)))
    left, right = (_lowered(replace(side, column=column), most, look) for side, most in zip(sides, counts, strict=True))

    def scale(pair: tuple[Side, Side]) -> float:
        width, height = _size(*pair)
        return min(room.width / width, room.height / height)

    wider = ((replace(left, stretch=by), replace(right, stretch=by)) for by in _STRETCHES)
    choices = [(left, right), *(pair for pair in wider if _size(*pair)[0] <= room.width)]
    left, right = max(reversed(choices), key=scale)
    width, height = _size(left, right)
    return left, right, max(height, min(height * _MOST_SPREAD, room.height * min(1, width / room.width)))

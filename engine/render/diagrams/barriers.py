"""A bow-tie as workshops draw it: threats and their barriers, the top event, and the lines to its consequences."""

import math
from dataclasses import dataclass, replace

from ...formats.numbers import format_count
from ...study.keys import Selection
from . import svg
from .barrier_lines import Aside, Item, Lines, Note, Row
from .look import Look, status_word

_THREAT, _OUTCOME, _BEND, _RADIUS = 100, 128, 20, 54
_COLUMN, _NARROWEST, _LEAN_COLUMN = 76, 62, 124
_LINE, _NOTE, _ABOVE, _SMALLEST_HEIGHT = 14, 21, 36, 250
_WIRE, _GREEN, _AMBER, _RED = "#7b93ad", "#2b7f58", "#b26a00", "#c0301c"
_THREAT_FILL, _OUTCOME_FILL, _TOP_FILL, _TOP_EDGE = "#dbeafe", "#fbdcd9", "#fde3d0", "#c25400"
_FOLD = "fold"


def _lines_of(words: str, width: float, most: int = 3) -> list[str]:
    return svg.wrap(words, width, 12, most) if words else []


def _texts(x: float, top: float, lines: list[tuple[str, bool, str]]) -> str:
    """Each line with whether it is bold, and its colour."""
    return "".join(
        svg.text(x, top + _LINE * at + 11, words, 12, bold=bold, fill=fill)
        for at, (words, bold, fill) in enumerate(lines)
    )


@dataclass(frozen=True)
class _Side:
    rows: list[Row]
    is_left: bool
    column: float
    left_out: int = 0

    @property
    def box_width(self) -> int:
        return _THREAT if self.is_left else _OUTCOME

    @property
    def columns(self) -> int:
        return max((len(row.items) for row in self.rows), default=0)

    @property
    def width(self) -> float:
        return self.box_width + max(self.columns * self.column, 30) + _BEND + 10

    def card(self, row: Row) -> list[tuple[str, bool, str]]:
        width = self.box_width - 8
        hints = [("▸ fault tree", False, svg.MUTED)] * row.is_logic
        return [
            *((line, True, svg.INK) for line in _lines_of(row.name, width, 4)),
            *(
                (line, False, svg.MUTED if isinstance(fact, Aside) else svg.INK)
                for fact in row.facts
                for line in _lines_of(fact, width + 10, 2)
            ),
            *hints,
        ]

    def caption(self, item: Item) -> list[tuple[str, bool, str]]:
        care, width = item.care, self.column
        lines = [(line, True, svg.INK) for line in _lines_of(item.name, width - 2)]
        if care and care.is_impaired:
            colour = _AMBER if care.status == "degraded" else _RED
            lines += [(words, True, colour) for words in (status_word(care).capitalize(), item.today) if words]
        lines += [(line, False, svg.MUTED) for line in _lines_of(care.owner if care else "", width + 4, 1)]
        return lines + [(item.remark, False, _RED if item.remark in ("no credit", "dependent") else svg.MUTED)] * bool(
            item.remark
        )

    def above(self, row: Row) -> float:
        return max(_ABOVE, len(self.card(row)) * _LINE / 2 + 8)

    def captions(self, row: Row) -> float:
        return 20 + _LINE * max((len(self.caption(item)) for item in row.items), default=0)

    def height(self, row: Row) -> float:
        notes = sum(len(item.notes) for item in row.items)
        return self.above(row) + max(self.captions(row) + notes * _NOTE, len(self.card(row)) * _LINE / 2 + 8) + 6

    @property
    def full_height(self) -> float:
        return sum(map(self.height, self.rows)) + 24 * bool(self.left_out)


def _shortened(row: Row, most: int, look: Look) -> Row:
    """From the line's start, where the fold is drawn. Impaired barriers are the last to go."""
    if len(row.items) <= most or look.folds.get(str(row.key)):
        return row
    kept = sorted(row.items, key=lambda item: item.is_impaired)[len(row.items) - most + 1 :]
    folded = Item(Selection(_FOLD, str(row.key)), f"{len(row.items) - len(kept)} more", "", None)
    return replace(row, items=[folded, *(item for item in row.items if item in kept)])


def _weight(row: Row) -> tuple[float, bool]:
    return 0 if math.isnan(row.share) else row.share, any(item.is_impaired for item in row.items)


def _lean(row: Row) -> Row:
    items = [
        replace(
            item,
            notes=(),
            care=item.care and item.care.changed(owner=""),
            remark="" if item.remark.endswith(" lines") else item.remark,
        )
        for item in row.items
    ]
    return replace(row, items=items, facts=[fact for fact in row.facts if not isinstance(fact, Aside)])


def _fitted(lines: Lines, look: Look) -> tuple[_Side, _Side]:
    room, sides = look.room, []
    spare = room.width - _THREAT - _OUTCOME - 2 * (_BEND + _RADIUS + 10)
    counts = [max((len(row.items) for row in rows), default=0) for rows in (lines.threats, lines.outcomes)]
    while sum(max(count, 0.5) for count in counts) * _NARROWEST > spare and max(counts) > 1:
        counts[counts.index(max(counts))] -= 1
    column = max(
        _NARROWEST,
        min(_LEAN_COLUMN if look.is_lean else _COLUMN, spare / max(1, sum(max(count, 0.5) for count in counts))),
    )
    for rows, most, name in zip((lines.threats, lines.outcomes), counts, ("threats", "outcomes"), strict=True):
        side = _Side([_shortened(row, most, look) for row in rows], name == "threats", column)
        while side.full_height > room.most_height and len(side.rows) > 2 and not look.folds.get(name):
            least = min(reversed(side.rows), key=_weight)
            side = replace(side, rows=[row for row in side.rows if row is not least], left_out=side.left_out + 1)
        sides.append(side)
    return sides[0], sides[1]


def _barrier(item: Item, x: float, y: float) -> str:
    """Its status shows in its shape too: solid, half filled, or crossed out."""
    status = item.care.status if item.care else ""
    if not status:
        return svg.symbol("undeveloped", x, y + 1, "white", 0.6)
    if status == "in service":
        return svg.shape("rect", x=x - 6, y=y - 18, width=12, height=36, rx=2, fill=_GREEN, stroke="#17553a")
    colour = _AMBER if status == "degraded" else _RED
    outline = svg.shape(
        "rect",
        x=x - 6,
        y=y - 18,
        width=12,
        height=36,
        rx=2,
        fill="white",
        stroke=colour,
        stroke_width=2,
        stroke_dasharray="4 2",
    )
    if status == "degraded":
        return outline + svg.shape("rect", x=x - 6, y=y, width=12, height=18, fill=colour)
    return (
        outline
        + svg.line((x - 8, y - 8), (x + 8, y + 8), width=2.5, colour=colour)
        + svg.line((x - 8, y + 8), (x + 8, y - 8), width=2.5, colour=colour)
    )


class _Painter:
    def __init__(self, left: _Side, right: _Side) -> None:
        self.width = left.width + 2 * _RADIUS + right.width
        self.height = max(left.full_height, right.full_height, _SMALLEST_HEIGHT)
        self.centre = left.width + _RADIUS, self.height / 2
        self.wires: list[str] = []
        self.shapes: list[str] = []
        self.pluses: list[str] = []
        """They go on top, where nothing can take their clicks."""

    def side(self, side: _Side) -> None:
        slack = (self.height - side.full_height) / max(1, len(side.rows))
        top = slack / 2
        for row in side.rows:
            y = top + side.above(row) if side.rows[1:] or side.left_out else self.centre[1]
            self._row(side, row, y)
            top += side.height(row) + slack
        x = 0 if side.is_left else self.width - side.box_width
        if side.left_out:
            name = "threats" if side.is_left else "outcomes"
            self.shapes.append(
                svg.more(x, self.height - 22, format_count(side.left_out, f"more {name[:-1]}"), Selection(_FOLD, name))
            )

    def _row(self, side: _Side, row: Row, y: float) -> None:
        (cx, cy), sign = self.centre, -1 if side.is_left else 1
        inner, outer = (
            cx + sign * (_RADIUS + _BEND + 10),
            side.box_width if side.is_left else self.width - side.box_width,
        )
        angle = math.atan2(y - cy, 150)
        start = cx + sign * _RADIUS * math.cos(angle), cy + _RADIUS * math.sin(angle)
        pulls = f"{inner - sign * 8:.1f} {start[1]:.1f} {inner - sign * 26:.1f} {y:.1f}"
        bend = f"M{start[0]:.1f} {start[1]:.1f}C{pulls} {inner:.1f} {y:.1f}H{outer:.1f}"
        width = 2 if math.isnan(row.share) else 1.2 + 7 * row.share
        self.wires.append(svg.shape("path", d=bend, fill="none", stroke=_WIRE, stroke_width=round(width, 1)))
        card, left = side.card(row), 0 if side.is_left else outer
        height = len(card) * _LINE + 10
        frame = svg.box(left, y - height / 2, side.box_width, height, _THREAT_FILL if side.is_left else _OUTCOME_FILL)
        words = _texts(left + side.box_width / 2, y - height / 2 + 5, card)
        about = {"is": "logic"} if row.is_logic else {}
        self.shapes.append(svg.selectable(row.key, " ".join((row.name, *row.facts)), frame, words, **about))
        below = y + side.captions(row)
        for at, item in enumerate(row.items):
            x = inner + sign * side.column * (len(row.items) - at - 0.5 if side.is_left else at + 0.5)
            self._item(side, item, x, y)
            if not side.is_left and item.key.kind != _FOLD and item is not row.items[-1]:
                self.pluses.append(
                    svg.plus(x + side.column / 2, y, "mitigating", item.key, f"Add a barrier after {item.name}")
                )
            for note in item.notes:
                self._note(side, note, x, y, below)
                below += _NOTE
        if side.is_left:
            self.shapes.append(svg.plus(inner - 6, y, "preventive", row.key, f"Add a barrier against {row.name}"))
        elif row.key.kind == "outcome":
            self.shapes.append(svg.plus(outer - 11, y, "mitigating", row.key, f"Add a barrier before {row.name}"))

    def _item(self, side: _Side, item: Item, x: float, y: float) -> None:
        if item.key.kind == _FOLD:
            self.shapes.append(svg.more(x - 26, y - 10, item.name, item.key))
            return
        caption, care = side.caption(item), item.care
        colour = _RED if care and care.status == "out" else svg.INK
        parts = (
            svg.box(x - side.column / 2 + 1, y - 34, side.column - 2, 56 + _LINE * len(caption), "transparent", "none"),
            _barrier(item, x, y),
            svg.text(x, y - 22, item.value, 12, bold=True, fill=colour),
            _texts(x, y + 20, caption),
        )
        details = (care.type, care.owner, care.status, care.reason, care.since) if care else ()
        title = ", ".join(filter(None, (item.name, *details)))
        self.shapes.append(svg.selectable(item.key, title, *parts, **{"is": "barrier" if care else "condition"}))

    def _note(self, side: _Side, note: Note, x: float, y: float, top: float) -> None:
        room = side.width - _BEND - 6
        line = svg.wrap(note.words, room, 12, 1)[0]
        width = min(room, 0.94 * svg.text_width(line, 12) + 10)
        first = 0 if side.is_left else self.width - side.width + _BEND + 6
        left = min(max(x - side.column / 2, first), first + room - width)
        frame = svg.box(left, top + 1, width, _NOTE - 3, "#e2f1e6" if note.is_outcome else svg.EVENT_FILL)
        # The leader runs between two captions, to say which barrier the note is about.
        edge = max(left + 2, x - side.column / 2)
        leader = f"M{x - 6:.1f} {y + 12:.1f}H{edge:.1f}V{top + 1:.1f}"
        self.wires.append(svg.shape("path", d=leader, fill="none", stroke=svg.MUTED, stroke_dasharray="2 2"))
        self.shapes.append(svg.selectable(note.key, note.words, frame, svg.text(left + width / 2, top + 14, line, 12)))

    def knot(self, lines: Lines, hazard: str) -> None:
        x, y = self.centre
        now, *others = lines.top_facts or [""]
        name = [(line, True, svg.INK) for line in _lines_of(lines.top, 2 * _RADIUS - 18, 3 if others else 4)]
        facts = [(line, True, _RED if lines.is_impaired else svg.INK) for line in _lines_of(now, 2 * _RADIUS, 2)]
        facts += [(line, False, svg.MUTED) for fact in others for line in _lines_of(fact, 2 * _RADIUS - 16, 2)]
        circle = svg.shape(
            "circle", class_="frame", cx=x, cy=y, r=_RADIUS, fill=_TOP_FILL, stroke=_TOP_EDGE, stroke_width=2.5
        )
        words = _texts(x, y - _LINE * len(name + facts) / 2, name + facts)
        self.shapes.append(svg.selectable(Selection("top"), " ".join((lines.top, *lines.top_facts)), circle, words))
        card = [("Hazard", False, svg.MUTED), *((line, True, svg.INK) for line in _lines_of(hazard, 100))]
        top, height = max(0, y - _RADIUS - 90), _LINE * len(card) + 8
        parts = (
            svg.line((x, top + height), (x, y - _RADIUS), colour=_WIRE),
            svg.box(x - 54, top, 108, height, svg.EVENT_FILL),
            _texts(x, top + 4, card),
        )
        drawn = svg.selectable(Selection("hazard"), f"Hazard {hazard}", *parts)
        self.shapes.append(drawn if hazard else svg.while_editing(drawn))
        for at, (kind, label) in enumerate(
            (("threat", "Threat"), ("mitigating", "Barrier after"), ("consequence", "Consequence"))
        ):
            self.shapes.append(
                svg.plus(x - 36, y + _RADIUS + 14 + 20 * at, kind, Selection("top"), f"Add: {label.lower()}", label)
            )


def draw_barriers(lines: Lines, hazard: str, look: Look) -> svg.Drawing:
    if look.is_lean:
        lines = replace(lines, threats=list(map(_lean, lines.threats)), outcomes=list(map(_lean, lines.outcomes)))
    left, right = _fitted(lines, look)
    painter = _Painter(left, right)
    painter.side(left)
    painter.side(right)
    painter.knot(lines, hazard)
    graph = [svg.Vertex("top", (lines.top, *lines.top_facts), None)]
    for at, row in enumerate((*lines.threats, *lines.outcomes)):
        graph.append(svg.Vertex(f"n{at}", (row.name, *row.facts, *(item.name for item in row.items)), "top"))
    return svg.Drawing(
        "".join(painter.wires + painter.shapes + painter.pluses), painter.width, painter.height, tuple(graph)
    )

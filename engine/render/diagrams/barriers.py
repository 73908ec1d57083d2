"""A bow-tie as workshops draw it: threats and their barriers, the top event, and the lines to its consequences."""

import math
from dataclasses import replace

from ...formats.numbers import format_count
from ...study.care import Care
from ...study.keys import Selection
from . import svg
from .barrier_lines import Aside, Item, Lines, Note, Question, Row
from .barrier_sides import AMBER, BEND, FOLD, LINE, RADIUS, RED, STEM, SYMBOL, Side, Text, fitted, wrapped
from .branching import Stop
from .look import Look

_WIRE, _GREEN, _BAND = "#7b93ad", "#2b7f58", "#f0f4f9"
_THREAT_FILL, _OUTCOME_FILL, _TOP_FILL, _TOP_EDGE = "#dbeafe", "#fbdcd9", "#fde3d0", "#c25400"


def _texts(x: float, top: float, lines: list[Text]) -> str:
    return "".join(
        svg.text(x, top + LINE * at + 11, line.words, 12, bold=line.is_bold, fill=line.colour)
        for at, line in enumerate(lines)
    )


def _without_details(item: Item) -> Item:
    question = item.question
    return replace(
        item,
        notes=(),
        care=item.care and item.care.changed(owner=""),
        remark="" if item.remark.endswith(" lines") else item.remark,
        question=question and replace(question, notes=(), care=question.care and question.care.changed(owner="")),
    )


def _lean(row: Row) -> Row:
    facts = [fact for fact in row.facts if not isinstance(fact, Aside)]
    return replace(row, items=list(map(_without_details, row.items)), facts=facts)


def _barrier(care: Care | None, x: float, y: float) -> str:
    """Its status shows in its shape too: solid, half filled, or crossed out."""
    status = care.status if care else ""
    if not status:
        return svg.symbol("undeveloped", x, y + 1, "white", 0.6)
    if status == "in service":
        return svg.shape("rect", x=x - 6, y=y - 18, width=12, height=36, rx=2, fill=_GREEN, stroke="#17553a")
    colour = AMBER if status == "degraded" else RED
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


def _title(name: str, care: Care | None) -> str:
    details = (care.type, care.owner, care.status, care.reason, care.since) if care else ()
    return ", ".join(filter(None, (name, *details)))


def _role(care: Care | None) -> dict[str, str]:
    return {"is": "barrier" if care else "condition"}


class _SidePainter:
    def __init__(self, side: Side, centre: tuple[float, float], height: float) -> None:
        self._side, self._centre, self._height = side, centre, height
        self._sign = -1 if side.is_left else 1
        self.bands: list[str] = []
        self.wires: list[str] = []
        self.shapes: list[str] = []
        self.pluses: list[str] = []
        """They go on top, where nothing can take their clicks."""
        self._levels = self._row_levels()
        self._notes_at = [y + below for y, (_, below, _) in zip(self._levels, side.room_around, strict=True)]

    def _row_levels(self) -> list[float]:
        side = self._side
        slack = (self._height - side.height) / max(1, len(side.rows))
        top, levels = slack / 2, []
        for room in side.room_around:
            levels.append(top + room[0])
            top += sum(room) + 6 + slack
        if len(levels) == 1:
            # A lone line runs straight from the top event, as far as its words leave room for that.
            return [min(max(self._centre[1], levels[0] - slack / 2), levels[0] + slack / 2)]
        return levels

    def _x(self, distance: float) -> float:
        return self._centre[0] + self._sign * (RADIUS + BEND + distance)

    def _y(self, stop: Stop) -> float:
        return stop.level(self._levels)

    def _middle(self, stop: Stop) -> float:
        return self._x(self._side.start_of(stop.column) + self._side.width_of(stop) / 2)

    def paint(self) -> None:
        side = self._side
        for stop in side.root.after:
            self._wire(stop, self._bend(self._y(stop)))
        for row, y in zip(side.rows, self._levels, strict=True):
            self._card(row, y)
        for group in side.groups[:: self._sign]:
            if (item := group[0].item) and item.question:
                self._question(item.question, group)
            for stop in group:
                self._stop(stop)
        if side.left_out:
            name = "threats" if side.is_left else "outcomes"
            words = format_count(side.left_out, f"more {name[:-1]}")
            x = 0 if side.is_left else self._x(side.reach)
            self.shapes.append(svg.more(x, self._height - 22, words, Selection(FOLD, name)))

    def _bend(self, y: float) -> str:
        (cx, cy), sign, inner = self._centre, self._sign, self._x(0)
        angle = math.atan2(y - cy, 150)
        start = cx + sign * RADIUS * math.cos(angle), cy + RADIUS * math.sin(angle)
        pulls = f"{inner - sign * 8:.1f} {start[1]:.1f} {inner - sign * 26:.1f} {y:.1f}"
        return f"M{start[0]:.1f} {start[1]:.1f}C{pulls} {inner:.1f} {y:.1f}"

    def _wire(self, stop: Stop, start: str) -> None:
        """Draw the line through a stop as far as the next fork, as thick as its share of the risk."""
        side, y = self._side, self._y(stop)
        while len(stop.after) == 1:
            stop = stop.after[0]
        columns = [following.column for following in stop.after if following.item]
        end = self._x(side.start_of(min(columns)) + STEM if columns else side.reach)
        share = sum(side.rows[row].share for row in stop.rows)
        width = 2 if math.isnan(share) else 1.2 + 6 * share
        style = {"fill": "none", "stroke": _WIRE, "stroke_linejoin": "round", "stroke_linecap": "round"}
        self.wires.append(svg.shape("path", d=f"{start}H{end:.1f}", stroke_width=width, **style))
        for following in stop.after:
            self._wire(following, f"M{end:.1f} {y:.1f}V{self._y(following):.1f}")

    def _card(self, row: Row, y: float) -> None:
        side, card = self._side, self._side.card(row)
        middle, height = self._x(side.reach + side.box_width / 2), len(card) * LINE + 10
        fill = _THREAT_FILL if side.is_left else _OUTCOME_FILL
        frame = svg.box(middle - side.box_width / 2, y - height / 2, side.box_width, height, fill)
        words, about = _texts(middle, y - height / 2 + 5, card), {"is": "logic"} if row.is_logic else {}
        self.shapes.append(svg.selectable(row.key, " ".join((row.name, *row.facts)), frame, words, **about))
        if side.is_left:
            self.pluses.append(svg.plus(self._x(6), y, "preventive", row.key, f"Add a barrier against {row.name}"))
        elif row.key.kind == "outcome":
            x = self._x(side.reach - 11)
            self.pluses.append(svg.plus(x, y, "mitigating", row.key, f"Add a barrier before {row.name}"))

    def _question(self, question: Question, answers: list[Stop]) -> None:
        """Draw it once, at the head of a band that holds every fork at which it is asked."""
        side, first = self._side, answers[0]
        heading = side.heading(first, question)
        x, width, top = self._middle(first), side.width_of(first) - 4, self._y(first) - side.rise(first)
        self.bands.append(svg.box(x - width / 2, top, width, self._y(answers[-1]) + 24 - top, _BAND, "none"))
        parts = (
            svg.box(x - width / 2, top, width, SYMBOL + LINE * len(heading) + 4, "transparent", "none"),
            svg.moved(
                x, top + SYMBOL / 2 + 1, svg.scaled(0.6 if question.care else 0.85, _barrier(question.care, 0, 0))
            ),
            _texts(x, top + SYMBOL, heading),
        )
        title = _title(question.title, question.care)
        self.shapes.append(svg.selectable(question.key, title, *parts, **_role(question.care)))

    def _stop(self, stop: Stop) -> None:
        side, item, x, y = self._side, stop.item, self._middle(stop), self._y(stop)
        assert item
        if item.key.kind == FOLD:
            self.shapes.append(svg.more(x - 26, y - 10, item.name, item.key))
            return
        self.shapes.append(self._answer(stop, item, item.question) if item.question else self._guard(stop, item))
        if not side.is_left and stop.after[0].item:
            edge = x + side.width_of(stop) / 2 - 5
            self.pluses.append(svg.plus(edge, y, "mitigating", item.key, f"Add a barrier after {item.title}"))
        below = y + 22 + LINE * len(side.caption(stop)) if stop.is_shared else self._notes_at[stop.rows[0]]
        for note in item.notes:
            below = self._note(stop, note, below)
        if not stop.is_shared:
            self._notes_at[stop.rows[0]] = below

    def _answer(self, stop: Stop, item: Item, question: Question) -> str:
        caption, width = self._side.caption(stop), self._side.width_of(stop) - STEM - 6
        x, y, height = self._middle(stop) + STEM / 2, self._y(stop), LINE * len(caption)
        parts = (
            svg.box(x - width / 2, y - height - 7, width, height + 29, "transparent", "none"),
            _texts(x, y - height - 6, caption),
            svg.text(x, y + 18, item.value, 12, bold=True),
        )
        # The number that is typed on a question is the chance of one of its answers only.
        about = {} if item.key == question.key else {"follows": "yes"}
        return svg.selectable(item.key, item.title, *parts, **_role(question.care), **about)

    def _guard(self, stop: Stop, item: Item) -> str:
        caption, width, care = self._side.caption(stop), self._side.width_of(stop), item.care
        x, y = self._middle(stop), self._y(stop)
        parts = (
            svg.box(x - width / 2, y - 34, width, 56 + LINE * len(caption), "transparent", "none"),
            _barrier(care, x, y),
            svg.text(x, y - 22, item.value, 12, bold=True, fill=RED if care and care.status == "out" else svg.INK),
            _texts(x, y + 20, caption),
        )
        return svg.selectable(item.key, _title(item.name, care), *parts, **_role(care))

    def _note(self, stop: Stop, note: Note, top: float) -> float:
        """Draw it, and return where the next one may start."""
        side, lines = self._side, self._side.note(stop, note)
        x, y, half, height = self._middle(stop), self._y(stop), side.width_of(stop) / 2, LINE * len(lines) + 4
        left, width = x - half + 1, 2 * half - 2
        if not stop.is_shared:
            width = max(svg.text_width(line.words, 12) for line in lines) + 10
            ends = self._x(side.start_of(stop.first_free_column)), self._x(side.reach + side.box_width)
            left = max(min(ends), min(x - half, max(ends) - width))
            # The leader runs between two captions, to say which barrier the note is about.
            leader = f"M{x - 6:.1f} {y + 12:.1f}H{max(left + 2, x - half):.1f}V{top:.1f}"
            self.wires.append(svg.shape("path", d=leader, fill="none", stroke=svg.MUTED, stroke_dasharray="2 2"))
        frame = svg.box(left, top, width, height, "#e2f1e6" if note.is_outcome else svg.EVENT_FILL)
        self.shapes.append(svg.selectable(note.key, note.words, frame, _texts(left + width / 2, top + 2, lines)))
        return top + height + 3


def _knot(lines: Lines, hazard: str, x: float, y: float) -> str:
    now, *others = lines.top_facts or [""]
    words = wrapped(lines.top, 2 * RADIUS - 22, 3 if others else 4, is_bold=True)
    words += wrapped(now, 2 * RADIUS - 4, 2, True, RED if lines.is_impaired else svg.INK)
    words += [line for fact in others for line in wrapped(fact, 2 * RADIUS - 16, 2, colour=svg.MUTED)]
    circle = svg.shape(
        "circle", class_="frame", cx=x, cy=y, r=RADIUS, fill=_TOP_FILL, stroke=_TOP_EDGE, stroke_width=2.5
    )
    title = " ".join((lines.top, *lines.top_facts))
    body = svg.selectable(Selection("top"), title, circle, _texts(x, y - LINE * len(words) / 2, words))
    card = [Text("Hazard", colour=svg.MUTED), *wrapped(hazard, 100, is_bold=True)]
    top, height = max(0, y - RADIUS - 90), LINE * len(card) + 8
    parts = (
        svg.line((x, top + height), (x, y - RADIUS), colour=_WIRE),
        svg.box(x - 54, top, 108, height, svg.EVENT_FILL),
        _texts(x, top + 4, card),
    )
    drawn = svg.selectable(Selection("hazard"), f"Hazard {hazard}", *parts)
    body += drawn if hazard else svg.while_editing(drawn)
    additions = {"threat": "Threat", "mitigating": "Barrier after", "consequence": "Consequence"}
    for at, (kind, label) in enumerate(additions.items()):
        body += svg.plus(x - 36, y + RADIUS + 14 + 20 * at, kind, Selection("top"), f"Add: {label.lower()}", label)
    return body


def draw_barriers(lines: Lines, hazard: str, look: Look) -> svg.Drawing:
    if look.is_lean:
        lines = replace(lines, threats=list(map(_lean, lines.threats)), outcomes=list(map(_lean, lines.outcomes)))
    left, right, height = fitted(lines, look)
    centre = left.width + RADIUS, height / 2
    painters = [_SidePainter(side, centre, height) for side in (left, right)]
    for painter in painters:
        painter.paint()
    body = "".join(part for painter in painters for part in (*painter.bands, *painter.wires, *painter.shapes))
    body += _knot(lines, hazard, *centre) + "".join(plus for painter in painters for plus in painter.pluses)
    graph = [svg.Vertex("top", (lines.top, *lines.top_facts), None)]
    for at, row in enumerate((*lines.threats, *lines.outcomes)):
        graph.append(svg.Vertex(f"n{at}", (row.name, *row.facts, *(item.title for item in row.items)), "top"))
    return svg.Drawing(body, left.width + 2 * RADIUS + right.width, height, tuple(graph))

"""A fault tree as SVG, top down. A gate's leaves are stacked in columns under it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, partial

from ...formats.numbers import format_number
from ...study.fault_trees import GATE_TITLES, Event, Gate
from ...study.keys import Selection
from ...study.schema import Study
from . import svg
from .folding import Box, unfolded
from .layout import spread
from .look import LIT, Look, Room, impaired_cares, shade, status_word, was

_SIZE, _LINE, _STRIP = 13, 15, 17
_SYMBOL, _DROP, _SPINE, _GAP, _BETWEEN = 30, 16, 24, 8, 5
_MORE = 24


@dataclass(frozen=True)
class _Style:
    width: int
    most_stacked: int

    def label(self, box: Box) -> list[str]:
        return _label(box.node.title, self.width)

    def height(self, box: Box) -> float:
        return len(self.label(box)) * _LINE + _STRIP + 5

    def stacks(self, box: Box) -> list[list[Box]]:
        """Its inputs that have none drawn, in columns of about equal length."""
        leaves = [child for child in box.children if not child.opened and not child.is_condition]
        count = -(-len(leaves) // self.most_stacked)
        return [leaves[at * len(leaves) // count : (at + 1) * len(leaves) // count] for at in range(count)]

    def branches(self, box: Box) -> list[Box]:
        return [child for child in box.children if child.opened or child.is_condition]

    def extent(self, box: Box) -> tuple[float, float]:
        """Its width and height, with all that is drawn under it."""
        stacks, branches = self.stacks(box), [self.extent(child) for child in self.branches(box)]
        heights = [sum(self.height(leaf) + _BETWEEN for leaf in stack) for stack in stacks]
        width = len(stacks) * (self.width + _SPINE + _GAP) + sum(width for width, _ in branches)
        below = max((*heights, *(height for _, height in branches)), default=0) + _MORE * bool(box.left_out)
        return max(width, self.width + _SPINE + _GAP), self.height(box) + _SYMBOL + _DROP + below


_STYLES = [_Style(width, stacked) for width in (150, 126, 104, 84) for stacked in (4, 6, 9)]
_FOLDED_STYLES = [_Style(width, stacked) for width in (170, 126) for stacked in (5, 3, 2, 1)]


@cache
def _label(title: str, width: int) -> list[str]:
    return svg.wrap(title, width - 6, _SIZE, 4)


def _arranged(
    study: Study, top: str, drawable: set[str], values: Mapping[str, float], look: Look, room: Room
) -> tuple[Box, _Style]:
    """In the roomiest style that shows it whole; or else folded, in the one that shows most of the risk."""

    def fits(style: _Style, root: Box) -> bool:
        width, height = style.extent(root)
        return width <= room.width and height <= room.height

    if len(drawable) <= room.width * room.height / 4000:
        whole = unfolded(study, top, drawable, values, look.folds, lambda _: True)
        if style := next((style for style in _STYLES if fits(style, whole)), None):
            return whole, style
    styles = [_Style(112, 5)] if look.fills_room else _FOLDED_STYLES
    folded = [
        (unfolded(study, top, drawable, values, look.folds, partial(fits, style), not look.fills_room), style)
        for style in styles
    ]
    return max(folded, key=lambda pair: (fits(pair[1], pair[0]), sum(box.share for box in pair[0].walk())))


def _centres(root: Box, style: _Style) -> tuple[dict[Box, float], float]:
    """Of each open gate, and of each stack by its first leaf. Stacks are padded to the full depth, to stay clear."""
    columns: list[tuple[Box | None, int | None, int]] = [(root, None, 0)]
    for at, (box, _, depth) in enumerate(columns):
        if box and (box.opened or box is root):
            under = [*(stack[0] for stack in style.stacks(box)), *style.branches(box)]
            columns += [(child, at, depth + 1) for child in box.children if child in under]
    deepest, parents = columns[-1][2], {parent for _, parent, _ in columns}
    for at, (_, _, depth) in enumerate(columns):
        if at not in parents and depth < deepest:
            columns.append((None, at, depth + 1))
    breadth = float(style.width + _SPINE)
    across = spread(tuple(parent for _, parent, _ in columns), (breadth,) * len(columns), _GAP)
    return {box: x for (box, _, _), x in zip(columns, across, strict=True) if box}, max(across) + breadth / 2


def draw_fault_tree(
    study: Study, top: str, drawable: set[str], values: Mapping[str, float], before: Mapping[str, float], look: Look
) -> svg.Drawing:
    room = look.room
    while True:
        root, style = _arranged(study, top, drawable, values, look, room)
        centres, width = _centres(root, style)
        # Keeping each gate over its middle input can take more room than the columns alone.
        if width <= look.room.width or room.width < look.room.width / 2:
            return _Painter(study, root, style, values, before, look).drawing(centres, width)
        room = Room(room.width - style.width / 2, room.height)


class _Painter:
    def __init__(
        self,
        study: Study,
        root: Box,
        style: _Style,
        values: Mapping[str, float],
        before: Mapping[str, float],
        look: Look,
    ) -> None:
        self._study, self._root, self._style = study, root, style
        self._values, self._before, self._look = values, before, look
        below = (study.index.elements[key] for key in study.index.below([root.node.key], "node"))
        self._uses = Counter(child for gate in below if isinstance(gate, Gate) for child in gate.children)
        self._impaired = impaired_cares(study)
        self._wires: list[str] = []
        self._shapes: list[str] = []
        self._names = {box: f"n{at}" for at, box in enumerate(root.walk())}
        self._bottom = 0.0

    def drawing(self, centres: Mapping[Box, float], width: float) -> svg.Drawing:
        self._branch(self._root, centres, 0)
        graph = tuple(
            svg.Vertex(name, self._vertex_lines(box), self._names[box.parent] if box.parent else None, box.node.id)
            for box, name in self._names.items()
        )
        return svg.Drawing("".join(self._wires + self._shapes), width, self._bottom, graph)

    def _vertex_lines(self, box: Box) -> tuple[str, ...]:
        node = box.node
        kind = (f"{node.k} of n" if node.k else GATE_TITLES[node.kind],) if isinstance(node, Gate) else ()
        return node.title, *kind, self._shown(node)

    def _is_lit(self, box: Box) -> bool:
        return box.node.id in self._look.lit_nodes and (box.parent is None or self._is_lit(box.parent))

    def _wire(self, box: Box, *points: tuple[float, float]) -> None:
        if self._is_lit(box):
            self._wires.append(svg.line(*points, width=4, colour=LIT))
        else:
            self._wires.insert(0, svg.line(*points))

    def _branch(self, box: Box, centres: Mapping[Box, float], top: float) -> None:
        style, x = self._style, centres[box]
        waist = top + style.height(box) + _SYMBOL / 2 + 1
        self._card(
            box, x - style.width / 2, top, svg.line((x, waist - _SYMBOL / 2 - 1), (x, waist)) + _mark(box, x, waist)
        )
        bar, below = waist + _SYMBOL / 2 + _DROP / 2 - 1, top + style.height(box) + _SYMBOL + _DROP
        self._bottom = max(self._bottom, waist + _SYMBOL / 2)
        if isinstance(box.node, Gate) and box.opened:
            self._shapes.append(
                svg.plus(x + 27, waist, "input", Selection("node", box.node.id), f"Add an input to {box.node.title}")
            )
        for child in style.branches(box):
            # A condition joins its inhibit gate from the side, and not the bar of inputs.
            level = waist if child.is_condition else bar
            self._wire(child, (x, waist), (x, level), (centres[child], level), (centres[child], below))
            self._branch(child, centres, below)
        y, left = below, x - style.width / 2
        for stack in style.stacks(box):
            y, left = below, centres[stack[0]] - (style.width - _SPINE) / 2
            for leaf in stack:
                middle, spine = y + style.height(leaf) / 2, left - _SPINE + 1
                self._wire(leaf, (x, waist), (x, bar), (spine, bar), (spine, middle), (left, middle))
                self._card(leaf, left, y, _mark(leaf, left - 10, middle + 1, 0.48))
                y += style.height(leaf) + _BETWEEN
            self._bottom = max(self._bottom, y)
        if box.left_out:
            self._shapes.append(svg.more(left, y, f"{box.left_out} more", Selection("node", box.node.id)))
            self._bottom = max(self._bottom, y + _MORE)

    def _card(self, box: Box, left: float, top: float, mark: str) -> None:
        node, width, height = box.node, self._style.width, self._style.height(box)
        shown, value = self._shown(node), self._values.get(node.id)
        remark = was(value, self._before.get(node.id)) or self._remark(box)
        fill = svg.MISSING_FILL if value is None else shade(self._look.shares.get(node.id, 0))
        room = width - 10 - svg.text_width(shown, _SIZE)
        parts = (
            svg.box(0, 0, width, height, fill, LIT if self._is_lit(box) else svg.LINE),
            *(svg.text(width / 2, _LINE * row + 14, words, _SIZE) for row, words in enumerate(self._style.label(box))),
            svg.line((0, height - _STRIP), (width, height - _STRIP), width=0.6),
            svg.text(
                3,
                height - 4,
                svg.wrap(remark, max(room, 22), 12, 1)[0] if svg.text_width(remark, 12) > room + 8 else remark,
                12,
                "start",
                fill=svg.MUTED if fill == "white" else svg.INK,
            ),
            svg.text(width - 4, height - 4, shown, _SIZE, "end", bold=True),
        )
        about = {"parent": str(Selection("node", box.parent.node.id))} if box.parent else {}
        about["is"] = "event" if isinstance(node, Event) else "gate" if box.opened else "folded"
        title = node.title + f" ({remark})" * bool(remark)
        self._shapes.append(
            svg.selectable(Selection("node", node.id), title, mark, svg.moved(left, top, "".join(parts)), **about)
        )

    def _shown(self, node: Event | Gate) -> str:
        value, look = self._values.get(node.id), self._look
        if value is None:
            return "no value"
        if isinstance(node, Event) and node.house:
            return "on" if value else "off"
        yearly = node.id in look.frequency_nodes and not (look.posterior and node.id in look.posterior.nodes)
        return look.notation(value) + "/yr" * yearly

    def _remark(self, box: Box) -> str:
        study, node, parent = self._study, box.node, box.parent and box.parent.node
        if isinstance(parent, Gate) and (link := parent.strength(node.id)):
            return f"× {format_number(study.parameter(link).value, 3)}"
        if care := self._impaired.get(node.key):
            return status_word(care).upper()
        if any(forced.node == node.id for forced in study.forced):
            return "forced"
        if isinstance(node, Event) and study.links.of_event(node):
            return "linked"
        if self._uses[node.id] > 1:
            return f"used ×{self._uses[node.id]}"
        return "in group" if any(user.space == "group" for user in study.index.used_by(node.key)) else ""


def _mark(box: Box, x: float, y: float, size: float = 0.84) -> str:
    node = box.node
    if isinstance(node, Event):
        return svg.symbol("house" if node.house else node.symbol, x, y, svg.EVENT_FILL, size)
    if not box.opened:
        return svg.symbol("transfer", x, y, svg.GATE_FILL, size)
    shape = node.kind.removeprefix("noisy_")
    caption = {"at_least": f"{node.k or '?'}/{len(node.inputs)}", "or": "OR", "and": "AND"}.get(shape, "")
    remarks = " ".join(["noisy"] * (shape != node.kind) + ["+ other"] * bool(node.leak))
    return (
        svg.symbol(shape, x, y, svg.GATE_FILL, size)
        + svg.text(x, y + 6, caption, 12, bold=True)
        + svg.text(x - 18, y + 4, remarks, 12, "end")
    )

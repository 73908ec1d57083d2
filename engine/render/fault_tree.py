"""A fault tree as SVG: top down on its own, or sideways as the left half of a bow-tie."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..formats.numbers import format_number
from ..study.fault_trees import Event, Gate
from ..study.schema import Study
from . import svg
from .layout import spread

WIDTH, STRIP, SYMBOL, GAP = 150, 24, 40, 14
MOST_BOXES = 300


@dataclass(frozen=True)
class Box:
    """One appearance of a node. A shared event appears once for each use; a shared gate is opened only once."""

    node: Event | Gate
    parent: int | None
    depth: int
    opened: bool
    is_condition: bool


def unfold(study: Study, top: str, most_boxes: int) -> list[Box]:
    """Level by level until the boxes run out. Gates left closed are drawn as transfers."""
    boxes, opened = [Box(study.node(top), None, 0, False, False)], set()
    for position, box in enumerate(boxes):
        gate = box.node
        if not isinstance(gate, Gate) or gate.id in opened:
            continue
        if position == 0 or len(boxes) + len(gate.children) <= most_boxes:
            opened.add(gate.id)
            boxes[position] = Box(gate, box.parent, box.depth, True, box.is_condition)
            for place, child in enumerate(gate.children):
                boxes.append(Box(study.node(child), position, box.depth + 1, False, place == len(gate.inputs)))
    return boxes


def draw_fault_tree(
    study: Study, top: str, values: Mapping[str, float], sideways: bool = False, most_boxes: int = MOST_BOXES
) -> svg.Drawing:
    boxes = unfold(study, top, most_boxes)
    labels = [svg.wrap(box.node.title, WIDTH - 10, 16, 4) for box in boxes]
    height = max(2, *map(len, labels)) * svg.LINE_HEIGHT + 8 + STRIP
    breadth, length = (height, WIDTH) if sideways else (WIDTH, height)
    across = spread(tuple(box.parent for box in boxes), (float(breadth),) * len(boxes), GAP)
    pitch = length + SYMBOL + (20 if sideways else 30)
    full_length = max(box.depth for box in boxes) * pitch + length + SYMBOL

    def at(sideward: float, downward: float) -> tuple[float, float]:
        return (full_length - downward, sideward) if sideways else (sideward, downward)

    wires, shapes = [], []
    for box, label, centre in zip(boxes, labels, across, strict=True):
        start = box.depth * pitch
        if box.parent is not None:
            above, waist = across[box.parent], start - pitch + length + 22
            # A condition joins its inhibit gate from the side, and not the bar of inputs.
            bar = waist if box.is_condition else start - (10 if sideways else 14)
            wires.append(svg.line(at(above, waist), at(above, bar), at(centre, bar), at(centre, start)))
        x, y = at(centre, start + length / 2)
        stem = svg.line(at(centre, start + length), at(centre, start + length + 6))
        mark = _mark(box, *at(centre, start + length + 22), sideways)
        card = _card(study, box.node, label, values.get(box.node.id), height)
        parts = stem, mark, svg.moved(x - WIDTH / 2, y - height / 2, card)
        shapes.append(svg.selectable(f"node:{box.node.id}", box.node.title, *parts))
    size = max(across) + breadth / 2, float(full_length)
    return svg.Drawing("".join(wires + shapes), *(size[::-1] if sideways else size), anchor=at(across[0], 0))


def _mark(box: Box, x: float, y: float, sideways: bool) -> str:
    node = box.node
    if isinstance(node, Event):
        return svg.symbol("house" if node.house else node.symbol, x, y, svg.EVENT_FILL, sideways)
    if not box.opened:
        return svg.symbol("transfer", x, y, svg.GATE_FILL, sideways)
    caption = {"at_least": f"{node.k or '?'}/{len(node.inputs)}", "or": "OR", "and": "AND"}.get(node.kind, "")
    return svg.symbol(node.kind, x, y, svg.GATE_FILL, sideways) + svg.text(x, y + 5, caption, 12, bold=True)


def _card(study: Study, node: Event | Gate, label: list[str], value: float | None, height: float) -> str:
    if value is None:
        shown = "no value"
    elif isinstance(node, Event) and node.house:
        shown = "on" if value else "off"
    else:
        shown = format_number(value) + (" /yr" if node.id in study.frequency_nodes else "")
    uses = sum(user.space == "node" for user, _ in study.index.users.get(node.key, ()))
    remark = "forced" if any(forced.node == node.id for forced in study.forced) else f"used ×{uses}" if uses > 1 else ""
    return (
        svg.box(0, 0, WIDTH, height, "white" if value is not None else svg.MISSING_FILL)
        + svg.paragraph(WIDTH / 2, (height - STRIP) / 2, label)
        + svg.line((0, height - STRIP), (WIDTH, height - STRIP), width=0.7)
        + svg.text(5, height - 7, remark, 12, "start", fill=svg.MUTED)
        + svg.text(WIDTH - 6, height - 6, shown, 17, "end", bold=True)
    )

"""A fault tree as SVG: top down on its own, or sideways as the left half of a bow-tie."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...formats.numbers import format_number
from ...study.fault_trees import GATE_TITLES, Event, Gate
from ...study.keys import Selection
from ...study.schema import Study
from . import svg
from .layout import spread
from .look import LIT, Look, shade, was

WIDTH, STRIP, SYMBOL, GAP = 150, 24, 40, 14


@dataclass(frozen=True)
class Box:
    """One appearance of a node. A shared event appears once for each use; a shared gate is opened only once."""

    node: Event | Gate
    parent: int | None
    depth: int
    opened: bool
    is_condition: bool


def unfold(study: Study, top: str, most_boxes: int, folds: Mapping[str, bool]) -> list[Box]:
    """Level by level until the boxes run out; `folds` opens or closes gates regardless. Closed gates are transfers."""
    boxes, opened = [Box(study.node(top), None, 0, False, False)], set()
    for position, box in enumerate(boxes):
        gate = box.node
        if not isinstance(gate, Gate) or gate.id in opened:
            continue
        if folds.get(gate.id, position == 0 or len(boxes) + len(gate.children) <= most_boxes):
            opened.add(gate.id)
            boxes[position] = Box(gate, box.parent, box.depth, True, box.is_condition)
            for place, child in enumerate(gate.children):
                boxes.append(Box(study.node(child), position, box.depth + 1, False, place == len(gate.inputs)))
    return boxes


def draw_fault_tree(
    study: Study, boxes: list[Box], values: Mapping[str, float], before: Mapping[str, float], look: Look, sideways: bool
) -> svg.Drawing:
    labels = [svg.wrap(box.node.title, WIDTH - 10, 16, 4) for box in boxes]
    height: float = max(2, *map(len, labels)) * svg.LINE_HEIGHT + 8 + STRIP
    breadth, length = (height, WIDTH) if sideways else (WIDTH, height)
    across = spread(tuple(box.parent for box in boxes), (float(breadth),) * len(boxes), GAP)
    pitch = length + SYMBOL + (20 if sideways else 30)
    full_length = max(box.depth for box in boxes) * pitch + length + SYMBOL

    def at(sideward: float, downward: float) -> tuple[float, float]:
        return (full_length - downward, sideward) if sideways else (sideward, downward)

    wires, lit_wires, shapes = [], [], []
    graph: list[svg.Vertex] = []
    lit: list[bool] = []
    for box, label, centre in zip(boxes, labels, across, strict=True):
        start, node = box.depth * pitch, box.node
        lit.append(node.id in look.lit_nodes and (box.parent is None or lit[box.parent]))
        if box.parent is not None:
            above, waist = across[box.parent], start - pitch + length + 22
            # A condition joins its inhibit gate from the side, and not the bar of inputs.
            bar = waist if box.is_condition else start - (10 if sideways else 14)
            route = at(above, waist), at(above, bar), at(centre, bar), at(centre, start)
            wires.append(svg.line(*route))
            gate = boxes[box.parent].node
            if isinstance(gate, Gate) and (link := gate.strength(node.id)):
                x, y = at(centre, start - 3)
                words = f"× {format_number(study.parameter(link).value, 3)}"
                shapes.append(
                    svg.text(x + 2, y - 5, words.replace(" ", ""), 12, "start")
                    if sideways
                    else svg.text(x + 4, y, words, 13, "start")
                )
            lit_wires += [svg.line(*route, width=5, colour=LIT)] * lit[-1]
        x, y = at(centre, start + length / 2)
        stem = svg.line(at(centre, start + length), at(centre, start + length + 6))
        mark = _mark(box, *at(centre, start + length + 22), sideways)
        shown = _shown(node, values.get(node.id), look)
        remark = was(values.get(node.id), before.get(node.id)) or _remark(study, node)
        fill = shade(look.shares.get(node.id, 0)) if node.id in values else svg.MISSING_FILL
        card = svg.box(0, 0, WIDTH, height, fill, LIT if lit[-1] else svg.LINE) + _words(label, remark, shown, height)
        kind = (f"{node.k} of n" if node.k else GATE_TITLES[node.kind],) if isinstance(node, Gate) else ()
        parent = None if box.parent is None else f"n{box.parent}"
        graph.append(svg.Vertex(f"n{len(graph)}", (node.title, *kind, shown), parent, node.id))
        parts = stem, mark, svg.moved(x - WIDTH / 2, y - height / 2, card)
        shapes.append(svg.selectable(Selection("node", node.id), box.node.title, *parts))
    size = max(across) + breadth / 2, float(full_length)
    width, height = size[::-1] if sideways else size
    return svg.Drawing("".join(wires + lit_wires + shapes), width, height, at(across[0], 0), tuple(graph))


def _mark(box: Box, x: float, y: float, sideways: bool) -> str:
    node = box.node
    if isinstance(node, Event):
        return svg.symbol("house" if node.house else node.symbol, x, y, svg.EVENT_FILL, sideways)
    if not box.opened:
        return svg.symbol("transfer", x, y, svg.GATE_FILL, sideways)
    shape = node.kind.removeprefix("noisy_")
    caption = {"at_least": f"{node.k or '?'}/{len(node.inputs)}", "or": "OR", "and": "AND"}.get(shape, "")
    remarks = ["noisy"] * (shape != node.kind) + ["leaky"] * bool(node.leak)
    beside = (x, y + 32, "middle") if sideways else (x + 22, y, "start")
    return (
        svg.symbol(shape, x, y, svg.GATE_FILL, sideways)
        + svg.text(x, y + 5, caption, 12, bold=True)
        + "".join(svg.text(beside[0], beside[1] + 13 * n, word, 13, beside[2]) for n, word in enumerate(remarks))
    )


def _shown(node: Event | Gate, value: float | None, look: Look) -> str:
    if value is None:
        return "no value"
    if isinstance(node, Event) and node.house:
        return "on" if value else "off"
    yearly = node.id in look.frequency_nodes and not (look.posterior and node.id in look.posterior.nodes)
    return format_number(value) + " /yr" * yearly


def _remark(study: Study, node: Event | Gate) -> str:
    users = [user.space for user in study.index.used_by(node.key)]
    if any(forced.node == node.id for forced in study.forced):
        return "forced"
    if isinstance(node, Event) and study.links.of_event(node):
        return "linked"
    return f"used ×{users.count('node')}" if users.count("node") > 1 else "in group" if "group" in users else ""


def _words(label: list[str], remark: str, shown: str, height: float) -> str:
    crowded = svg.text_width(remark, 12) + svg.text_width(shown, 17) > WIDTH - 12
    return (
        svg.paragraph(WIDTH / 2, (height - STRIP) / 2, label)
        + svg.line((0, height - STRIP), (WIDTH, height - STRIP), width=0.7)
        + svg.text(5, height - 7, remark, 10 if crowded else 12, "start")
        + svg.text(WIDTH - 6, height - 6, shown, 13 if crowded else 17, "end", bold=True)
    )

"""The diagram of a fault tree or a bow-tie, with live values."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...analysis.contribution import contributions
from ...models.compiled import CompiledStudy
from ...models.trees.base import TreeModel
from ...models.trees.bow_tie import CompiledBowTie
from ...study.errors import BowknotError
from ...study.fault_trees import Gate
from . import svg
from .event_tree import draw_event_tree
from .fault_tree import draw_fault_tree, unfold
from .look import SHADES, Look

_MOST_BOXES_DRAWN_WHOLE, _TOP_LEVEL_BOXES = 300, 15
_BOXES_ON_PAPER = 11
_LEGEND_HEIGHT, _LEGEND_STEP = 58, 135


def draw_model(
    compiled: CompiledStudy, model_id: str, node: str | None = None, causes: bool = True, look: Look | None = None
) -> svg.Drawing:
    """The whole model; or, given a node in it, the fault tree under that node; or, without causes, the event tree."""
    model, look = compiled.models[model_id], look or Look()
    if not isinstance(model, TreeModel):
        raise BowknotError(model.model.place, "it is not a tree")
    top = node or model.top
    if node or not isinstance(model, CompiledBowTie):
        drawing = _causes(compiled, model, top, look, sideways=False)
    else:
        drawing = draw_event_tree(model, compiled.best_values(model_id), look)
        if top and causes:
            drawing = _knotted(_causes(compiled, model, top, look, sideways=True), drawing)
    return _with_legend(drawing, compiled.measure(look.colour_by).name) if look.colour_by else drawing


def draw_in_parts(compiled: CompiledStudy, model_id: str) -> Iterator[svg.Drawing]:
    """For paper: the top of a tree, then each gate that a triangle stands for, sideways to suit a tall page."""
    model, look = compiled.models[model_id], Look(most_boxes=_BOXES_ON_PAPER)
    assert isinstance(model, TreeModel)
    waiting = [name for space, name in compiled.study.index.needs[model.model.key] if space == "node"]
    opened: set[str | None] = set()
    if isinstance(model, CompiledBowTie):
        yield draw_model(compiled, model_id, causes=False)
    for node in waiting:
        if node not in opened and isinstance(compiled.study.node(node), Gate):
            drawing = _causes(compiled, model, node, look, sideways=True)
            parents = {vertex.parent for vertex in drawing.graph}
            opened |= {node, *(vertex.node for vertex in drawing.graph if vertex.name in parents)}
            waiting += [vertex.node for vertex in drawing.graph if vertex.node]
            yield drawing


def _causes(compiled: CompiledStudy, model: TreeModel[Any], top: str | None, look: Look, sideways: bool) -> svg.Drawing:
    if top is None:
        return svg.Drawing(svg.text(100, 20, "No top event yet"), 200, 30, (100, 0))
    model_id = model.model.id
    below = compiled.study.index.below([("node", top)], "node")
    small = (
        1 + sum(need[0] == "node" for key in below for need in set(compiled.study.index.needs[key]))
        <= _MOST_BOXES_DRAWN_WHOLE
    )
    most_boxes = look.most_boxes or (_MOST_BOXES_DRAWN_WHOLE if small and not sideways else _TOP_LEVEL_BOXES)
    boxes = unfold(compiled.study, top, most_boxes, look.folds)
    look = replace(look, frequency_nodes=model.frequency_nodes)
    if look.colour_by:
        look = replace(look, shares=contributions(compiled, look.colour_by, list({box.node.id for box in boxes})))
    before, drawn = {}, [box.node.id for box in boxes]
    if look.baseline and isinstance(original := look.baseline.models[model_id], TreeModel):
        before = original.node_values(look.baseline.best_values(model_id), drawn)
    values = model.node_values(compiled.best_values(model_id), drawn)
    if look.posterior:
        before, values = values, values | {**look.posterior.nodes}
    return draw_fault_tree(compiled.study, boxes, values, before, look, sideways)


def _knotted(causes: svg.Drawing, sequel: svg.Drawing) -> svg.Drawing:
    knot = max(causes.anchor[1], sequel.anchor[1])
    drop_causes, drop_sequel = knot - causes.anchor[1], knot - sequel.anchor[1]
    start = replace(sequel.graph[0], parent=causes.graph[0].name)
    return svg.Drawing(
        svg.moved(0, drop_causes, causes.body) + svg.moved(causes.width, drop_sequel, sequel.body),
        causes.width + sequel.width,
        max(causes.height + drop_causes, sequel.height + drop_sequel),
        (causes.width, knot),
        (*causes.graph, start, *sequel.graph[1:]),
    )


def _with_legend(drawing: svg.Drawing, measure: str) -> svg.Drawing:
    entries = [(colour, words) for _, colour, words in SHADES] + [("white", "under 1 %")]
    breadth = _LEGEND_STEP * len(entries)
    width = max(drawing.width, breadth)
    legend = svg.text(0, 15, svg.wrap(f"Contribution to: {measure}", breadth, 16, 1)[0], 16, "start", bold=True)
    for position, (colour, words) in enumerate(entries):
        x = position * _LEGEND_STEP
        legend += svg.box(x + 1, 24, 18, 18, colour) + svg.text(x + 25, 39, words, 15, "start")
    left = min(max(0, drawing.anchor[0] - breadth / 2), width - breadth)
    return replace(
        drawing,
        body=svg.moved(left, 0, legend) + svg.moved(0, _LEGEND_HEIGHT, drawing.body),
        width=width,
        height=drawing.height + _LEGEND_HEIGHT,
    )

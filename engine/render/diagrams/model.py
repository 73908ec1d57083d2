"""The diagram of a fault tree or a bow-tie, with live values."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...analysis.contribution import contributions
from ...formats.numbers import notation_for
from ...models.compiled import CompiledStudy
from ...models.trees.base import TreeModel
from ...models.trees.bow_tie import CompiledBowTie
from ...study.errors import BowknotError
from ...study.fault_trees import Gate
from . import svg
from .barrier_lines import read_lines
from .barriers import draw_barriers
from .event_tree import draw_event_tree
from .fault_tree import draw_fault_tree
from .folding import candidates
from .look import SHADES, Look, Room

BARRIERS, LOGIC, EVENT_TREE = "", "/logic", "/"
"""The views of a whole bow-tie. Any other part is a gate's id."""
PAPER = Room(700, 820, 900)
_MOST_CANDIDATES, _CANDIDATES_OF_A_LARGE_TREE = 300, 60
_LEGEND_HEIGHT, _LEGEND_STEP, _BETWEEN = 44, 110, 14


def draw_model(compiled: CompiledStudy, model_id: str, part: str = BARRIERS, look: Look | None = None) -> svg.Drawing:
    model, look = compiled.models[model_id], look or Look()
    if not isinstance(model, TreeModel):
        raise BowknotError(model.model.place, "it is not a tree")
    if part not in (BARRIERS, LOGIC, EVENT_TREE):
        drawing = _causes(compiled, model, part, look)
    elif not isinstance(model, CompiledBowTie):
        drawing = _causes(compiled, model, model.top, look)
    elif part == BARRIERS:
        return draw_barriers(read_lines(compiled, model_id, look), model.model.hazard, look)
    else:
        drawing = draw_event_tree(model, compiled.best_values(model_id), look)
        if model.top and part == LOGIC:
            drawing = _with_causes(compiled, model, look, drawing)
    return _with_legend(drawing, compiled.measure(look.colour_by).name) if look.colour_by else drawing


def draw_in_parts(compiled: CompiledStudy, model_id: str) -> Iterator[tuple[str, svg.Drawing]]:
    """For paper: the top of a tree, then each gate that is folded there. Each comes with its gate's id."""
    model, look = compiled.models[model_id], Look(room=PAPER, fills_room=True)
    assert isinstance(model, TreeModel)
    waiting = [name for space, name in compiled.study.index.needs[model.model.key] if space == "node"]
    opened: set[str | None] = set()
    for node in waiting:
        if node not in opened and isinstance(compiled.study.node(node), Gate):
            drawing = _causes(compiled, model, node, look)
            parents = {vertex.parent for vertex in drawing.graph}
            opened |= {node, *(vertex.node for vertex in drawing.graph if vertex.name in parents)}
            waiting += [vertex.node for vertex in drawing.graph if vertex.node]
            yield node, drawing


def _causes(compiled: CompiledStudy, model: TreeModel[Any], top: str | None, look: Look) -> svg.Drawing:
    if top is None:
        return svg.Drawing(svg.text(100, 20, "No top event yet"), 200, 30)
    study, model_id = compiled.study, model.model.id
    is_small = len(study.index.below([("node", top)], "node")) <= _MOST_CANDIDATES
    drawable = candidates(study, top, _MOST_CANDIDATES if is_small else _CANDIDATES_OF_A_LARGE_TREE, look.folds)
    before, values = {}, model.node_values(compiled.best_values(model_id), drawable)
    if look.baseline and isinstance(original := look.baseline.models[model_id], TreeModel):
        before = original.node_values(look.baseline.best_values(model_id), drawable)
    if look.posterior:
        before, values = values, values | {**look.posterior.nodes}
    look = replace(look, frequency_nodes=model.frequency_nodes, notation=notation_for(values.values(), 3))
    drawing = draw_fault_tree(study, top, set(drawable), values, before, look)
    if not look.colour_by:
        return drawing
    shares = contributions(compiled, look.colour_by, list({vertex.node for vertex in drawing.graph if vertex.node}))
    return draw_fault_tree(study, top, set(drawable), values, before, replace(look, shares=shares))


def _with_causes(compiled: CompiledStudy, model: CompiledBowTie, look: Look, sequel: svg.Drawing) -> svg.Drawing:
    """Side by side if that folds nothing more, and otherwise above."""
    causes, room = _causes(compiled, model, model.top, look), look.room
    spare = room.width - sequel.width - _BETWEEN
    if causes.width > spare > causes.width / 2:
        narrow = _causes(compiled, model, model.top, replace(look, room=replace(room, width=spare)))
        causes = narrow if narrow.width <= spare and len(narrow.graph) == len(causes.graph) else causes
    if causes.width <= spare:
        width, height = causes.width + _BETWEEN + sequel.width, max(causes.height, sequel.height)
        body = causes.body + svg.moved(width - sequel.width, 0, sequel.body)
    else:
        width, height = max(causes.width, sequel.width), causes.height + _BETWEEN + sequel.height
        body = svg.moved((width - causes.width) / 2, 0, causes.body)
        body += svg.moved((width - sequel.width) / 2, height - sequel.height, sequel.body)
    start = replace(sequel.graph[0], parent=causes.graph[0].name)
    return svg.Drawing(body, width, height, (*causes.graph, start, *sequel.graph[1:]))


def _with_legend(drawing: svg.Drawing, measure: str) -> svg.Drawing:
    entries = [(colour, words) for _, colour, words in SHADES] + [("white", "under 1 %")]
    breadth = _LEGEND_STEP * len(entries)
    legend = svg.text(0, 12, svg.wrap(f"Contribution to: {measure}", breadth, 13, 1)[0], 13, "start", bold=True)
    for position, (colour, words) in enumerate(entries):
        x = position * _LEGEND_STEP
        legend += svg.box(x + 1, 19, 15, 15, colour) + svg.text(x + 21, 31, words, 13, "start")
    body = legend + svg.moved(0, _LEGEND_HEIGHT, drawing.body)
    return replace(drawing, body=body, width=max(drawing.width, breadth), height=drawing.height + _LEGEND_HEIGHT)

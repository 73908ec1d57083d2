"""The diagram of a fault tree or a bow-tie, with live values."""

from ..models.bow_tie import CompiledBowTie
from ..models.compiled import CompiledStudy
from ..models.trees import TreeModel
from ..study.errors import BowknotError
from . import svg
from .event_tree import draw_event_tree
from .fault_tree import draw_fault_tree

_MOST_CAUSES_BESIDE = 15


def draw_model(compiled: CompiledStudy, model_id: str, node: str | None = None, causes: bool = True) -> svg.Drawing:
    """The whole model; or, given a node in it, the fault tree under that node; or, without causes, the event tree."""
    model, study = compiled.models[model_id], compiled.study
    if not isinstance(model, TreeModel):
        raise BowknotError(model.model.place, "it is not a tree")
    values = compiled.best_values(model_id)
    top = node or model.top
    if node or not isinstance(model, CompiledBowTie):
        if top is None:
            return svg.Drawing(svg.text(100, 20, "No top event yet"), 200, 30, (100, 0))
        return draw_fault_tree(study, top, model.node_values(values))
    after = draw_event_tree(model, values)
    if top is None or not causes:
        return after
    before = draw_fault_tree(study, top, model.node_values(values), sideways=True, most_boxes=_MOST_CAUSES_BESIDE)
    knot = max(before.anchor[1], after.anchor[1])
    drop_before, drop_after = knot - before.anchor[1], knot - after.anchor[1]
    return svg.Drawing(
        svg.moved(0, drop_before, before.body) + svg.moved(before.width, drop_after, after.body),
        before.width + after.width,
        max(before.height + drop_before, after.height + drop_after),
        (before.width, knot),
    )

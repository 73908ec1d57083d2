"""The inputs behind whatever is clicked in a diagram."""

from .bow_ties import BowTie
from .keys import Selection
from .parameters import Parameter
from .records import Key, Model, Record, references
from .schema import Study


def _parts_at(model: BowTie, selection: Selection) -> list[Record]:
    kind, name = selection
    if kind in ("barrier", "step"):
        barrier = selection.pair[0] if kind == "step" else name
        return [step.chance for step in model.steps() if step.barrier and step.barrier.id == barrier]
    steps = [step for step in model.steps() if selection in (step.key("branch"), step.key("end"))]
    if kind == "branch":
        return [step.chance for step in steps]
    ends = {name} if kind == "outcome" else {step.branch.end for step in steps}
    return [end for end in model.ends if end.id in ends]


def inputs_at(study: Study, model: Model, selection: Selection) -> list[Parameter]:
    """For a gate, all that are below it."""
    kind, name = selection
    keys: list[Key] = [("node", selection.pair[1] if kind == "guard" else name)] * (kind in ("node", "threat", "guard"))
    if isinstance(model, BowTie) and kind == "top":
        keys = [("node", model.initiator or ""), ("parameter", model.count or "")]
    elif isinstance(model, BowTie) and not keys:
        keys = [
            (ref.space, target) for part in _parts_at(model, selection) for ref, target in references(part) if target
        ]
    below = study.index.below(key for key in keys if key in study.index.elements)
    return [study.parameter(name) for space, name in below if space == "parameter"]

"""The elements whose numbers decide which formula a model has. Its formulas hold only while those stay as they are."""

from collections.abc import Iterable, Iterator

from ..models.compiled import CompiledStudy
from ..models.trees.bow_tie import CompiledBowTie
from ..models.trees.preventive import contest_on
from ..study.bow_ties import Barrier, BowTie, Step
from ..study.fault_trees import Gate
from ..study.lines import line_of
from ..study.records import Key


def _chances_on(steps: Iterable[Step]) -> Iterator[Key]:
    for step in steps:
        held = ("node", step.chance.node), ("parameter", step.chance.share)
        yield from ((space, name) for space, name in held if name)


def rivals_in_trees(compiled: CompiledStudy, model_id: str) -> Iterator[Key]:
    """The barriers behind a model that share equipment, so that only the best of them is credited."""
    study = compiled.study
    for space, name in compiled.needs(model_id):
        element = study.index.elements[space, name]
        if isinstance(element, Gate) and element.is_line:
            yield from (("node", rival) for rival in contest_on(study, line_of(study, element)).rivals)
        elif space == "model" and isinstance(model := compiled.models[name], CompiledBowTie):
            yield from _chances_on(
                step for fork in model.paths.mitigation.rivalries for step in model.paths.forks[fork]
            )


def degraded_barriers(designed: CompiledStudy, model_id: str) -> Iterator[Key]:
    """Each counts today as the worse of its designed chance and the one that is given for meanwhile."""
    for barrier in designed.impaired(model_id):
        is_compared = barrier.care.status == "degraded" and barrier.care.while_degraded is not None
        for use in barrier.uses if is_compared else ():
            if not isinstance(use.holder, Barrier):
                yield use.holder.key
            elif isinstance(use.model, BowTie):
                yield from _chances_on(
                    one for one in use.model.steps() if one.barrier and one.barrier.id == use.holder.id
                )

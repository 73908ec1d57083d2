"""A fault tree that is given a repairable event is about availability."""

from ..study.fault_trees import FaultTree
from ..study.laws import Repairable
from ..study.schema import Study


def trees_with_repairs(study: Study) -> set[str]:
    repairable = {event.key for event in study.events if isinstance(event.law, Repairable)}
    trees = study.models_of(FaultTree) if repairable else []
    return {tree.id for tree in trees if not repairable.isdisjoint(study.index.below([tree.key]))}


def with_availability(before: Study, after: Study) -> Study:
    """For the trees that have just got their first."""
    repaired = trees_with_repairs(after)
    newly = repaired - trees_with_repairs(before) if repaired else set()
    if not newly:
        return after
    models = (model.changed(gives_availability=True) if model.id in newly else model for model in after.models)
    return after.changed(models=tuple(models))

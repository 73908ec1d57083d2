"""A tree's result through its tests."""

from dataclasses import dataclass

from ..models.base import Measure
from ..models.compiled import CompiledStudy
from ..models.trees.base import TreeModel
from ..study.laws import Array
from .tree_view import TreeView


@dataclass(frozen=True, eq=False)
class Course:
    measure: Measure
    hours: Array
    values: Array
    mean: float
    """Over the long run."""
    repeats: bool
    """Whether the hours are one whole period of the tests. If not, the peak is only that within them."""

    @property
    def peak(self) -> float:
        return float(self.values.max())


def has_tests(compiled: CompiledStudy, model_id: str) -> bool:
    model = compiled.models[model_id]
    return isinstance(model, TreeModel) and bool(model.timeline.tested)


def course(compiled: CompiledStudy, measure_id: str) -> Course:
    view = TreeView(compiled, measure_id)
    measured = view.model.measuring(view.solution)
    hours, roots, repeats = view.timeline.course(view.values, measured)
    return Course(view.measure, hours, view.weights @ roots, float(view.weights @ view.mean(measured)), repeats)

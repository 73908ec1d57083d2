"""What gives the working of each kind of model."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from ..models.compiled import CompiledStudy
from .bow_ties import BowTieWorker
from .equipment import EquipmentWorker
from .fault_trees import FaultTreeWorker
from .lopa import SafetyFunctionWorker, ScenarioWorker
from .pipelines import PipelineWorker
from .scope import Scope, Working
from .worker import Worker

_WORKERS: dict[str, Callable[[Scope, Any], Worker]] = {
    "fault_tree": FaultTreeWorker,
    "bow_tie": BowTieWorker,
    "equipment": EquipmentWorker,
    "lopa": ScenarioWorker,
    "safety_function": SafetyFunctionWorker,
    "pipeline": PipelineWorker,
}


def scope_of(compiled: CompiledStudy) -> Scope:
    """A new working. Under an alternative, its numbers lead back to the baseline's inputs.

    The results of a kind of model that is not listed here, such as a rule base, are constants.
    """
    working = Working(compiled.baseline or compiled, defaultdict(lambda: Worker, _WORKERS))
    return working.scope(compiled, "")

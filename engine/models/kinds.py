"""What compiles each kind of model."""

from typing import Any

from .base import CompiledModel
from .equipment import CompiledEquipment
from .lopa import CompiledScenario
from .pipeline import CompiledPipeline
from .rule_base import CompiledRuleBase
from .safety_function import CompiledSafetyFunction
from .trees.bow_tie import CompiledBowTie
from .trees.fault_tree import CompiledFaultTree

COMPILERS: dict[str, type[CompiledModel[Any]]] = {
    "fault_tree": CompiledFaultTree,
    "bow_tie": CompiledBowTie,
    "equipment": CompiledEquipment,
    "rule_base": CompiledRuleBase,
    "lopa": CompiledScenario,
    "safety_function": CompiledSafetyFunction,
    "pipeline": CompiledPipeline,
}

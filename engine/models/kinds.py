"""What compiles each kind of model."""

from typing import Any

from .base import CompiledModel
from .bow_tie import CompiledBowTie
from .equipment import CompiledEquipment
from .fault_tree import CompiledFaultTree
from .lopa import CompiledScenario
from .pipeline import CompiledPipeline
from .rule_base import CompiledRuleBase
from .safety_function import CompiledSafetyFunction

COMPILERS: dict[str, type[CompiledModel[Any]]] = {
    "fault_tree": CompiledFaultTree,
    "bow_tie": CompiledBowTie,
    "equipment": CompiledEquipment,
    "rule_base": CompiledRuleBase,
    "lopa": CompiledScenario,
    "safety_function": CompiledSafetyFunction,
    "pipeline": CompiledPipeline,
}

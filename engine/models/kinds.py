"""What compiles each kind of model."""

from typing import Any

from .base import CompiledModel
from .bow_tie import CompiledBowTie
from .fault_tree import CompiledFaultTree
from .lopa import CompiledLopa
from .losses import CompiledEquipmentLosses
from .mamdani import CompiledMamdani
from .pipeline import CompiledPipeline
from .safety_functions import CompiledSafetyFunction

COMPILERS: dict[str, type[CompiledModel[Any]]] = {
    "fault_tree": CompiledFaultTree,
    "bow_tie": CompiledBowTie,
    "equipment_losses": CompiledEquipmentLosses,
    "lopa": CompiledLopa,
    "safety_function": CompiledSafetyFunction,
    "pipeline": CompiledPipeline,
    "mamdani": CompiledMamdani,
}

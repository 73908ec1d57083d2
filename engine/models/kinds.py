"""What compiles each kind of model."""

from typing import Any

from .base import CompiledModel
from .bow_tie import CompiledBowTie
from .equipment import CompiledEquipment
from .fault_tree import CompiledFaultTree

COMPILERS: dict[str, type[CompiledModel[Any]]] = {
    "fault_tree": CompiledFaultTree,
    "bow_tie": CompiledBowTie,
    "equipment": CompiledEquipment,
}

from ..study.losses import EquipmentLosses
from .base import CompiledModel


class CompiledEquipmentLosses(CompiledModel[EquipmentLosses]):
    pass

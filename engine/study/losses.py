from typing import Literal

from .records import Model


class EquipmentLosses(Model):
    noun = "equipment"

    kind: Literal["equipment_losses"] = "equipment_losses"

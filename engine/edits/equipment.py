"""Building equipment models."""

from ..study.equipment import EquipmentLosses
from ..study.schema import Study
from .elements import named, with_numbers


def add_equipment(study: Study, name: str) -> Study:
    return with_numbers(study, named(study, EquipmentLosses, name), {"horizon": 1.0})

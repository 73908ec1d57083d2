"""Building equipment models."""

from ..study.equipment import Component, Condition, EquipmentLosses
from ..study.schema import Study
from .elements import add_member, named, with_numbers


def add_equipment(study: Study, name: str) -> Study:
    return with_numbers(study, named(study, EquipmentLosses, name), {"horizon": 1.0})


def add_component(study: Study, model: EquipmentLosses, name: str, rate: float | None, cost: float | None) -> Study:
    return add_member(study, model, "components", named(study, Component, name), rate=rate, cost=cost)


def add_condition(study: Study, model: EquipmentLosses, name: str) -> Study:
    condition = named(study, Condition, name)
    return add_member(study, model, "conditions", condition, active=1, hazard=1, downtime=1, cost=1)

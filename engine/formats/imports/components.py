"""Equipment from a table of components."""

from ...edits import equipment as equipment_edits
from ...edits.elements import add_member, named
from ...study.equipment import Component, EquipmentLosses
from ...study.records import marked_fields
from ...study.schema import Study
from .base import Sheet, TableKind

_COMPONENT_NUMBERS = {
    "rate": ("failures", "failures a year", "failure rate", "failures per year"),
    "cost": ("repair cost", "cost per failure", "cost of one failure", "loss"),
    "scale": ("Weibull scale",),
    "shape": ("Weibull shape",),
    "downtime": (),
    "mobilisation": ("mobilization",),
    "production": ("lost production",),
    "environment": (),
    "scatter": ("cost scatter",),
}


def _components(study: Study, sheet: Sheet) -> Study:
    systems: dict[str, str] = {}
    for row in sheet.rows:
        numbers = {f: sheet.number(row, f, study.unit_of(marked_fields(Component)[f])) for f in _COMPONENT_NUMBERS}
        with sheet.checking(row):
            if (system := sheet.inherited(row, "system") or sheet.title) not in systems:
                study = equipment_edits.add_equipment(study, system)
                systems[system] = study.models[-1].id
            component = named(study, Component, sheet.required(row, "component"))
            study = add_member(study, study.find(EquipmentLosses, systems[system]), "components", component, **numbers)
    return study


COMPONENTS = TableKind(
    "Components",
    {"component": ("name", "failure mode"), **_COMPONENT_NUMBERS, "system": ()},
    ("component", "cost"),
    _components,
)

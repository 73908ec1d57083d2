"""Equipment from a table of components."""

import re
from collections.abc import Iterator

from ...edits import equipment as equipment_edits
from ...edits.elements import add_member, named
from ...study.equipment import Component, EquipmentLosses
from ...study.records import marked_fields
from ...study.schema import Study
from ..tables.contents import holds_numbers
from ..tables.grid import looks_numeric
from ..tables.reader import Table
from .doubts import unread_numbers, unread_switches, unread_units
from .intake import Intake, Row, name_key
from .kind import Field, Question, Roles, TableKind

_NUMBERS = {
    "rate": Field("failures, failure rate, failure frequency, frequency, lambda, λ", holds_numbers, unless="repair"),
    "replacement_cost": Field(
        "replacement cost, planned replacement, planned cost, renewal cost, preventive cost", holds_numbers
    ),
    "cost": Field(
        "repair cost, cost per failure, cost of one failure, failure cost, loss",
        holds_numbers,
        unless="planned preventive",
    ),
    "age": Field("current age, age now, years in service", holds_numbers, unless="replacement replace"),
    "scale": Field("Weibull scale, characteristic life, eta, η", holds_numbers),
    "shape": Field("Weibull shape, Weibull beta", holds_numbers),
    "downtime": Field("MTTR, repair time, outage, time to repair", holds_numbers),
    "mobilisation": Field("mobilization, mobilisation cost, mobilization cost", holds_numbers),
    "production": Field("lost production, production loss", holds_numbers),
    "environment": Field("environmental cost", holds_numbers),
    "scatter": Field("cost scatter", holds_numbers),
}
"""By the field of `Component` that each fills."""


def _components(study: Study, intake: Intake) -> Study:
    systems: dict[str, str] = {}
    listed = set()
    for row in intake.rows:
        numbers = {field: row.number(field, study.unit_of(marked_fields(Component)[field])) for field in _NUMBERS}
        with row.checking():
            if row.texts("MTBF") and numbers["rate"] is None and numbers["scale"] is None:
                numbers["rate"] = _rate_from_mtbf(row)
            system = intake.one_spelling(row, "system", row.inherited("system") or row.sheet.title)
            if system not in systems:
                study = equipment_edits.add_equipment(study, system)
                systems[system] = study.models[-1].id
            component = named(study, Component, row.required("component"), on_failure=_on_failure(row))
            if (system, name_key(component.name)) in listed:
                row.note(f'"{component.name}" is listed again, and counts as one more component.')
            listed.add((system, name_key(component.name)))
            study = add_member(study, study.find(EquipmentLosses, systems[system]), "components", component, **numbers)
    return study


def _on_failure(row: Row) -> str:
    text = row.text("on failure").lower()
    if re.search("replac|renew|new", text):
        return "replace"
    if not text or re.search("patch|repair|old|minimal", text):
        return "patch"
    raise row.refusal("on failure", "it is not known", "Use replace (as new) or patch (as old).")


def _rate_from_mtbf(row: Row) -> float | None:
    if not row.sheet.unit(row.sheet.columns["MTBF"][0]) and looks_numeric(row.text("MTBF")):
        raise row.refusal("MTBF", "it has no unit", 'Write the heading like "MTBF (hours)" or "MTBF (years)".')
    if (years := row.number("MTBF", "years")) is not None and years <= 0:
        raise row.refusal("MTBF", "it is not above zero", "Correct it.")
    return years and 1 / years


def _questions(table: Table, roles: Roles) -> Iterator[Question]:
    yield from unread_numbers(table, roles, "rate" if {"rate", "scale", "MTBF"}.isdisjoint(roles) else "")
    yield from unread_switches(table, roles)
    yield from unread_units(table, roles)


COMPONENTS = TableKind(
    "Components",
    {
        "component": Field("name, failure mode, equipment, item, asset, part, tag"),
        **_NUMBERS,
        "MTBF": Field("MTTF, mean time between failures, mean time to failure", holds_numbers),
        "on failure": Field("after failure, when it fails, repair policy, repair type"),
        "system": Field(),
    },
    (("component",), ("cost",)),
    _components,
    "System,Component,Failure rate (per year),Scale (years),Shape,Repair cost,Downtime (hours),"
    """Age (years),On failure,Replacement cost
Cooling (illustrative numbers),Motor,0.05,,,12000,24,,,
Cooling (illustrative numbers),Pump,,20,3,80000,72,12,replace,30000""",
    _questions,
)

"""Equipment from a table of components."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import islice

from ...digits import format_given
from ...edits.draft import StudyDraft
from ...edits.equipment import draft_equipment
from ...study.equipment import Component
from ...study.records import MONEY, Key, marked_fields
from ...study.schema import Study
from ..tables.contents import holds_dates, holds_numbers, numbers_of, sampled
from ..tables.grid import looks_numeric
from ..tables.reader import Table
from .doubts import unread_numbers, unread_standing, unread_switches, unread_units
from .intake import Intake, Row, name_key
from .kind import Field, Question, Roles, TableKind, unread
from .units import basis_in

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
    "scatter": Field("cost variation, cost scatter", holds_numbers),
}
"""By the field of `Component` that each fills."""
_MOST_WEARING = 50
Numbers = dict[str, float | None]


def _components(study: Study, intake: Intake) -> Study:
    _note_assumed_units(study, intake)
    draft, systems = StudyDraft(study), dict[str, Key]()
    listed = set()
    for row in intake.rows:
        numbers = {field: row.number(field, study.unit_of(marked_fields(Component)[field])) for field in _NUMBERS}
        with row.checking():
            if row.texts("MTBF") and numbers["rate"] is None and numbers["scale"] is None:
                numbers["rate"] = _rate_from_mtbf(row)
            elif row.texts("MTBF"):
                row.note("the MTBF is not used, as a failure rate or a life is given too.")
            if row.texts("installed") and numbers["age"] is None:
                numbers["age"] = _age_today(row)
            system = intake.one_spelling(row, "system", row.inherited("system") or row.sheet.title)
            if system not in systems:
                with draft.trial():
                    systems[system] = draft_equipment(draft, system).key
            name = row.required("component")
            if (system, name_key(name)) in listed:
                row.note(f'"{name}" is listed again, and counts as one more component.')
            listed.add((system, name_key(name)))
            for title, own in _each_item(row, name, numbers):
                with draft.trial():
                    component = draft.new(Component, title, on_failure=_on_failure(row))
                    draft.put(draft.with_numbers(component, **own))
                    draft.link(systems[system], "components", component.id)
    return draft.study


def _note_assumed_units(study: Study, intake: Intake) -> None:
    """A rate may as well be per hour, a life in hours, and a loss of production for the whole stop."""
    for sheet in intake.sheets:
        for field in ("rate", "scale", "production"):
            unit = study.unit_of(marked_fields(Component)[field])
            for column in sheet.columns[field]:
                is_stated = sheet.unit(column) or basis_in(sheet.table.columns[column], unit)
                if not is_stated and any(map(looks_numeric, sampled(sheet.table, column))):
                    intake.note(f'it names no unit, and is read as "{unit}".', sheet.table.column_place(column))


def _each_item(row: Row, name: str, numbers: Numbers) -> list[tuple[str, Numbers]]:
    """Items that fail at random are one component with their rates added. Those that wear are one each."""
    quantity = row.number("quantity")
    if quantity is None or quantity == 1:
        return [(name, numbers)]
    if not quantity.is_integer() or quantity < 0:
        raise row.refusal("quantity", f"{format_given(quantity)} is no count", "Give a whole number.")
    if not quantity:
        row.note("the quantity is 0, so the row is left out.")
        return []
    if numbers["rate"] is not None:
        row.note("the failure rate is taken to be for one item, and is multiplied by the quantity.")
        return [(f"{name} (× {quantity:g})", numbers | {"rate": quantity * numbers["rate"]})]
    if quantity > _MOST_WEARING:
        cause = f"more than {_MOST_WEARING} items that wear are too many to list one by one"
        raise row.refusal("quantity", cause, "Give them a failure rate instead.")
    row.note("each of these items becomes a component of its own.")
    return [(f"{name} {count}", numbers) for count in range(1, int(quantity) + 1)]


def _age_today(row: Row) -> float:
    text, today = row.text("installed"), date.today()
    is_year = re.fullmatch(r"[12]\d{3}", text)
    day = date(int(text), 7, 1) if is_year else row.sheet.table.date_in(text, row.where("installed"))
    if day > today and not (is_year and day.year == today.year):
        raise row.refusal("installed", "it is in the future", "Correct it, or add the component to an alternative.")
    row.note(f"the age is counted up to {today}{', from the middle of its year' if is_year else ''}.")
    return round(max(0, (today - day).days) / 365, 2)


def _on_failure(row: Row) -> str:
    text = row.text("on failure").lower()
    if re.search("replac|renew|new", text):
        return "replace"
    if not text or re.search("patch|repair|old|minimal", text):
        return "patch"
    raise row.refusal("on failure", "it is not known", 'Use "replace as new" or "repair as old".')


def _rate_from_mtbf(row: Row) -> float | None:
    if not row.sheet.unit(row.sheet.columns["MTBF"][0]) and looks_numeric(row.text("MTBF")):
        raise row.refusal("MTBF", "it has no unit", 'Write the heading like "MTBF (hours)" or "MTBF (years)".')
    if (years := row.number("MTBF", "years")) is not None and years <= 0:
        raise row.refusal("MTBF", "it is not above zero", "Correct it.")
    return years and 1 / years


def _evident(table: Table, roles: Roles) -> Roles:
    """Beside a scale, beta is the shape. A rate may be for all items or for each, so a quantity is only asked about."""
    found = ["" if role in ("quantity", "installed") else role for role in roles]
    if "scale" in roles and "shape" not in roles:
        betas = (column for column in unread(roles) if table.heading(column).words in (("beta",), ("β",)))
        for column in islice(betas, 1):
            found[column] = "shape"
    return tuple(found)


def _could_count_items(table: Table, column: int) -> bool:
    numbers, heading = numbers_of(table, column), table.heading(column)
    are_counts = all(number.is_integer() and 0 <= number < 1000 for number in numbers) and set(numbers) - {1}
    if not are_counts or heading.unit:
        return False
    if heading.words in (("no",), ("number",), ("nr",)):
        return numbers != sorted(set(numbers))
    return heading.has("quantity qty count number no off population units installed") and not heading.has("failure")


def _could_give_ages(table: Table, column: int) -> bool:
    numbers = numbers_of(table, column)
    are_years = bool(numbers) and all(number.is_integer() and 1900 <= number <= date.today().year for number in numbers)
    return are_years or holds_dates(table, column)


def _questions(table: Table, roles: Roles) -> Iterator[Question]:
    for column in unread(roles):
        if "scale" in roles and {"age", "installed"}.isdisjoint(roles) and _could_give_ages(table, column):
            is_evident = table.heading(column).has("installed installation install commissioned commissioning")
            yield Question(column, "installed", "it could give the ages, and without them all are new", is_evident)
        elif "quantity" not in roles and _could_count_items(table, column):
            yield Question(column, "quantity", "it could say how many there are, and without it each row is one item")
    yield from unread_numbers(table, roles, "rate" if {"rate", "scale", "MTBF"}.isdisjoint(roles) else "")
    yield from unread_switches(table, roles)
    yield from unread_units(table, roles)
    yield from unread_standing(table, roles)


COMPONENTS = TableKind(
    "Components",
    {
        "component": Field("name, failure mode, equipment, item, asset, part, tag"),
        **_NUMBERS,
        "MTBF": Field("MTTF, mean time between failures, mean time to failure", holds_numbers),
        "on failure": Field("after failure, when it fails, repair policy, repair type"),
        "system": Field(),
        "quantity": Field(),
        "installed": Field(),
    },
    (("component",), ("cost",)),
    _components,
    "System,Component,Failure rate (per year),Scale (years),Shape,Repair cost,Downtime (hours),"
    """Age (years),On failure,Replacement cost
Cooling (illustrative numbers),Motor,0.05,,,12000,24,,,
Cooling (illustrative numbers),Pump,,20,3,80000,72,12,replace,30000""",
    _questions,
    _evident,
    added_up_by=("system", "component"),
    money=tuple(field for field in _NUMBERS if MONEY in marked_fields(Component)[field].unit),
)

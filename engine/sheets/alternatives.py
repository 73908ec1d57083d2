"""The alternatives and their costs, and what each consequence is worth."""

from dataclasses import replace
from datetime import date
from functools import partial

from ..decisions.counting import Counting, is_money, stand_ins
from ..edits import alternatives as alternative_edits
from ..edits.money import MoneyValuing
from ..formats.cells import items
from ..models.compiled import CompiledStudy
from ..study.alternatives import Alternative
from ..study.errors import BowknotError
from ..study.parameters import Parameter
from ..study.records import Amount, Element, marked_fields
from ..study.schema import Study
from .base import Cells, Column, Sheet, required
from .choices import Choices, chosen
from .draft import Draft
from .parameters import NUMBER_COLUMNS, number_cells, with_number_cells

_NUMBERS = [column.key for column in NUMBER_COLUMNS]


def _amount_cells(study: Study, held: Amount) -> dict[str, str]:
    return number_cells(study.parameter(held) if isinstance(held, str) else Parameter(id="plain", value=held))


def alternative_named(draft: Draft, name: str) -> Element:
    """The outline of the one that has this name, or whose name starts with it."""
    space = Alternative.space
    title = Choices(namesake.title for namesake in draft.named(space, name)).exactly(name)
    if title is None:
        title = draft.from_names(space, "all", lambda: Choices(held.title for held in draft.outlines(space))).chosen(
            name
        )
    return next(namesake for namesake in draft.named(space, title) if namesake.title == title)


class Alternatives(Sheet):
    name, title, named_by = "alternatives", "Alternatives", "name"

    def columns(self) -> list[Column]:
        money, names = self.study.economics.currency, [one.title for one in self.study.alternatives]
        return [
            Column("name", "Alternative", 190),
            Column("value", f"Capital ({money})", 84, "number"),
            Column("low", "Low", 76, "number", hint="The lowest capital cost that you find credible."),
            Column("high", "High", 76, "number", hint="The highest capital cost that you find credible."),
            Column("running_cost", f"Running ({money} a year)", 84, "number"),
            Column("starts_after", "Starts after (years)", 70, "number", hint="Left empty, it starts now."),
            Column("members", "Combines", 130, "lines", names, "It does all that these do, at their costs."),
            Column("either_or", "Either-or", 70, suggests=True, hint="Those with the same word exclude each other."),
            Column("is_baseline", "Same as doing nothing", 74, choices=("yes", "no")),
            Column("notes", "Notes", 130),
        ]

    def list_rows(self) -> dict[str, Cells]:
        study = self.study
        return {
            one.id: {
                "name": one.title,
                **_amount_cells(study, one.capital_cost),
                "running_cost": _amount_cells(study, one.running_cost)["value"],
                "starts_after": str(one.starts_after or ""),
                "members": "\n".join(member.title for member in study.each(Alternative, one.members)),
                "either_or": one.either_or,
                "is_baseline": "yes" if one.is_baseline else "",
                "notes": one.notes,
            }
            for one in study.alternatives
        }

    def _with_cost(self, draft: Draft, one: Alternative, field: str, cells: Cells) -> Alternative:
        held, ref = getattr(one, field), marked_fields(Alternative)[field]
        unit = self.study.unit_of(ref)
        if isinstance(held, str):
            parameter = draft.find(Parameter, held)
        else:
            stem = draft.fresh_id("parameter", f"{one.id[:18]} {field}")
            parameter = Parameter(id=stem, name=f"{one.title}: {ref.label}", value=held, unit=unit, for_decisions=True)
        parameter = with_number_cells(draft, parameter, unit, cells)
        if not parameter.value and parameter.low is None and parameter.high is None and not parameter.has_source:
            return one.changed(**{field: parameter.value})
        draft.put(parameter)
        return one.changed(**{field: parameter.id})

    def set(self, draft: Draft, row: str, cells: Cells) -> str:
        one = draft.find(Alternative, row)
        one = one.changed(**{field: cells[field].strip() for field in ("either_or", "notes") if field in cells})
        if "name" in cells:
            one = one.changed(name=required(cells, "name", "a name"))
            if any(other.id != row for other in draft.named(Alternative.space, one.title)):
                raise BowknotError("", f'"{one.title}" exists already', "Name this one differently.")
        if capital := {key: cells[key] for key in _NUMBERS if key in cells}:
            one = self._with_cost(draft, one, "capital_cost", capital)
        if "running_cost" in cells:
            one = self._with_cost(draft, one, "running_cost", {"value": cells["running_cost"]})
        if "starts_after" in cells:
            one = one.changed(starts_after=years_from_now(draft, cells["starts_after"]))
        if "members" in cells:
            one = one.changed(members=[alternative_named(draft, name).id for name in items(cells["members"])])
        if "is_baseline" in cells:
            one = one.changed(is_baseline=chosen(cells["is_baseline"].strip() or "no", ("yes", "no")) == "yes")
            if one.is_baseline and not one.changes_nothing:
                raise BowknotError("", "it changes something", "Delete its changes first.")
        if one.members and one.starts_after:
            raise BowknotError("", "a combination has no start of its own", "Give its members theirs.")
        draft.put(one)
        if "name" in cells:
            draft.settle()
            draft.defer("names", partial(alternative_edits.with_combinations_renamed, self.study))
        return row

    def add(self, draft: Draft, cells: Cells, before: str | None) -> str:
        name = required(cells, "name", "a name")
        parts = name.split(" + ")
        members = [member.id for part in parts for member in draft.named(Alternative.space, part)]
        draft.put(one := draft.new(Alternative, name, members=members if 1 < len(parts) == len(members) else ()))
        self.move(draft, one.id, before)
        return self.set(draft, one.id, {key: text for key, text in cells.items() if text.strip()})

    def delete(self, draft: Draft, row: str) -> None:
        draft.remove(draft.find(Alternative, row).key)
        draft.defer("deleted", partial(alternative_edits.tidied_after_deleting, self.study))

    def move(self, draft: Draft, row: str, before: str | None) -> None:
        draft.order("alternatives").place(row, before)


def years_from_now(draft: Draft, text: str) -> float:
    """A calendar year is counted from this one."""
    named = {"now": 0.0, "this year": 0.0, "next year": 1.0}.get(text.strip().lower())
    years = draft.number(text, "years") or 0 if named is None else named
    if years > 1900:
        years -= date.today().year
        if years < 0:
            raise BowknotError("", f"{text.strip()} is in the past", "Give this year or a later one.")
        draft.told.append(f"{text.strip()} is {years:g} years from now.")
    return years


class MoneyValues(Sheet):
    name, title, named_by = "money_values", "What counts", "name"
    grows = ordered = False

    def columns(self) -> list[Column]:
        return [
            Column("name", "Consequence", 230, readonly=True),
            Column("unit", "Counted in", 90, readonly=True),
            replace(NUMBER_COLUMNS[0], title=f"Worth of one ({self.study.economics.currency})", width=100),
            *(replace(column, width=90) for column in NUMBER_COLUMNS[1:]),
            Column("source", "Source", 170, suggests=True),
            Column("counts", "In the total", 170, readonly=True),
        ]

    def list_rows(self) -> dict[str, Cells]:
        study, compiled = self.study, CompiledStudy(self.study)
        counting, rows = Counting(compiled, stand_ins(study)), {}
        states = {count.measure: "Yes" for count in counting.counts}
        states |= dict.fromkeys(counting.unvalued, "No: it has no value yet")
        states |= {part: f'Already in "{whole.name}"' for part, whole in counting.within.items()}
        # In the models' order, so that a row stays in its place when it gets a value.
        for measure, state in ((one, states[one]) for one in compiled.measures.values() if one in states):
            held, model = study.economics.money_for(measure.id), compiled.models[measure.model].model
            name = (
                measure.name
                if len(study.models) == 1 or model.title == measure.name
                else f"{model.title}: {measure.name}"
            )
            rows[measure.id] = {"name": name, "unit": measure.priced_unit, "counts": state}
            rows[measure.id] |= {"value": "1"} if is_money(study, measure) else _amount_cells(study, held)
            rows[measure.id]["source"] = study.parameter(held).source if isinstance(held, str) else ""
        return {**rows}

    def set(self, draft: Draft, row: str, cells: Cells) -> str:
        currency = self.study.economics.currency
        if self.rows[row]["unit"] == currency:
            if any(text != self.rows[row].get(key, "") for key, text in cells.items()):
                raise BowknotError("", "this is money already", "Change its amounts in its model.")
            return row
        valuing = draft.kept("money values", lambda: MoneyValuing(draft))
        if "value" in cells:
            money = draft.number(cells["value"], currency)
            if not money or not isinstance(valuing.held(row), str):
                valuing.set(row, money)
                draft.settle()
        if isinstance(held := valuing.held(row), str):
            parameter = with_number_cells(draft, draft.find(Parameter, held), currency, cells)
            draft.put(parameter.changed(source=cells.get("source", parameter.source).strip()))
        elif any(text.strip() for key, text in cells.items() if key != "value"):
            raise BowknotError("", "it has no value above zero yet", "Type that, and this is stored with it.")
        return row

"""The alternatives and their costs."""

import re
from datetime import date
from functools import partial

from ..digits import format_given
from ..edits import alternatives as alternative_edits
from ..formats.cells import items
from ..formats.numbers import format_quantity
from ..formats.quantities import fits, without_growth
from ..formats.shown import shown_number
from ..study.alternatives import Alternative
from ..study.errors import BowknotError
from ..study.parameters import Parameter
from ..study.purchases import replacement_prices
from ..study.records import Element, marked_fields
from ..study.schema import Study
from ..suggest.money import means_doing_nothing
from .base import Cells, Column, Sheet, required
from .choices import Choices, chosen
from .draft import Draft
from .parameters import NUMBER_KEYS, amount_cells, with_amount_cells

_WITHIN, _ON_TOP = "within the capital", "on top of the capital"


def _replacement_words(study: Study, alternative: Alternative) -> str:
    price = sum(study.amount(held) or 0 for held in replacement_prices(study, alternative))
    if not price:
        return ""
    words = format_quantity(price, study.economics.currency, 6)
    if not alternative.capital_cost:
        return f"{words} each time" if any(renewal.age for renewal in alternative.renewals) else f"{words}: its capital"
    return f"{words} {_ON_TOP if alternative.capital_is_extra else _WITHIN}"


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
    space = "alternative"

    def columns(self) -> list[Column]:
        money, names = self.study.economics.currency, [one.title for one in self.study.alternatives]
        replacing = any(alternative.renewals for alternative in self.study.alternatives)
        exclusive = 'Give alternatives that exclude each other the same word, such as "wall". At most one is chosen.'
        return [
            Column("name", "Alternative", 190),
            Column("value", f"Capital ({money})", 84, "number"),
            Column("low", "Low", 76, "number", hint="The lowest capital cost that you find credible."),
            Column("high", "High", 76, "number", hint="The highest capital cost that you find credible."),
            Column("running_cost", f"Running ({money} a year)", 84, "number", hint='It can grow: "30k growing 2%".'),
            Column(
                "life", "Lasts (years)", 58, "number", hint="It is then bought again, and what is left of it counts."
            ),
            Column("starts_after", "Starts after (years)", 70, "number", hint="Left empty, it starts now."),
            Column("members", "Combines", 130, "lines", names, "It does all that these do, at their costs."),
            Column("either_or", "Only one from group", 70, suggests=True, hint=exclusive, also=("Either-or",)),
            *[Column("replacements", "Replacements", 150, choices=(_WITHIN, _ON_TOP))] * replacing,
            Column("is_baseline", "Same as doing nothing", 74, choices=("yes", "no")),
            Column("notes", "Notes", 130),
        ]

    def list_rows(self) -> dict[str, Cells]:
        study, money = self.study, self.study.economics.currency
        return {
            one.id: {
                "name": one.title,
                **amount_cells(study, one.capital_cost, money),
                "running_cost": amount_cells(study, one.running_cost, f"{money} per year")["value"],
                "starts_after": shown_number(one.starts_after or None, "years"),
                "members": "\n".join(member.title for member in study.each(Alternative, one.members)),
                "either_or": one.either_or,
                "life": amount_cells(study, one.life, "years")["value"],
                "replacements": _replacement_words(study, one),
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
        parameter = with_amount_cells(draft, parameter, unit, cells)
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
        if _is_yearly(cells.get("value", ""), draft) and "running_cost" not in cells:
            if one.running_cost:
                raise BowknotError("", "this comes every year, and there is a running cost already", "Add it to that.")
            draft.told.append(f'"{cells["value"].strip()}" comes every year, so it is the running cost.')
            cells = {key: text for key, text in cells.items() if key != "value"} | {"running_cost": cells["value"]}
        if capital := {key: cells[key] for key in NUMBER_KEYS if key in cells}:
            one = self._with_cost(draft, one, "capital_cost", capital)
        if "running_cost" in cells:
            one = self._with_cost(draft, one, "running_cost", {"value": cells["running_cost"]})
        if "life" in cells:
            one = self._with_cost(draft, one, "life", {"value": cells["life"]})
        if said := cells.get("replacements", "").strip():
            one = one.changed(capital_is_extra=chosen(re.sub(r"^\W*\d\S*\s+", "", said), (_WITHIN, _ON_TOP)) == _ON_TOP)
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
        one = draft.new(Alternative, name, members=members if 1 < len(parts) == len(members) else ())
        draft.put(one.changed(is_baseline=means_doing_nothing(name)))
        self.move(draft, one.id, before)
        return self.set(draft, one.id, {key: text for key, text in cells.items() if text.strip()})

    def delete(self, draft: Draft, row: str) -> None:
        draft.remove(draft.find(Alternative, row).key)
        draft.defer("deleted", partial(alternative_edits.tidied_after_deleting, self.study))

    def move(self, draft: Draft, row: str, before: str | None) -> None:
        draft.order("alternatives").place(row, before)


def _is_yearly(text: str, draft: Draft) -> bool:
    currency = draft.settings.economics.currency
    return (
        bool(text.strip())
        and not fits(without_growth(text)[0], currency, currency)
        and fits(without_growth(text)[0], f"{currency} per year", currency)
    )


def years_from_now(draft: Draft, text: str) -> float:
    """A calendar year is counted from this one."""
    named = {"now": 0.0, "this year": 0.0, "next year": 1.0}.get(text.strip().lower())
    years = draft.number(text, "years") or 0 if named is None else named
    if years > 1900:
        years -= date.today().year
        if years < 0:
            raise BowknotError("", f"{text.strip()} is in the past", "Give this year or a later one.")
        draft.told.append(f"{text.strip()} is {format_given(years)} years from now.")
    return years

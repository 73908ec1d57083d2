"""What each consequence is worth, and whether it is harm."""

import re
from dataclasses import replace
from functools import partial

from ..decisions.counting import Counting, is_harm, is_money, stand_ins
from ..edits.money import MoneyValuing
from ..formats.quantities import fits, without_growth
from ..models.base import Measure
from ..models.compiled import CompiledStudy
from ..study.errors import BowknotError
from ..study.fault_trees import DOWNTIME
from ..study.parameters import Parameter
from ..study.records import Model
from ..study.schema import Study
from .base import Cells, Column, Sheet
from .choices import chosen
from .draft import Draft
from .parameters import NUMBER_COLUMNS, NUMBER_KEYS, amount_cells, with_amount_cells

_EACH = re.compile(r"\s*(each|(per|an?|each|/)\s*(outage|event|failure|trip|time))(?=\s*(,|$|growing))", re.IGNORECASE)

_HARM = "Harm to people or the environment must be cut as far as is reasonably practicable, not only where that pays."


class MoneyValues(Sheet):
    name, title, named_by = "money_values", "What counts", "name"
    grows = ordered = False

    def columns(self) -> list[Column]:
        return [
            Column("name", "Consequence", 230, readonly=True),
            Column("unit", "Counted in", 90, readonly=True),
            replace(
                NUMBER_COLUMNS[0],
                title=f"Cost of each ({self.study.economics.currency})",
                width=100,
                hint="What one of what it is counted in costs: one litre, one death, one hour down.",
                also=("Worth of one", *NUMBER_COLUMNS[0].also),
            ),
            *(replace(column, width=90) for column in NUMBER_COLUMNS[1:]),
            Column("source", "Source", 170, suggests=True),
            Column("counts", "In the total", 170, readonly=True),
            Column("harm", "Harm", 56, choices=("yes", "no"), hint=_HARM),
        ]

    def _unit(self, counted_in: str) -> str:
        currency = self.study.economics.currency
        return f"{currency} per hour" if counted_in == "hours" else currency

    def list_rows(self) -> dict[str, Cells]:
        study, compiled = self.study, CompiledStudy(self.study)
        counting, rows = Counting(compiled, stand_ins(study)), {}
        counted = {count.measure for count in counting.counts}
        # In the models' order, so that a row stays in its place when it gets a value.
        for measure in counting.consequences:
            held, model = study.economics.money_for(measure.id), compiled.models[measure.model].model
            is_clear = len(study.models) == 1 or model.title == measure.name
            rows[measure.id] = {
                "name": measure.name if is_clear else f"{model.title}: {measure.name}",
                "unit": measure.priced_unit,
                "counts": "Yes" if measure in counted else _why_not_counted(counting, measure),
                **(
                    {"value": "1"}
                    if is_money(study, measure)
                    else amount_cells(study, held, self._unit(measure.priced_unit))
                ),
                "source": study.parameter(held).source if isinstance(held, str) else "",
                "harm": "yes" if is_harm(study, measure) else "no",
            }
        return {**rows}

    def set(self, draft: Draft, row: str, cells: Cells) -> str:
        currency = self.study.economics.currency
        if cells.get("harm", "").strip() not in ("", self.rows[row]["harm"]):
            draft.defer(("harm", row), partial(_marked, row, chosen(cells["harm"], ("yes", "no")) == "yes"))
        cells = {key: text for key, text in cells.items() if key != "harm"}
        if self.rows[row]["unit"] == currency:
            if any(text != self.rows[row].get(key, "") for key, text in cells.items()):
                raise BowknotError("", "this is money already", "Change its amounts in its model.")
            return row
        self._set_worth(draft, row, cells)
        return row

    def _set_worth(self, draft: Draft, row: str, cells: Cells) -> None:
        currency, valuing = self.study.economics.currency, draft.kept("money values", lambda: MoneyValuing(draft))
        cells = {key: _EACH.sub("", text) if key in NUMBER_KEYS else text for key, text in cells.items()}
        worth, hourly = without_growth(cells.get("value", ""))[0], f"{currency} per hour"
        if not fits(worth, currency, currency) and fits(worth, hourly, currency):
            row = self._hours_of(draft, row)
        unit = self._unit(self.rows[row]["unit"])
        if "value" in cells:
            money = draft.number(worth, unit)
            if not money or not isinstance(valuing.held(row), str):
                valuing.set(row, money)
                draft.settle()
        if isinstance(held := valuing.held(row), str):
            parameter = with_amount_cells(draft, draft.find(Parameter, held), unit, cells)
            draft.put(parameter.changed(source=cells.get("source", parameter.source).strip()))
        elif any(text.strip() for key, text in cells.items() if key != "value"):
            raise BowknotError("", "it has no value above zero yet", "Type that, and this is stored with it.")

    def _hours_of(self, draft: Draft, row: str) -> str:
        """The row that a cost by the hour belongs in."""
        model = self.study.find(Model, self.study.index.measures[row][0])
        if self.rows[row]["unit"] == "hours":
            return row
        if (hours := model.measure_id(DOWNTIME)) not in self.rows:
            cure = "Type what one occurrence costs. A fault tree of repairable events gives hours down."
            raise BowknotError("", "this is a cost by the hour, but the result is a count", cure)
        draft.told.append(f'A cost by the hour is for "{self.rows[hours]["name"]}", and is stored there.')
        return hours


def _why_not_counted(counting: Counting, measure: Measure) -> str:
    if whole := counting.within.get(measure):
        return f'Already in "{whole.name}"'
    other = counting.leads_to(measure)
    return f'Only through "{other.name}"' if other else "No: it has no value yet"


def _marked(measure_id: str, is_harmful: bool, study: Study) -> Study:
    return study.changed(economics=study.economics.marking(measure_id, is_harmful))

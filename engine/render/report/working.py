"""A result's working in the report, as tables whose rows multiply out."""

from collections import deque

from ...models.base import Measure
from ...models.compiled import CompiledStudy
from ...study.schema import Study
from ...working.kinds import scope_of
from ...working.quantities import Quantity
from ...working.rows import breakdown, shortened
from ...working.terms import Term
from ..text.working import caution, name_of, opens, remark, rule_words, value_words
from .outline import Outline

_MOST_TABLES = 12
_WHY = "Source or reason"
_FULLY_SHOWN = "lopa", "safety_function"
"""An assessor checks these line by line, however long they are."""


def add_working(outline: Outline, compiled: CompiledStudy, measure: Measure) -> None:
    """As designed. Each table's last row is what the rows above it come to."""
    model, designed = compiled.models[measure.model].model, scope_of(compiled)
    result = designed.measure(measure.id)
    starts = [result]
    if model.kind == "lopa":
        starts.append(designed.measure(model.measure_id("reduction")))
    outline.heading("The working, as designed" if compiled.impaired(model.id) else "The working")
    waiting, seen, count = deque(starts), set(map(id, starts)), 0
    while waiting and (count < _MOST_TABLES or model.kind in _FULLY_SHOWN):
        named = quantity = waiting.popleft()
        while _is_a_step_of(inner := quantity.explanation, model.id) and isinstance(inner, Quantity):
            quantity = inner
        below = _add_table(outline, compiled.whole, named, quantity)
        new = [one for one in below if _is_a_step_of(one, model.id) and id(one) not in seen]
        seen.update(map(id, new))
        waiting += new
        count += 1
    if waiting:
        outline.say("The steps below these are in the dashboard, and in the workbook with live formulas.", "note")


def _is_a_step_of(term: object, model_id: str) -> bool:
    """What another model gives is in that model's own section."""
    if not isinstance(term, Quantity) or term.is_constant or not opens(term):
        return False
    if isinstance(term.explanation, Quantity):
        return _is_a_step_of(term.explanation, model_id)
    return term.home.model is None or term.home.model.id == model_id


def _origin(study: Study, term: Term) -> str:
    if isinstance(term, Quantity) and not remark(study, term) and isinstance(term.formula, Quantity):
        return f'From "{term.formula.name}"'
    return remark(study, term)


def _add_table(outline: Outline, study: Study, named: Quantity, quantity: Quantity) -> list[Quantity]:
    """Gives the quantities in its rows."""
    parts = shortened(breakdown(quantity))
    joint = " " if parts.formula is None else " = "
    rows = [
        {"Step": f"{sign}{joint}{name_of(term)}".strip(), "Value": value_words(term), _WHY: _origin(study, term)}
        for sign, term in parts.rows
    ]
    if rows:
        name = named.name if named is quantity or named.name == quantity.name else f"{named.name} ({quantity.name})"
        rows.append({"Step": f"= {name}", "Value": value_words(quantity), _WHY: quantity.note})
        outline.table(rows, f'How "{named.name}" is made', [-1], (rule_words(parts), caution(quantity)))
    return [term for _, term in parts.rows if isinstance(term, Quantity)]

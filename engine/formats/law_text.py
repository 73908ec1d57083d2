"""A repairable or a tested event in one line: "MTBF 2 years, repair 3 days", "0.02/yr, tested every 2 years"."""

import re

from ..study.errors import BowknotError
from ..study.fault_trees import Event
from ..study.laws import HOURS_PER_YEAR, PeriodicTest, Repairable
from ..study.records import marked_fields
from ..study.schema import Study
from .cells import COMPUTED
from .quantities import is_rate, read_quantity
from .shown import shown_number

_PARTS = re.compile(r"\s*;\s*|,\s+|\s+(?=(?:at|costing|repair(?:ed)?|mttr|(?:proof[ -])?tested)\b)", re.IGNORECASE)
_COSTING = r"(?:at|costing|costs?|test costs?)\b\s*:?\s*"
_FIELDS = {
    "repair_time": r"(?:mttr|repair(?:ed)?(?: time)?(?: in| takes)?)\s*:?\s*(.+)|(.+?) (?:to )?repair",
    "cost": rf"(?:{_COSTING})?(.+?) (?:a|per|each) test|{_COSTING}(.+)",
    "interval": r"(?:proof[ -])?test(?:ed|s)?(?: interval)?\s*:?\s*(.+)",
}
_EXAMPLES = 'Write it like "MTBF 2 years, repair 3 days" or "0.02/yr, tested every 2 years, 3000 a test".'


def _field_of(part: str) -> tuple[str, str]:
    for field, pattern in _FIELDS.items():
        if found := re.fullmatch(pattern, part, re.IGNORECASE):
            return field, next(filter(None, found.groups()))
    return "rate", part


def names_a_law(text: str) -> bool:
    return any(_field_of(part)[0] in ("repair_time", "interval") for part in _PARTS.split(text.strip()))


def read_law(text: str, currency: str) -> tuple[type[Repairable | PeriodicTest], dict[str, float], list[str]]:
    """Its kind, its numbers by field, and what was understood."""
    said = [_field_of(part) for part in _PARTS.split(text.strip()) if part]
    texts = dict(said)
    kind = Repairable if "repair_time" in texts else PeriodicTest
    refs = marked_fields(kind)
    if len(texts) < len(said) or "rate" not in texts or not texts.keys() <= refs.keys():
        raise BowknotError("", f'"{text}" is not one failure rate with one repair time or test interval', _EXAMPLES)
    if texts["rate"] != COMPUTED and not is_rate(texts["rate"]):
        raise BowknotError("", f'"{texts["rate"]}" does not say in what time it fails', _EXAMPLES)
    numbers, understood = {}, list[str]()
    for field, words in texts.items():
        if words != COMPUTED:
            quantity = read_quantity(words, currency if field == "cost" else refs[field].unit, "", currency)
            if refs[field].unit == "hours" and not quantity.understood:
                raise BowknotError("", f'"{words}" has no unit', _EXAMPLES)
            numbers[field] = quantity.value or 0
            understood += filter(None, [quantity.understood])
    return kind, numbers, understood


def law_text(study: Study, event: Event) -> str | None:
    """Exact, so that it reads back. None for other laws, and for one that is unfinished."""
    law = event.law
    if not isinstance(law, Repairable | PeriodicTest):
        return None
    held = {field: study.parameter(name) for field in marked_fields(type(law)) if (name := getattr(law, field))}

    def said(field: str, write: str, scale: float = 1) -> str:
        parameter = held.get(field)
        if parameter is None or (parameter.value is None and not parameter.derived):
            return ""
        if parameter.derived:
            return COMPUTED
        return write.format(shown_number(float(f"{(parameter.value or 0) * scale:.15g}")).start)

    def hours(field: str) -> str:
        is_years = field in held and (held[field].value or 1) % HOURS_PER_YEAR == 0
        return said(field, "{} yr", 1 / HOURS_PER_YEAR) if is_years else said(field, "{} h")

    rate, is_repaired = said("rate", "{}/yr", HOURS_PER_YEAR), isinstance(law, Repairable)
    # A time between failures is a fraction as a rate.
    rate = re.sub(r"^(\d+)/(\d+)/yr$", r"\1 in \2 years", rate)
    time, cost = hours("repair_time" if is_repaired else "interval"), said("cost", "{}")
    if not (rate and time):
        return None
    return f"{rate}, {'repair' if is_repaired else 'tested'} {time}" + (f", {cost} a test" if cost else "")

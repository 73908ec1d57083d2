"""The columns of a LOPA worksheet, and which of them belong to one layer."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..tables.contents import holds_numbers, holds_text, number_in, numbers_of, sampled, truth_of
from ..tables.headings import read_heading
from ..tables.reader import Table
from .doubts import may_be_chances_of_success, unexplained, unread_standing, unread_units
from .intake import Sheet
from .kind import Field, Question, Roles

_RESULTS = "mitigated unmitigated intermediate residual final total overall combined result gap achieved MEL IEL"
_TARGETS = "tolerable target acceptable required needed"
_NO_LAYER = f"{_RESULTS} {_TARGETS} sil"
_LAYER_NAMES = "IPL, protection layer, safeguard, independent protection layer, barrier, protection"
_KINDS = "BPCS alarm operator relief PSV PRV trip interlock SIF SIS ESD dike dyke bund design mitigation"
_SORTS = "type kind category class severity owner node area unit"
_ENABLING = "enabling event, enabling factor, enabler, time at risk"
_NO_CREDIT = re.compile(r"\b(no[nt]?[ -](an )?ipl|not (independent|credited)|no credit)\b")
_IN_PLACE = ("ipl", "credited", "existing", "installed", "in place", "in service")
_NOT_IN_PLACE = ("safeguard", "proposed", "planned", "recommended", "future", "not installed")


def verdict_of(cell: str) -> bool | None:
    """Whether a cell grants credit; None if it does not say. A reason may follow the answer."""
    answer = re.split(r"\s*[,;:(–]|\s-\s", cell.lower())[0]
    if _NO_CREDIT.fullmatch(answer) or answer in _NOT_IN_PLACE:
        return False
    return answer in _IN_PLACE or truth_of(answer)


def _holds_verdicts(table: Table, column: int) -> bool:
    verdicts = [verdict_of(cell) is not None for cell in sampled(table, column)]
    return 2 * sum(verdicts) > len(verdicts) and set(numbers_of(table, column)) <= {0, 1}


FIELDS = {
    "scenario": Field("consequence, impact event, hazardous event, hazard", unless="no id severity category"),
    "cause": Field("initiating event, initiator, IE, threat", unless="no id"),
    "frequency": Field(
        "initiating frequency, initiating event frequency, IEF, likelihood, demand rate, initiating event, cause",
        holds_numbers,
        unless=f"{_RESULTS} {_TARGETS} test no id",
    ),
    "tolerable": Field(
        "tolerable frequency, target, target frequency, TMEL, tolerable risk, acceptable frequency, risk criterion,"
        "risk tolerance, target likelihood, risk tolerance criteria",
        holds_numbers,
        unless="sil pfd rrf",
    ),
    "layer": Field(_LAYER_NAMES, holds_text, repeats=True, unless="non"),
    "PFD": Field(
        f"PFDavg, probability of failure on demand, IPL PFD, layer PFD, {_LAYER_NAMES}, layer",
        holds_numbers,
        repeats=True,
        unless=f"{_NO_LAYER} rrf credit no number count id min max low high",
    ),
    "RRF": Field("risk reduction factor, risk reduction, IPL RRF", holds_numbers, repeats=True, unless=_NO_LAYER),
    "is IPL": Field(
        "IPL, is it an IPL, is an IPL, credited, credit, credit taken, claimed, independent, valid IPL, qualifies,"
        "auditable, effective, specific, dependable",
        _holds_verdicts,
        repeats=True,
        varies=True,
    ),
    "enabling condition": Field(
        f"{_ENABLING}, enabling probability, enabling condition probability", holds_numbers, True, True, _RESULTS
    ),
    "conditional modifier": Field(
        "modifier, CM, modifier probability, ignition, ignition probability, P ignition, occupancy, occupancy factor,"
        "presence, probability of presence, vulnerability, fatality probability, probability of injury",
        holds_numbers,
        repeats=True,
        varies=True,
        unless=_RESULTS,
    ),
    "modifier name": Field(f"conditional modifier, modifier, enabling condition, {_ENABLING}", holds_text, True, True),
    "frequency unit": Field("unit", lambda table, column: not any(map(str.isdigit, "".join(sampled(table, column))))),
}
_PLAIN_HEADING = re.compile(r"(?i)\b(pfd(avg)?|rrf|avg|probability|conditional modifier|modifier|enabling condition)\b")


@dataclass
class Slot:
    """The columns of one layer, or of one modifier."""

    name: int | None
    values: dict[str, int] = field(default_factory=dict)
    title: str = ""
    """What its heading calls it, if no column names it."""
    marks: list[int] = field(default_factory=list)
    """The columns that say whether it earns credit."""

    @property
    def start(self) -> int:
        return min(self.values.values()) if self.name is None else self.name


def _number(table: Table, column: int) -> str:
    return table.heading(column).number or read_heading(table.groups[column]).number


def _owner(table: Table, column: int, slots: list[Slot]) -> Slot | None:
    """The one with the same number in its heading, or else the nearest to the left, or else to the right."""
    if number := _number(table, column):
        slots = [slot for slot in slots if _number(table, slot.start) == number] or [
            slot for slot in slots if not _number(table, slot.start)
        ]
    to_the_left = [slot for slot in slots if slot.start < column]
    return to_the_left[-1] if to_the_left else next(iter(slots), None)


def _title(table: Table, column: int) -> str:
    heading = table.groups[column] if column in table.unnamed else table.columns[column]
    words = re.sub(r"[(\[].*", "", heading).strip()
    return words if re.search(r"[^\W\d]", _PLAIN_HEADING.sub("", words)) else ""


def layer_slots(sheet: Sheet) -> list[Slot]:
    table, slots = sheet.table, [Slot(column) for column in sheet.columns["layer"]]
    for role in ("PFD", "RRF"):
        columns, free = sheet.columns[role], [slot for slot in slots if role not in slot.values]
        in_step = len(columns) == len(free) and not any(_number(table, column) for column in columns)
        for column in columns:
            if slot := free[0] if in_step else _owner(table, column, free):
                free.remove(slot)
            else:
                title = re.sub(r"(?i)\s*\b(pfd(avg)?|rrf)\b\s*(of |for )?", " ", _title(table, column)).strip()
                slots.append(slot := Slot(None, title=title or f"Layer {len(slots) + 1}"))
            slot.values[role] = column
    slots.sort(key=lambda slot: slot.start)
    for column in sheet.columns["is IPL"]:
        if slot := _owner(table, column, slots):
            slot.marks.append(column)
    return slots


def modifier_slots(sheet: Sheet) -> list[Slot]:
    slots = {column: Slot(column) for column in sheet.columns["modifier name"]}
    for role in ("enabling condition", "conditional modifier"):
        for column in sheet.columns[role]:
            slot = slots.setdefault(column - 1 if column - 1 in sheet.columns["modifier name"] else column, Slot(None))
            slot.values[role], slot.title = column, _title(sheet.table, column)
    return list(slots.values())


def _are_fractions(numbers: list[float]) -> bool:
    return bool(numbers) and 0 <= min(numbers) <= max(numbers) <= 1 and not all(n.is_integer() for n in numbers)


def _are_factors(numbers: list[float]) -> bool:
    return bool(numbers) and min(numbers) >= 1 and max(numbers) > 1 and all(math.log10(n).is_integer() for n in numbers)


def _inputs_left(table: Table, roles: Roles) -> list[int]:
    """The unexplained columns, without those that hold the worksheet's own results."""
    return [column for column in unexplained(table, roles) if not table.heading(column).has(_NO_LAYER)]


def evident_credits(table: Table, roles: Roles) -> Roles:
    """A column for each kind of layer, or a bare probability beside the name of a layer or a modifier."""
    found, has_credits = list(roles), not {"PFD", "RRF"}.isdisjoint(roles)
    for column in _inputs_left(table, roles):
        heading, before = table.heading(column), roles[column - 1] if column else ""
        if not _are_fractions(numbers_of(table, column)):
            continue
        is_bare = set(heading.words) <= {"probability", "p", "value", "factor"}
        if is_bare and before == "modifier name":
            found[column] = "conditional modifier"
        elif not has_credits and ((is_bare and before == "layer") or ("layer" not in roles and heading.has(_KINDS))):
            found[column] = "PFD"
    for column in _parts_of_a_product(table, roles):
        found[column] = ""
    return tuple(found)


def _parts_of_a_product(table: Table, roles: Roles) -> list[int]:
    """The modifiers that a last, plain column of modifiers multiplies. Reading both would count each twice."""
    columns = [column for column, role in enumerate(roles) if role == "conditional modifier"]
    if len(columns) < 3 or _title(table, columns[-1]) or _number(table, columns[-1]):
        return []
    rows = ([number_in(row[column]) or 1 for column in columns] for row in table.rows)
    return columns[:-1] if all(math.isclose(math.prod(parts), whole) for *parts, whole in rows) else []


def lopa_questions(table: Table, roles: Roles) -> Iterator[Question]:
    yield from unread_units(table, roles, "frequency unit")
    spare = _inputs_left(table, roles)
    for column in spare:
        if set(sampled(table, column)) == {"1"} and "PFD" in roles and table.heading(column).has(_KINDS):
            # A kind of layer that no cause has.
            continue
        if _holds_verdicts(table, column):
            denies = any(_NO_CREDIT.search(cell.lower()) for cell in sampled(table, column))
            if not {"layer", "PFD"}.isdisjoint(roles):
                yield Question(column, "is IPL", "it could say which layers earn credit", denies)
        elif holds_numbers(table, column):
            yield from _about_numbers(table, roles, column, spare)
        else:
            yield from _about_text(table, roles, column)
    for column, role in enumerate(roles):
        if role not in ("PFD", "RRF") or not sampled(table, column):
            continue
        if column - 1 in spare and _could_name_layers(table, column - 1) and roles.count("layer") < roles.count(role):
            is_evident = not _title(table, column) or bool(_number(table, column))
            yield Question(column - 1, "layer", "it seems to name protection layers", is_evident)
        is_surplus = "layer" in roles and roles[: column + 1].count(role) > roles.count("layer")
        if is_surplus and not _number(table, column):
            yield Question(column, role, f"it could be a further layer, or a second {role} of the same", matters=True)
        is_bare = role == "RRF" and "PFD" not in roles and not _title(table, column) and not _number(table, column)
        if is_bare and ("layer" not in roles or roles[column - 1] == "tolerable"):
            yield Question(column, "RRF", "it could be a layer's risk reduction, or the one needed", matters=True)
    yield from unread_standing(table, roles)


def _about_numbers(table: Table, roles: Roles, column: int, spare: list[int]) -> Iterator[Question]:
    heading, numbers = table.heading(column), numbers_of(table, column)
    sounds_like_layer = heading.has(f"{_LAYER_NAMES} {_KINDS} layer")
    lacks_credits = {"PFD", "RRF"}.isdisjoint(roles)
    follows_layer = column > 0 and roles[column - 1] == "layer" and {"PFD", "RRF"}.isdisjoint(roles[column:][:2])
    if heading.has("cost loss severity rank category class"):
        return
    if _are_fractions(numbers) and max(numbers) <= 1e-3 and "tolerable" not in roles and not follows_layer:
        yield Question(column, "tolerable", "its numbers could be the tolerable frequency", matters=True)
    elif _are_fractions(numbers):
        has_names = column - 1 in spare and _could_name_layers(table, column - 1) and max(numbers) <= 0.5
        could_be_result = heading.has("frequency likelihood risk") or table.heading(column).unit.startswith(
            ("per", "/")
        )
        is_new_layer = has_names and not could_be_result and (lacks_credits or roles[column - 2] != "layer")
        if is_new_layer:
            yield Question(column - 1, "layer", "it seems to name protection layers", matters=True)
        matters = is_new_layer or follows_layer or (not could_be_result and (sounds_like_layer or lacks_credits))
        if may_be_chances_of_success(table, column):
            yield Question(column, "", "its numbers could be a modifier, or the chance that a layer works", matters)
        else:
            yield Question(column, "PFD", "its numbers could be a layer's PFD, or a modifier", matters)
    elif _are_factors(numbers):
        yield Question(
            column, "RRF", "its numbers could be a layer's risk reduction", sounds_like_layer or follows_layer
        )
    else:
        yield Question(column, "", "its numbers could change the result", lacks_credits and follows_layer)


def _about_text(table: Table, roles: Roles, column: int) -> Iterator[Question]:
    words = " ".join(sampled(table, column)).lower()
    if re.search(r"\b(bypassed|out of service|not installed|disabled)", words) or _NO_CREDIT.search(words):
        yield Question(column, "", "it seems to say that a layer earns no credit")
    elif re.search(r"\b(pfd|rrf)\b|(?<![\w.])0[.,]0*1\b", words):
        yield Question(column, "layer", "it seems to give protection layers with their numbers")
    elif (
        "layer" in roles and len(set(words.split())) <= 3 < len(words.split()) and not table.heading(column).has(_SORTS)
    ):
        yield Question(column, "", "its few repeated words could say which layers earn credit")
    elif "scenario" not in roles:
        yield Question(column, "scenario", "it could tell one scenario from another")


def _could_name_layers(table: Table, column: int) -> bool:
    return holds_text(table, column) and not table.heading(column).has(_SORTS)

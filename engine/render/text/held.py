"""Whatever a field of a study holds, in its users' words and units."""

from typing import Any

from ...formats.numbers import format_number, format_quantity
from ...sheets.changes import change_words, subject_title
from ...study.alternatives import Override, Part, Renewal
from ...study.bow_ties import Barrier, BowTie, Branch, Category, Chance, Consequence, EndEvent
from ...study.fault_trees import GATE_TITLES, Forced, Gate
from ...study.parameters import Parameter
from ...study.records import Element, Record, marked_fields, plain
from ...study.review import Comment, RecordedDecision
from ...study.schema import Study
from .decisions import stated

_FIELD_WORDS = {
    "one_with": "same barrier as",
    "unrelated": "does not rely on",
    "equipment": "relies on",
    "is_failure": "is its failure",
    "unconfirmed": "still to be confirmed",
    "low": "low end",
    "high": "high end",
    "economics": "costs",
    "mission_time": "operating period",
    "number_style": "decimal mark",
    "years": "period",
    "k": "inputs needed",
    "kind": "type",
    "is_baseline": "stands for doing nothing",
    "is_condition": "is a condition",
    "must_act": "doing nothing is ruled out",
    "either_or": "excludes others marked",
    "swaps": "replaces",
    "renewals": "replacements",
    "start": "paths",
    "ends": "end events",
    "categories": "kinds of consequence",
    "valuations": "money values",
    "overrides": "changes",
    "forced": "taken as certain",
    "parameters": "inputs",
    "matrix": "risk matrix",
    "hazop_rows": "HAZOP rows",
    "hazop_nodes": "HAZOP nodes",
    "value": "",
    "care": "",
    "law": "",
}
_IN_YEARS = ("years", "starts_after", "replaced_at_age", "replaced_after", "installed_after")
_UNITS = dict.fromkeys(_IN_YEARS, "years") | {"mission_time": "hours"}
_UNSAID = ("id", "name", "unconfirmed", "for_decisions", "drawn_for", "measure_prefix", "matches", "fingerprint")


def field_words(owner: Record, field: str) -> str:
    """Name a field as the forms do. The name is empty where the owner's own says it all."""
    mark = marked_fields(type(owner)).get(field)
    return mark.label if mark else list_words(field)


def list_words(field: str) -> str:
    """Name a field as a whole. For a list that is a plural, where its label names one member."""
    return _FIELD_WORDS.get(field, field.replace("_", " "))


def held_words(study: Study, owner: Record, field: str, held: Any, model: Record | None = None) -> str:
    """Say what the owner's field holds, or one member of it. `model` is the element that the owner is part of."""
    mark = marked_fields(type(owner)).get(field)
    match held:
        case None | "" | ():
            return "none"
        case bool():
            return "yes" if held else "no"
        case float() | int():
            return _number_words(study, study.unit_of(mark) if mark else _UNITS.get(field, ""), field, held)
        case tuple():
            return "; ".join(held_words(study, owner, field, member, model) for member in held)
        case Record():
            return record_words(study, held, model)
        case _ if mark:
            return _referred_words(study, mark.space, held)
        case _ if field == "one_with":
            # The word itself only links them, and was made from an id.
            others = (holder.title for holder in study.twins.get(held, {}).values() if holder is not owner)
            return "; ".join(dict.fromkeys(others)) or "nothing else"
    return GATE_TITLES[held] if isinstance(owner, Gate) and field == "kind" else str(held)


def _number_words(study: Study, unit: str, field: str, value: float) -> str:
    if field == "discount_rate":
        return f"{format_number(100 * value, 6)} %"
    return format_quantity(value, study.economics.currency if field == "budget" else unit, 6)


def _referred_words(study: Study, space: str, target: str) -> str:
    if space == "measure":
        model_id, key = study.index.measures[target]
        model = study.index.elements["model", model_id]
        return f"{model.title}, {_part_title(model, key)}" if key else model.title
    element = study.index.elements[space, target]
    return f"{stated(element)} ({element.title})" if isinstance(element, Parameter) else element.title


def _part_title(model: Record | None, part_id: str) -> str:
    parts: list[Category | EndEvent] = [*model.categories, *model.ends] if isinstance(model, BowTie) else []
    return next((part.title for part in parts if part.id == part_id), part_id.replace("_", " "))


def estimate_words(study: Study, parameter: Parameter) -> str:
    """Give a number with its range, and all else that says how it is drawn or computed."""
    others = ("distribution", "fuzzy", "evidence", "formula", "measure")
    said = (held_words(study, parameter, field, held) for field in others if (held := getattr(parameter, field)))
    return "; ".join((stated(parameter.changed(unit=study.unit_for(parameter))), *said))


def record_words(study: Study, record: Record, model: Record | None = None) -> str:
    """Say all that a record holds, except its own name."""
    match record:
        case Parameter():
            return "; ".join((estimate_words(study, record), *_listed(study, record, ("source", "notes"), model)))
        case Comment():
            return f'"{record.text}"' + (f" ({record.author})" if record.author else "")
        case RecordedDecision():
            return f"{record.choice}. Reasons: {record.reasons}"
        case Override() if record.value is not None:
            return estimate_words(study, record.applied_to(study.parameter(record.parameter)))
        case Override() | Forced() | Renewal():
            return change_words(study, record)
        case Part():
            return f"{record.action} {subject_title(study, record)}"
        case Branch() if isinstance(model, BowTie):
            return _paths_words(study, model, record)
        case Chance():
            return _chance_words(study, record)
        case Consequence():
            amount = stated(study.parameter(record.amount)) if record.amount else "no value"
            return f"{_part_title(model, record.category)}: {amount}"
    fields = sorted((field for field in plain(record) if field not in _UNSAID), key=_turn)
    if hasattr(record, "name") and not hasattr(record, "id"):
        fields.insert(0, "name")
    if isinstance(record, Element):
        fields = [field for field in fields if field != "kind" or isinstance(record, Gate)]
    elif getattr(record, "kind", None) in fields:
        # A law such as "rate" has a field of the same name, which says it already.
        fields.remove("kind")
    return ", ".join(_listed(study, record, fields, record if isinstance(record, Element) else model))


def _turn(field: str) -> int:
    """What kind of thing it is comes first, and its notes last."""
    return {"kind": -1, "notes": 1}.get(field, 0)


def _listed(study: Study, record: Record, fields: tuple[str, ...] | list[str], model: Record | None) -> list[str]:
    said = []
    for field in fields:
        held = getattr(record, field)
        if held is None or held == "":
            continue
        members = held if isinstance(held, tuple) else (held,)
        words = "; ".join(_member_words(study, record, field, member, model) for member in members)
        label = "" if field in ("kind", "name", "action", "status", "chance") else field_words(record, field)
        said.append(f"{label}: {words}" if label else words.replace("_", " ") if field == "kind" else words)
    return said


def _member_words(study: Study, owner: Record, field: str, member: Any, model: Record | None) -> str:
    if isinstance(member, Barrier | Category | EndEvent):
        return member.title
    if isinstance(member, Override | Forced | Renewal):
        return f"{subject_title(study, member)} {record_words(study, member)}"
    mark = marked_fields(type(owner)).get(field)
    if mark and mark.space == "parameter" and isinstance(member, str) and not mark.vital:
        return stated(study.parameter(member))
    return held_words(study, owner, field, member, model)


def _chance_words(study: Study, chance: Chance) -> str:
    said = [stated(study.parameter(chance.share))] if chance.share else []
    if chance.node:
        said.append(f'{"unless" if chance.negated else "if"} "{study.node(chance.node).title}"')
    return ", ".join(said) or {"rest": "otherwise", "always": "always"}.get(chance.kind, "no chance yet")


def _paths_words(study: Study, model: BowTie, branch: Branch) -> str:
    """Spell out an event tree: "Trip (holds: Safe stop; fails: Spill)"."""
    own_chance = f"[{record_words(study, branch.chance)}] " if branch.chance else ""
    if branch.barrier is None:
        return own_chance + (_part_title(model, branch.end) if branch.end else "no end yet")
    barrier = model.barrier(branch.barrier)
    after = (f"{barrier.outcomes[one.outcome].name}: {_paths_words(study, model, one)}" for one in branch.branches)
    return f"{own_chance}{barrier.title} ({'; '.join(after)})"

"""The kinds of table that can be imported."""

import re
from collections import defaultdict
from pathlib import PurePath

from ...study import equipment_edits, lopa_edits
from ...study.edits import add_member, fresh_id, ids_in, named, put, with_numbers
from ...study.equipment import Component, EquipmentLosses
from ...study.errors import BowknotError
from ...study.hazop import Action, HazopNode, HazopRow
from ...study.lopa import Cause, Scenario
from ...study.lopa_edits import same_words
from ...study.opinions import Evidence, Masses
from ...study.parameters import Parameter
from ...study.records import marked_fields
from ...study.schema import Study
from ..cells import items, parsed
from .base import Sheet, TableKind
from .trees import TREES

_MASSES = ("failure", "success", "ignorance")
_WIDE_MASS = re.compile(r"(.+?)[\s_]+(failure|success|ignorance)", re.IGNORECASE)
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


def _title(sheet: Sheet) -> str:
    return PurePath(sheet.table.place.partition(', sheet "')[0]).stem


def _parameter(study: Study, words: str) -> Parameter | None:
    """By its id, or else by its name."""
    if isinstance(found := study.index.elements.get(("parameter", words)), Parameter):
        return found
    alike = [p for p in study.parameters if same_words(p.title, words) or same_words(p.id, words)]
    if len(alike) > 1:
        raise BowknotError("", f'several inputs are named "{words}"', f"Use the id, such as {alike[0].id}.")
    return alike[0] if alike else None


def _parameters(study: Study, sheet: Sheet) -> Study:
    """Blank cells leave an existing input's fields as they are."""
    changed, added, kept = [], [], []
    for row in sheet.rows:
        texts = {field: sheet.text(row, field) or None for field in ("unit", "source", "name")}
        with sheet.checking(row):
            words = sheet.required(row, "input")
            if (parameter := _parameter(study, words)) is None:
                parameter = Parameter(id=words)
                added.append(words)
            elif texts["unit"] and parameter.unit and not same_words(texts["unit"], parameter.unit):
                raise sheet.refusal(
                    row, "unit", f'"{words}" is in "{parameter.unit}" in the study', "Convert the row to that."
                )
            if parameter.key in sheet.origins:
                raise sheet.refusal(row, "input", f'"{words}" is given twice', "Keep one row.")
            sheet.origins[parameter.key] = row
            unit = parameter.unit or texts["unit"] or sheet.unit("value").replace("%", "")
            fields = {field: sheet.number(row, field, unit) for field in ("value", "low", "high")}
            texts["unit"] = unit
            if parameter.distribution or parameter.fuzzy or parameter.evidence:
                kept.append(parameter.title)
            changed.append(parameter.changed(**{f: v for f, v in (fields | texts).items() if v is not None}))
    if kept:
        sheet.notes.append(
            f"Check these under Uncertainty, as they keep their distribution or opinions: {', '.join(kept[:10])}."
        )
    if added:
        sheet.notes.append(
            f"New inputs, which no model uses yet: {', '.join(added[:10])}{' and more' * (len(added) > 10)}."
        )
    return put(study, *changed)


def _components(study: Study, sheet: Sheet) -> Study:
    systems: dict[str, str] = {}
    for row in sheet.rows:
        numbers = {f: sheet.number(row, f, study.unit_of(marked_fields(Component)[f])) for f in _COMPONENT_NUMBERS}
        with sheet.checking(row):
            if (system := sheet.inherited(row, "system") or _title(sheet)) not in systems:
                study = equipment_edits.add_equipment(study, system)
                systems[system] = study.models[-1].id
            component = named(study, Component, sheet.required(row, "component"))
            study = add_member(study, study.find(EquipmentLosses, systems[system]), "components", component, **numbers)
    return study


def _hazop(study: Study, sheet: Sheet) -> Study:
    """Columns that have no field go into each row's notes."""
    nodes, rows = {node.title: node for node in study.hazop_nodes}, []
    node_ids, row_ids = ids_in(study, "hazop_node"), ids_in(study, "hazop_row")
    for row in sheet.rows:
        with sheet.checking(row):
            if (section := sheet.inherited(row, "node") or _title(sheet)) not in nodes:
                nodes[section] = HazopNode(
                    id=fresh_id(section, node_ids), name=section, intent=sheet.text(row, "design intent")
                )
                node_ids.add(nodes[section].id)
            if (intent := sheet.text(row, "design intent")) not in nodes[section].intent:
                nodes[section] = nodes[section].changed(intent=f"{nodes[section].intent}\n{intent}".strip())
            deviation = sheet.inherited(row, "deviation") or "Deviation"
            status = parsed(Action, "status", sheet.text(row, "status") or "open")
            actions = [
                Action(action=words, owner=sheet.text(row, "owner"), status=status)
                for words in items(sheet.text(row, "actions"))
            ]
            notes = [f"{sheet.table.columns[n]}: {cell}" for n in sheet.spare if (cell := sheet.table.rows[row][n])]
            notes += [
                f"{field}: {text}" for field in ("owner", "status") if not actions and (text := sheet.text(row, field))
            ]
            texts = {
                f.replace(" ", "_"): sheet.text(row, f)
                for f in ("guide word", "parameter", "consequence", "frequency", "severity")
            }
            lists = {field: items(sheet.text(row, field)) for field in ("causes", "safeguards")}
            about = {
                "id": fresh_id(deviation, row_ids),
                "name": deviation,
                "node": nodes[section].id,
                "notes": "\n".join(notes),
            }
            rows.append(HazopRow.made({**about, **texts, **lists, "actions": actions}))
            row_ids.add(rows[-1].id)
    if sheet.spare:
        sheet.notes.append(f"Kept in each row's notes: {', '.join(sheet.table.columns[n] for n in sheet.spare)}.")
        sheet.spare = []
    return put(study, *nodes.values(), *rows)


def _lopa(study: Study, sheet: Sheet) -> Study:
    """A row for each layer of each cause."""
    scenarios: dict[str, str] = {}
    causes: dict[tuple[str, str], str] = {}
    stated: dict[tuple[str, ...], float] = {}

    def first_time(row: int, field: str, *owner: str) -> float | None:
        """A number that several rows repeat must be the same in each."""
        value = sheet.number(row, field, "per year" if field in ("frequency", "tolerable") else "")
        known = (field, *owner) in stated
        if value is not None and stated.setdefault((field, *owner), value) != value:
            raise sheet.refusal(
                row, field, f"an earlier row gives {stated[field, *owner]:g} for it", "Make them agree."
            )
        return None if known else value

    for row in sheet.rows:
        with sheet.checking(row):
            name, cause = (sheet.inherited(row, field) or sheet.required(row, field) for field in ("scenario", "cause"))
            if name not in scenarios:
                study = lopa_edits.add_scenario(study, name)
                scenarios[name] = study.models[-1].id
            if (name, cause) not in causes:
                study = lopa_edits.add_cause(study, study.find(Scenario, scenarios[name]), cause)
                causes[name, cause] = study.causes[-1].id
            scenario, own = scenarios[name], causes[name, cause]
            if (value := first_time(row, "tolerable", name)) is not None:
                study = with_numbers(study, study.find(Scenario, scenario), {"tolerable": value})
            if (value := first_time(row, "frequency", name, cause)) is not None:
                study = with_numbers(study, study.find(Cause, own), {"frequency": value})
            for field in ("enabling condition", "conditional modifier"):
                if (value := first_time(row, field, name, cause)) is not None:
                    study = lopa_edits.add_modifier(
                        study, study.find(Cause, own), f"{field.capitalize()}: {cause}", value
                    )
            if sheet.text(row, "layer") or sheet.text(row, "PFD"):
                layer, has_pfd = sheet.required(row, "layer"), bool(sheet.text(row, "PFD"))
                if any(same_words(one.title, layer) and bool(one.pfd) != has_pfd for one in study.layers):
                    cause = f'"{layer}" has a PFD in one place and none in another, but one name is one layer'
                    raise sheet.refusal(row, "PFD", cause, "Give its PFD in each row, or name the two differently.")
                study = lopa_edits.add_layer(study, (own,), layer, sheet.number(row, "PFD"))
    return study


def _masses(study: Study, sheet: Sheet) -> Study:
    """A row for each expert of each event, or one for each event with columns such as "expert1_failure"."""
    wide: dict[str, dict[str, int]] = defaultdict(dict)
    for column in list(sheet.spare):
        if match := _WIDE_MASS.fullmatch(sheet.table.columns[column]):
            wide[match[1]][match[2].lower()] = column
            sheet.spare.remove(column)
    experts: dict[str, list[Masses]] = defaultdict(list)
    for row in sheet.rows:
        with sheet.checking(row):
            words = sheet.inherited(row, "event") or sheet.required(row, "event")
            if (parameter := _parameter(study, words)) is None:
                raise sheet.refusal(row, "event", f'the study has no input "{words}"', "Use an event's name or id.")
            trust = {"trust": sheet.number(row, "trust")}
            given = {
                name: {m: sheet.table.number(row, n) for m, n in own.items()} | trust for name, own in wide.items()
            }
            given = given or {
                sheet.text(row, "expert"): {field: sheet.number(row, field) for field in (*_MASSES, "trust")}
            }
            for expert, masses in given.items():
                experts[parameter.id].append(
                    Masses.made({"expert": expert} | {f: v for f, v in masses.items() if v is not None})
                )
            sheet.origins[parameter.key] = row
    if replaced := [p.title for p in map(study.parameter, experts) if p.evidence]:
        sheet.notes.append(f"This replaces the evidence that {len(replaced)} inputs had, such as {replaced[0]}.")
    return put(
        study, *(study.parameter(name).changed(evidence=Evidence(experts=tuple(own))) for name, own in experts.items())
    )


KINDS = {
    "trees": TREES,
    "hazop": TableKind(
        "HAZOP worksheet",
        {
            "deviation": (),
            "causes": ("cause",),
            "consequence": ("consequences",),
            "safeguards": ("existing safeguards", "safeguard", "existing protection"),
            "actions": ("action", "recommendations", "recommendation", "suggested safeguards"),
            "node": ("section",),
            "design intent": ("intent",),
            "guide word": (),
            "parameter": (),
            "frequency": ("F", "likelihood", "L"),
            "severity": ("S",),
            "owner": ("responsible",),
            "status": (),
        },
        ("deviation", "causes"),
        _hazop,
    ),
    "lopa": TableKind(
        "LOPA scenarios",
        {
            "scenario": ("consequence",),
            "cause": ("initiating event",),
            "frequency": ("initiating frequency",),
            "tolerable": ("tolerable frequency", "target"),
            "layer": ("IPL", "protection layer", "safeguard"),
            "PFD": (),
            "enabling condition": (),
            "conditional modifier": ("modifier",),
        },
        ("scenario", "cause", "frequency"),
        _lopa,
    ),
    "components": TableKind(
        "Components",
        {"component": ("name", "failure mode"), **_COMPONENT_NUMBERS, "system": ()},
        ("component", "cost"),
        _components,
    ),
    "parameters": TableKind(
        "Inputs",
        {
            "input": ("id", "parameter", "event", "name"),
            "value": ("best", "best estimate", "probability"),
            "low": ("min",),
            "high": ("max",),
            "unit": (),
            "source": (),
            "name": ("label",),
        },
        ("input", "value"),
        _parameters,
    ),
    "masses": TableKind(
        "Experts' masses",
        {
            "event": ("id", "input", "name"),
            "expert": (),
            "failure": (),
            "success": (),
            "ignorance": ("don't know", "unknown"),
            "trust": (),
        },
        ("event",),
        _masses,
    ),
}

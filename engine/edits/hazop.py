"""Filling in a HAZOP worksheet, and turning its rows into models."""

from ..study.bow_ties import BowTie, Branch, EndEvent
from ..study.criteria import RiskMatrix
from ..study.equipped import SAME_BARRIER
from ..study.fault_trees import Event, Gate
from ..study.grids import renames
from ..study.hazop import HazopNode, HazopRow
from ..study.holders import Address, Holder, replacing_holders
from ..study.lopa import Cause, Layer, Scenario
from ..study.records import Element
from ..study.schema import Study
from ..suggest.words import same_words
from . import bow_ties as bow_tie_edits
from . import lopa as lopa_edits
from .elements import put
from .lines import HELD, add_threat, new_threat


def with_matrix(study: Study, matrix: RiskMatrix) -> Study:
    """Rows keep their ranking when a class is renamed."""
    old = study.matrix or matrix
    frequencies, severities = (
        renames([band.name for band in getattr(old, axis)], [band.name for band in getattr(matrix, axis)])
        for axis in ("frequencies", "severities")
    )
    rows = (
        row.changed(
            frequency=frequencies.get(row.frequency, row.frequency), severity=severities.get(row.severity, row.severity)
        )
        for row in study.hazop_rows
    )
    return study.changed(matrix=matrix, hazop_rows=tuple(rows))


def _needs_causes(row: HazopRow) -> None:
    if not row.causes:
        raise row.error("it has no causes to carry over", "List at least one.")


def to_scenario(study: Study, row: HazopRow, scenario_id: str | None = None) -> Study:
    """Carry the row's causes and safeguards into its scenario, another one, or a new one. What is there stays."""
    _needs_causes(row)
    if not (scenario_id := scenario_id or row.scenario):
        study = lopa_edits.add_scenario(study, row.consequence or row.title)
        scenario_id = study.models[-1].id
    own = []
    for words in row.causes:
        scenario = study.find(Scenario, scenario_id)
        cause = next((one for one in study.each(Cause, scenario.causes) if same_words(one.title, words)), None)
        if cause is None:
            study = lopa_edits.add_cause(study, scenario, words)
        own.append((cause or study.causes[-1]).id)
    for words in row.safeguards:
        study = lopa_edits.add_layer(study, tuple(dict.fromkeys(own)), words)
    return share_numbers(put(study, row := row.changed(scenario=scenario_id)), row)


def to_bow_tie(study: Study, row: HazopRow) -> Study:
    """The deviation is the top event, and any safeguard that holds ends the path. What is there already stays."""
    _needs_causes(row)
    if not row.bow_tie:
        study = bow_tie_edits.add_bow_tie(study, row.title, with_causes=True)
        model = study.models_of(BowTie)[-1]
        harm = model.ends[0].changed(name=row.consequence or "Not stopped")
        hazard = study.find(HazopNode, row.node).title if row.node else ""
        study = put(study, model.changed(ends=(harm,), hazard=hazard), row := row.changed(bow_tie=model.id))
    for words in not_carried_over(study, row, "bow_tie"):
        model = study.find(BowTie, row.bow_tie)
        if words in row.causes:
            event, parameter = new_threat(study, model, words)
            study = add_threat(study, model, event, event, parameter)
        else:
            study = _with_safeguard(study, model, words)
    return share_numbers(study, row)


def _own_causes(study: Study, row: HazopRow) -> list[Cause]:
    scenario = study.index.elements.get(("model", row.scenario or ""))
    causes = study.each(Cause, scenario.causes) if isinstance(scenario, Scenario) else []
    return [cause for cause in causes if any(same_words(cause.title, words) for words in row.causes)]


def _layers(study: Study, causes: list[Cause]) -> list[Layer]:
    return study.each(Layer, dict.fromkeys(layer for cause in causes for layer in cause.layers))


def share_numbers(study: Study, row: HazopRow) -> Study:
    """Where only one of the row's scenario and bow-tie has a cause's or a safeguard's number, both come to use it."""
    causes, changed = _own_causes(study, row), list[Element]()
    parts = study.index.below([("model", row.bow_tie)]) if row.bow_tie else []
    events = [part for key in parts if isinstance(part := study.index.elements[key], Event)]

    def known(parameter: str | None) -> bool:
        return parameter is not None and (
            study.parameter(parameter).value is not None or study.parameter(parameter).derived
        )

    # With enabling conditions, a cause's frequency counts its opportunities and not its occurrences.
    pairs: list[tuple[Element, str, str, str]] = [
        (c, "frequency", c.title, "frequency") for c in causes if not c.conditions
    ]
    pairs += [(layer, "pfd", f"{layer.title} fails", "probability") for layer in _layers(study, causes)]
    for part, field, name, law in pairs:
        for event in (one for one in events if same_words(one.title, name) and one.law.kind == law):
            ours, theirs = getattr(part, field), getattr(event.law, law)
            if known(ours) and not known(theirs):
                changed.append(event.changed(law=event.law.changed(**{law: ours})))
            elif known(theirs) and not known(ours):
                changed.append(part.changed(**{field: theirs}))
    return _as_one_barrier(put(study, *changed) if changed else study, row)


def _as_one_barrier(study: Study, row: HazopRow) -> Study:
    """A row's safeguard is one barrier in its scenario and its bow-tie, whatever other rows call theirs."""
    barriers = study.find(BowTie, row.bow_tie).barriers if row.bow_tie else ()
    changes: dict[Address, Holder] = {}
    for layer in _layers(study, _own_causes(study, row)):
        for barrier in (one for one in barriers if same_words(one.title, layer.title) and not one.one_with):
            word, address = layer.one_with or ":".join(layer.key), ("barrier", row.bow_tie or "", barrier.id)
            changes[address] = barrier.changed(one_with=word, unconfirmed=(*barrier.unconfirmed, SAME_BARRIER))
            changes[layer.key] = layer.changed(one_with=word)
    return study.changed(**replacing_holders(study, changes)) if changes else study


def unlisted_layers(study: Study, row: HazopRow) -> list[str]:
    """Layers that count against the row's causes, though the row does not list them."""
    counted = (layer.title for layer in _layers(study, _own_causes(study, row)) if layer.pfd and layer.credited)
    return [title for title in counted if not any(same_words(title, words) for words in row.safeguards)]


def _with_safeguard(study: Study, model: BowTie, name: str) -> Study:
    """Asked only on the last path, where nothing has held so far."""
    last = list(model.steps())[-1]
    barrier, event, parameter = bow_tie_edits.new_barrier(study, model, name)
    stopped = next((end for end in model.ends if end.id == "stopped"), EndEvent(id="stopped", name=HELD))
    model = model.changed(barriers=(*model.barriers, barrier), ends=tuple(dict.fromkeys((*model.ends, stopped))))
    fork = Branch(end=stopped.id), Branch(outcome=1, end=last.branch.end)
    model = bow_tie_edits.with_branch(model, last.path, end=None, barrier=barrier.id, branches=fork)
    return bow_tie_edits.store(study, model, event, parameter)


def not_carried_over(study: Study, row: HazopRow, link: str) -> list[str]:
    """The row's causes and safeguards that its linked "scenario" or "bow_tie" has nothing named for."""
    if not (model_id := getattr(row, link)):
        return []
    model = study.index.elements["model", model_id]
    parts = [study.index.elements[key] for key in study.index.below([model.key])]
    titles = [part.title for part in parts if isinstance(part, Cause | Layer | Event | Gate)]
    titles += [barrier.title for part in parts if isinstance(part, BowTie) for barrier in part.barriers]
    listed = dict.fromkeys((*row.causes, *row.safeguards))
    return [words for words in listed if not any(same_words(words, title) for title in titles)]

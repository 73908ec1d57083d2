"""Filling in a HAZOP worksheet, and turning its rows into models."""

from . import bow_tie_edits, lopa_edits
from .bow_ties import BowTie, Branch, EndEvent
from .criteria import RiskMatrix
from .edits import named, put
from .fault_trees import Event, Gate
from .grids import renames
from .hazop import DEVIATIONS, HazopNode, HazopRow
from .laws import Frequency
from .lopa import Cause, Layer, Scenario
from .lopa_edits import same_words
from .schema import Study
from .tree_edits import attach, new_event


def add_row(study: Study, node: HazopNode, parameter: str, guide_word: str) -> Study:
    deviation = DEVIATIONS.get(parameter, {}).get(guide_word) or f"{guide_word} {parameter.lower()}"
    return put(study, named(study, HazopRow, deviation, node=node.id, parameter=parameter, guide_word=guide_word))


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
    return put(study, row.changed(scenario=scenario_id))


def to_bow_tie(study: Study, row: HazopRow) -> Study:
    """The deviation is the top event, and any safeguard that holds ends the path. What is there already stays."""
    _needs_causes(row)
    if not row.bow_tie:
        study = bow_tie_edits.add_bow_tie(study, row.title, with_causes=True)
        model = study.models_of(BowTie)[-1]
        harm = model.ends[0].changed(name=row.consequence or "Not stopped")
        study = put(study, model.changed(ends=(harm,)), row := row.changed(bow_tie=model.id))
    for words in not_carried_over(study, row, "bow_tie"):
        model = study.find(BowTie, row.bow_tie)
        if words in row.causes:
            event, parameter = new_event(study, words, law=Frequency())
            study = attach(study, study.find(Gate, model.initiator), event.id, event, parameter)
        else:
            study = _with_safeguard(study, model, words)
    return study


def _with_safeguard(study: Study, model: BowTie, name: str) -> Study:
    """Asked only on the last path, where nothing has held so far."""
    last = list(model.steps())[-1]
    barrier, event, parameter = bow_tie_edits.new_barrier(study, model, name)
    stopped = next((end for end in model.ends if end.id == "stopped"), EndEvent(id="stopped", name="Stopped"))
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

"""Which events matter to a top event or an expected consequence."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ..logic import CutSets
from ..models.base import Measure
from ..models.compiled import CompiledStudy
from ..models.trees.variables import Variable
from ..study.errors import BowknotError
from ..study.laws import HOURS_PER_YEAR, Array
from .tree_view import TreeView

Flags = NDArray[np.bool_]
DEFINITIONS = {
    "birnbaum": ("Birnbaum", "The result if the event always occurs, minus the result if it never does."),
    "improvement_potential": ("Improvement potential", "How much the result falls if the event can never occur."),
    "criticality": ("Criticality", "The improvement potential as a share of the result."),
    "fussell_vesely": (
        "Fussell-Vesely",
        "The share of the result in which the event is part of a combination that causes it.",
    ),
    "raw": ("RAW", "Risk achievement worth: the factor by which the result rises if the event always occurs."),
    "rrw": ("RRW", "Risk reduction worth: the factor by which the result falls if the event can never occur."),
}
"""Each field of `EventImportance`: its name and meaning."""


@dataclass(frozen=True)
class EventImportance:
    """NaN stands for undefined. For a frequency, Birnbaum is per occurrence a year, and RAW is undefined."""

    id: str
    name: str
    birnbaum: float
    improvement_potential: float
    criticality: float
    fussell_vesely: float
    raw: float
    rrw: float


@dataclass(frozen=True)
class Importance:
    measure: Measure
    events: tuple[EventImportance, ...]
    """The largest improvement potential first."""
    warnings: tuple[str, ...]


def importance(compiled: CompiledStudy, measure_id: str) -> Importance:
    view = TreeView(compiled, measure_id)
    total = float(view.weights @ view.mean(view.model.measuring(view.solution)))
    absent, present, slope, improvement = view.mean_by_moment(partial(_conditionals, view))
    holding, warnings = _holding(view, present)
    with np.errstate(all="ignore"):
        columns = slope, improvement, improvement / total, holding / total, present / total, total / absent
    events = [
        EventImportance(variable.id, variable.name, *row)
        for variable, row in zip(view.tree.variables, np.transpose(columns).tolist(), strict=True)
    ]
    ranked = tuple(sorted(events, key=lambda event: -event.improvement_potential))
    return Importance(view.measure, ranked, (*view.warnings, *warnings))


def criticalities(compiled: CompiledStudy, measure_id: str) -> dict[Variable, float]:
    """Unlike `importance`, it needs no cut sets."""
    view = TreeView(compiled, measure_id)
    total = float(view.weights @ view.mean(view.model.measuring(view.solution)))
    improvements = view.mean_by_moment(partial(_conditionals, view))[3]
    return {one: float(gain / total) for one, gain in zip(view.tree.variables, improvements, strict=True) if total}


def _conditionals(view: TreeView, chances: Array, frequencies: Array) -> Array:
    """At one moment, for each event: the measure without it, with it, the slope, and the improvement potential."""
    if not view.model.by_frequency:
        found = view.solution.conditionals(chances, view.weights)
        return np.array([found.absent, found.present, found.slope, found.slope * chances])
    counted = np.isin(np.arange(len(chances)), view.tree.counted)
    method = _by_pairs if view.tree.lasting else _by_initiator
    absent, present, slope = method(view, chances, frequencies, counted)
    return np.array(
        [absent, np.where(counted, np.nan, present), slope, slope * np.where(counted, frequencies, chances)]
    )


def _by_pairs(view: TreeView, chances: Array, frequencies: Array, counted: Flags) -> tuple[Array, Array, Array]:
    """A frequency is linear in each event's probability or frequency, so two evaluations for each event are exact."""
    ends = np.empty((len(chances), 2))
    for position, variable in enumerate(view.tree.variables):
        paired_chances, paired_frequencies = chances[:, None].repeat(2, 1), frequencies[:, None].repeat(2, 1)
        paired_chances[position] = 0, 1
        if counted[position]:
            paired_frequencies[position] = 0, 1
            if variable.duration:
                paired_chances[position, 1] = view.values[variable.duration][0] / HOURS_PER_YEAR
            else:
                paired_chances[position, 1] = chances[position] / (frequencies[position] or 1)
        ends[position] = view.weights @ view.solution.rates(paired_chances, paired_frequencies)
    return ends[:, 0], ends[:, 1], ends[:, 1] - ends[:, 0]


def _by_initiator(view: TreeView, chances: Array, frequencies: Array, counted: Flags) -> tuple[Array, Array, Array]:
    """Instants never coincide, so a frequency is the sum of each one's own times the probability given that one."""
    absent, present, slope = np.zeros((3, len(chances)))
    for position in np.flatnonzero(counted):
        own = np.arange(len(chances)) == position
        found = view.solution.conditionals(np.where(own, 1, chances), view.weights)
        absent += frequencies[position] * np.where(counted, found.total * ~own, found.absent)
        present += frequencies[position] * found.present
        slope += np.where(counted, found.total * own, frequencies[position] * found.slope)
    return absent, present, slope


def _sums_holding(view: TreeView, family: CutSets) -> Array:
    return view.mean_by_moment(lambda chances, _: family.sums_holding(chances))


def _holding(view: TreeView, present: Array) -> tuple[Array, tuple[str, ...]]:
    """The Fussell-Vesely numerators, and a warning where they are not exact."""
    chances, lead = view.chances[:, 0], f'Fussell-Vesely for "{view.measure.name}"'
    withheld = np.full(len(chances), np.nan), (f"{lead} is not given: its cut sets are too many to unite exactly.",)
    try:
        families = view.families(quick=True)
    except BowknotError:
        return withheld
    holding, exact = np.zeros(len(chances)), True
    for position, family in families.items():
        if family.unions is not None:
            holding += view.weights[position] * view.mean(view.model.measuring(family.unions))
        elif view.model.by_frequency or (view.weights < 0).any():
            return withheld
        else:
            holding += view.weights[position] * _sums_holding(view, family)
            exact = False
    if exact:
        return holding, ()
    warning = f"{lead} is an upper bound: its cut sets are too many to unite exactly. Criticality is exact."
    with_event = chances * present
    if view.timeline.varies:
        with_event = view.mean_by_moment(lambda now, _: now * view.solution.conditionals(now, view.weights).present)
    return np.minimum(holding, with_event), (warning,)

"""The smallest combinations of events that bring a measure about."""

from dataclasses import dataclass
from functools import partial
from itertools import zip_longest

import numpy as np

from ..models.base import Measure
from ..models.compiled import CompiledStudy
from ..models.trees.bow_tie import CompiledBowTie
from ..study.laws import Array
from .tree_view import TreeView

_MOST_RANKED_EXACTLY = 2_000
_MOST_VALUES = 1 << 22


@dataclass(frozen=True)
class CutSet:
    events: tuple[str, ...]
    names: tuple[str, ...]
    value: float
    """In the measure's unit."""
    path: tuple[int, ...] = ()
    """In a bow-tie, the path that it takes."""


@dataclass(frozen=True)
class CutSetReport:
    measure: Measure
    count: int
    by_order: tuple[int, ...]
    top: tuple[CutSet, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def cut_sets(compiled: CompiledStudy, measure_id: str, wanted: int) -> CutSetReport:
    """The count of all minimal cut sets, and the `wanted` largest. A bow-tie's are found path by path."""
    view = TreeView(compiled, measure_id)
    bow_tie = view.model if isinstance(view.model, CompiledBowTie) else None
    variables = view.tree.variables
    ranking = np.where([bool(v.frequency) for v in variables], view.frequencies[:, 0], view.chances[:, 0])
    product_ranks = not bow_tie and not view.model.by_frequency and not view.timeline.varies
    found, notes, families = [], [], view.families()
    for position, family in families.items():
        listed = wanted if product_ranks else max(wanted, _MOST_RANKED_EXACTLY)
        sets = [members for members, _ in family.most_probable(ranking, listed)]
        if family.count > listed and not product_ranks:
            notes.append(f"The list is drawn from the {listed:,} cut sets with the largest product of event values.")
        values = (
            view.weights[position] * view.mean(partial(_values, view, sets, position if bow_tie else None))
            if sets
            else np.zeros(0)
        )
        for members, value in zip(sets, values.tolist(), strict=True):
            chosen = [variables[member] for member in members]
            found.append(
                CutSet(
                    events=tuple(variable.id for variable in chosen),
                    names=tuple(variable.name for variable in chosen),
                    value=value,
                    path=bow_tie.leaves[position - 1].path if bow_tie and position else (),
                )
            )
        if not family.coherent:
            notes.append(
                "These combinations (cut sets) list only what occurs. "
                "Their values allow for the barriers that must hold on the way."
                if bow_tie
                else "The tree has NOT or XOR gates. Cut sets list only the events that occur, so their values leave "
                "out the events that must not. The top event's value is exact."
            )
    return CutSetReport(
        view.measure,
        count=sum(family.count for family in families.values()),
        by_order=tuple(map(sum, zip_longest(*(family.by_order for family in families.values()), fillvalue=0))),
        top=tuple(sorted(found, key=lambda cut: -abs(cut.value))[:wanted]),
        notes=tuple(dict.fromkeys(notes)),
        warnings=view.warnings,
    )


def _values(view: TreeView, sets: list[tuple[int, ...]], path: int | None, chances: Array, frequencies: Array) -> Array:
    """As [set, moment]. `path` is the root whose other conditions must hold as well."""
    found = np.array([_occurrence(view, list(members), chances, frequencies) for members in sets])
    if path is None:
        return found
    step = max(1, _MOST_VALUES // max(1, chances.size))
    for start in range(0, len(sets), step):
        some = sets[start : start + step]
        given = np.repeat(chances[:, None], len(some), axis=1)
        for column, members in enumerate(some):
            given[list(members), column] = 1
        columns = given.reshape(len(chances), len(some) * chances.shape[1])
        found[start : start + step] *= view.solution.probabilities(columns)[path].reshape(len(some), -1)
    return found


def _occurrence(view: TreeView, members: list[int], chances: Array, frequencies: Array) -> Array:
    """The probability that all members are in effect; or how often one of them completes the set."""
    if not view.model.by_frequency:
        return chances[members].prod(axis=0)
    ways = (frequencies[last] * chances[[other for other in members if other != last]].prod(axis=0) for last in members)
    return sum(ways, np.zeros(chances.shape[1]))

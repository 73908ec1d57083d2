"""The smallest combinations of events that bring a measure about."""

import math
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from ..models.base import Measure
from ..models.compiled import CompiledStudy
from ..models.trees.bow_tie import CompiledBowTie
from .tree_view import TreeView

_MOST_RANKED_EXACTLY = 2_000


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


def cut_sets(compiled: CompiledStudy, measure_id: str, wanted: int) -> CutSetReport:
    """The count of all minimal cut sets, and the `wanted` largest. A bow-tie's are found path by path."""
    view = TreeView(compiled, measure_id)
    bow_tie = view.model if isinstance(view.model, CompiledBowTie) else None
    variables = view.tree.variables
    ranking = np.where([bool(v.frequency) for v in variables], view.frequencies[:, 0], view.chances[:, 0])
    product_ranks = not bow_tie and not view.model.by_frequency
    found, notes, families = [], [], view.families()
    for position, family in families.items():
        listed = wanted if product_ranks else max(wanted, _MOST_RANKED_EXACTLY)
        sets = [members for members, _ in family.most_probable(ranking, listed)]
        if family.count > listed and not product_ranks:
            notes.append(f"The list is drawn from the {listed:,} cut sets with the largest product of event values.")
        weights = view.weights[position] * (_path_chances(view, position, sets) if bow_tie else np.ones(len(sets)))
        for members, weight in zip(sets, weights.tolist(), strict=True):
            chosen = [variables[member] for member in members]
            found.append(
                CutSet(
                    events=tuple(variable.id for variable in chosen),
                    names=tuple(variable.name for variable in chosen),
                    value=weight * _occurrence(view, members),
                    path=bow_tie.leaves[position - 1].path if bow_tie and position else (),
                )
            )
        if not family.coherent:
            notes.append(
                "Cut sets list only what occurs. Their values allow for the barriers that must hold on the way."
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
    )


def _occurrence(view: TreeView, members: tuple[int, ...]) -> float:
    """The probability that all members are in effect; or how often one of them completes the set."""
    chances = {member: float(view.chances[member, 0]) for member in members}
    if not view.model.by_frequency:
        return math.prod(chances.values())
    return sum(
        float(view.frequencies[last, 0]) * math.prod(chances[other] for other in members if other != last)
        for last in members
    )


def _path_chances(view: TreeView, position: int, sets: list[tuple[int, ...]]) -> np.ndarray:
    """The probability of the path, given each cut set."""
    given = view.chances.repeat(len(sets), 1)
    for column, members in enumerate(sets):
        given[list(members), column] = 1
    return view.solution.probabilities(given)[position]

"""Experts' evidence on events, carried through to a measure."""

from dataclasses import dataclass

import numpy as np

from ..digits import format_number
from ..edits.elements import named, put
from ..models.base import Measure
from ..models.compiled import CompiledStudy, MeasureFunction
from ..sampling.sampler import held_fixed
from ..study.fault_trees import FaultTree
from ..study.opinions import Belief, Rule
from ..study.parameters import Parameter
from ..study.schema import Study
from .ranges import INNER_BOUND, ranges

_HIGH_CONFLICT = 0.5


@dataclass(frozen=True)
class EvidenceResult:
    """Belief and plausibility are the measure's least and greatest value with each event between its own two."""

    measure: Measure
    result: Belief
    exact: bool
    events: tuple[tuple[Parameter, Belief], ...]
    warnings: tuple[str, ...]


def combine(function: MeasureFunction, rule: Rule) -> EvidenceResult:
    events, warnings = [], list(function.warnings)
    for parameter in function.parameters:
        if not (evidence := parameter.evidence):
            continue
        if (found := evidence.combined(rule)) is None:
            raise parameter.error(
                "its experts contradict each other totally, where Dempster's rule is undefined",
                "Use Yager's rule, or give an expert some \"don't know\" or less than full trust.",
            )
        if rule == "dempster" and found.conflict > _HIGH_CONFLICT:
            warnings.append(
                f"{parameter.place}: the conflict is {format_number(found.conflict, 2)}. "
                "Dempster's rule discards it, so the result "
                "looks surer than the experts are. Compare Yager's."
            )
        if found.plausibility * evidence.factor > 1:
            warnings.append(f"{parameter.place}: scaled by the alternative, its plausibility is cut off at 1.")
        low, high = (min(1, end * evidence.factor) for end in (found.belief, found.plausibility))
        events.append((parameter, Belief(low, high, found.conflict)))
    boxes = {p.id: (np.array([one.belief]), np.array([one.plausibility])) for p, one in events}
    span = ranges(function, boxes, 1)
    warnings += held_fixed([p for p in function.parameters if not p.evidence and (p.shape or p.fuzzy)], "no evidence")
    result = Belief(float(span.low[0]), float(span.high[0]))
    return EvidenceResult(
        function.measure, result, span.exact, tuple(events), (*warnings, *[INNER_BOUND] * (not span.exact))
    )


def with_stand_ins(study: Study, field: str) -> Study:
    """Give a value to parameters known only by their "evidence" or "fuzzy", for the analysis that varies them."""
    blank = [p for p in study.parameters if p.value is None and not p.derived and getattr(p, field)]
    values = [p.fuzzy.corners(study)[1] if p.fuzzy and field == "fuzzy" else 0.5 for p in blank]
    filled = (p.changed(value=v, low=None, high=None, distribution=None) for p, v in zip(blank, values, strict=True))
    return put(study, *filled) if blank else study


def gate_function(study: Study, node_id: str) -> MeasureFunction:
    """Any event or gate as a measure."""
    tree = named(study, FaultTree, study.node(node_id).title, top=node_id)
    return CompiledStudy(put(study, tree)).function(tree.id)

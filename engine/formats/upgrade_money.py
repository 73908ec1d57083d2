"""What keeps the totals of a study from before format 4. Each of these is a check where it matters."""

import math

from ..decisions.comparison import doing_nothing
from ..decisions.counting import Counting, stand_ins
from ..models.base import Measure
from ..models.compiled import CompiledStudy
from ..models.trees.meanings import meanings_in
from ..study.alternatives import Alternative
from ..study.bow_ties import BowTie
from ..study.fault_trees import FaultTree
from ..study.purchases import capital_and_replacements
from ..study.schema import Study


def with_money_as_it_was_read(study: Study) -> Study:
    economics = study.economics
    if study.components:
        economics = economics.changed(counts_wear=False)
    if economics.valuations:
        for part, whole in Counting(CompiledStudy(study), stand_ins(study)).overlaps():
            if _is_one_occurrence(study, part, whole):
                economics = economics.counting(part.id, whole.id)
    alternatives = tuple(_with_capital_as_extra(study, _with_blanks_as_zero(study, one)) for one in study.alternatives)
    if (economics, alternatives) == (study.economics, study.alternatives):
        return study
    return study.changed(economics=economics, alternatives=alternatives)


def _with_blanks_as_zero(study: Study, alternative: Alternative) -> Alternative:
    """A cost that a measure left blank took the place of doing nothing's all the same."""
    nothing = doing_nothing(study)
    if alternative.members or alternative.id == nothing.id:
        return alternative
    blank = (field for field in ("capital_cost", "running_cost") if getattr(alternative, field) is None)
    return alternative.changed(**{field: 0.0 for field in blank if getattr(nothing, field)})


def _with_capital_as_extra(study: Study, alternative: Alternative) -> Alternative:
    """It was always added to the replacements. Where it is just their price, that was the same money twice."""
    if not alternative.pays_for_replacements:
        return alternative
    amounts = capital_and_replacements(study, alternative)
    return alternative.changed(capital_is_extra=not (amounts and math.isclose(*amounts, rel_tol=0.01)))


def _is_one_occurrence(study: Study, part: Measure, whole: Measure) -> bool:
    """A result that fed another was left out. It stays so only where the two are views of the same event."""
    model, other = (study.index.elements["model", measure.model] for measure in (part, whole))
    if model is other or any((row.scenario, row.bow_tie) == (model.id, other.id) for row in study.hazop_rows):
        return True
    if not (isinstance(other, BowTie) and other.initiator):
        return False
    start = other.initiator
    while len(below := meanings_in(study).inputs(study.node(start))) == 1:
        if isinstance(model, FaultTree) and start == model.top:
            return True
        start = below[0]
    numbers = (study.parameter(name) for space, name in study.index.needs["node", start] if space == "parameter")
    return start == getattr(model, "top", None) or any(number.measure == part.id for number in numbers)

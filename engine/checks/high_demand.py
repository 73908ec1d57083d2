"""Is a trip or a tested barrier called on so often that its PFD is the wrong measure of it?"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping

from ..formats.numbers import format_number
from ..models.as_designed import best_value, node_chance
from ..models.cautions import is_tested
from ..models.compiled import CompiledStudy
from ..study.bow_ties import BowTie, Branch, EndEvent
from ..study.errors import BowknotError
from ..study.fault_trees import Event, Gate
from ..study.holders import Address, barrier_address
from ..study.laws import Frequency, Probability
from ..study.lines import is_condition, lines_of
from ..study.lopa import Cause, Layer, Modifier, Scenario
from ..study.records import Model
from ..study.register import Registered
from ..study.schema import Study
from ..suggest.roles import TRIP
from .doubt import Doubt

_MOST_DEMANDS_A_YEAR = 1.0
Watched = Mapping[Address, Registered]
Demand = tuple[Address, float]
"""A use of a barrier, and how often a year one cause calls on it."""


def doubts(study: Study) -> Iterator[Doubt]:
    dormant = [barrier for barrier in study.barriers if _fails_unseen(study, barrier)]
    watched = {use.address: barrier for barrier in dormant for use in barrier.uses}
    for model in {model.id: model for barrier in dormant for model in barrier.models}.values():
        totals: dict[Address, float] = defaultdict(float)
        for address, frequency in _demands(study, model, watched):
            totals[address] += 0 if math.isnan(frequency) else frequency
        for address, frequency in totals.items():
            if frequency > _MOST_DEMANDS_A_YEAR:
                yield Doubt(
                    "high demand",
                    f"{model.id}:{address[-1]}:{frequency:.1g}",
                    f'The causes of "{model.title}" come {format_number(frequency)} times a year. Is '
                    f'"{watched[address].title}" called on at most once a year, as its PFD assumes?',
                    "Yes, or the result may be too high",
                    "If not, enter its own dangerous failures as the cause, and claim no credit for it",
                    (model.key,),
                    None,
                )


def _fails_unseen(study: Study, barrier: Registered) -> bool:
    """Whether its PFD stands for failures that wait for a test: it is tested, or is named as a trip."""
    own = {(use.identity[0], use.identity[1]) for use in barrier.uses} | {("model", name) for name in barrier.sources}
    behind = study.index.below(key for key in own if key in study.index.elements)
    return bool(TRIP.search(barrier.title)) or any(is_tested(study.index.elements[key]) for key in behind)


def _demands(study: Study, model: Model, watched: Watched) -> Iterator[Demand]:
    if isinstance(model, Scenario):
        for cause in study.each(Cause, model.causes):
            for layer in study.each(Layer, cause.layers):
                if layer.credited and layer.pfd and layer.key in watched:
                    yield layer.key, _enabled_frequency(study, cause)
    elif isinstance(model, BowTie) and (model.basis == "year" or model.initiator in study.frequency_nodes):
        yield from _in_a_bow_tie(study, model, watched)


def _enabled_frequency(study: Study, cause: Cause) -> float:
    frequency = best_value(study, cause.frequency)
    for condition in study.each(Modifier, cause.conditions):
        frequency *= best_value(study, condition.probability)
    return frequency


def _in_a_bow_tie(study: Study, model: BowTie, watched: Watched) -> Iterator[Demand]:
    """A line's barriers are called on by its threat, and those after the top event by that."""
    for line in lines_of(study, model):
        if called := [node.key for node in line.barriers if node.key in watched]:
            enabled = math.prod(node_chance(study, node.id) for node in line.barriers if is_condition(node))
            frequency = enabled * _times_a_year(study, line.threat)
            yield from ((key, frequency) for key in called)
    addresses = (barrier_address(model, barrier) for barrier in model.barriers)
    if model.initiator and (later := [address for address in addresses if address in watched]):
        frequency = _times_a_year(study, study.node(model.initiator))
        yield from ((address, frequency) for address in later)


def _times_a_year(study: Study, node: Event | Gate) -> float:
    """How often it happens, when it is taken as a bow-tie's top event. NaN if that is not known yet."""
    if isinstance(node, Event) and isinstance(node.law, Frequency | Probability):
        return best_value(study, getattr(node.law, node.law.main_field))
    probe = BowTie(id=" the demand", initiator=node.id, start=Branch(end="end"), ends=(EndEvent(id="end"),))
    try:
        return CompiledStudy(study.changed(models=(*study.models, probe))).values(probe.id)[probe.id]
    except BowknotError:
        return math.nan

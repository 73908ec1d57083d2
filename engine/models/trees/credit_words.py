"""What to tell of a bow-tie's barriers that are not independent."""

from collections.abc import Iterator

from ...study.bow_ties import BowTie
from ...study.lines import barrier_title, lines_of
from ...study.lopa import Layer
from ...study.schema import Study
from ..concerns import Concern
from .mitigating import Mitigation
from .preventive import uncredited

_CURE = "If one failure is both, use the same event for the two."


def refused_credit(study: Study, model: BowTie, mitigation: Mitigation) -> Iterator[str]:
    for line in (line for line in lines_of(study, model) if line.gate and line.gate.is_line):
        for name, reason in uncredited(study, line).items():
            title = barrier_title(study.node(name))
            yield f'{model.place}: "{title}" earns no credit against "{line.threat.title}", as {reason}.'
    for path, dependences in mitigation.dependences.items():
        for dependence in (dependence for dependence in dependences if mitigation.is_enforced(path, dependence)):
            against = f' against "{dependence.cause.title}"' if dependence.cause else ""
            yield f'{model.place}: "{dependence.barrier.title}" earns no credit{against}, as {dependence.reason}.'


def doubtful_credit(study: Study, model: BowTie, mitigation: Mitigation) -> Iterator[Concern]:
    """Credit that is given all the same, because the logic has no plain way to refuse it."""
    for line in lines_of(study, model):
        if line.gate and not line.gate.is_line:
            for name, reason in uncredited(study, line).items():
                title, threat = barrier_title(study.node(name)), line.threat
                finding = f'{model.place}: "{title}" is taken as independent of "{threat.title}", though {reason}.'
                yield Concern("not a line", (line.gate.key, threat.key), finding, _CURE)
    for path, dependences in mitigation.dependences.items():
        for dependence in (dependence for dependence in dependences if not mitigation.is_enforced(path, dependence)):
            barrier, of = dependence.barrier, f' of "{dependence.cause.title}"' if dependence.cause else ""
            finding = f'{model.place}: "{barrier.title}" is taken as independent{of}, though {dependence.reason}.'
            yield Concern("taken as independent", (model.key,), finding, _CURE, part=barrier.id)
    for use in (use for barrier in study.barriers if study.twins for use in barrier.uses if use.model.id == model.id):
        twins = study.twins.get(use.holder.one_with, {}).values()
        if any(isinstance(twin, Layer) and not twin.credited for twin in twins):
            about = (model.key, ("node", use.identity[1])) if use.identity[0] == "node" else (model.key,)
            finding = f'{model.place}: "{use.title}" counts here, but its LOPA claims no credit for it.'
            if not any(forced.occurs and ("node", forced.node) == use.identity for forced in study.forced):
                yield Concern("uncredited in LOPA", about, finding, "Make the two agree.", part=use.holder.id)

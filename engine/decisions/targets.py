"""Whether a LOPA scenario meets its target, under each alternative and under uncertainty."""

from dataclasses import dataclass

from ..analysis.fuzzy import FuzzyResult, propagate
from ..analysis.monte_carlo import Plan, Simulation, simulate
from ..models.compiled import CompiledStudy
from ..models.lopa import meets_target
from ..study.alternatives import Alternative
from ..study.lopa import Scenario
from ..study.schema import Study
from .comparison import contenders


@dataclass(frozen=True)
class Prospect:
    alternative: Alternative
    frequency: float
    reduction: float
    run: Simulation
    chance_met: float | None
    fuzzy: FuzzyResult


def chance_of_meeting(compiled: CompiledStudy, scenario: Scenario, plan: Plan) -> tuple[float | None, tuple[str, ...]]:
    """None if no input is uncertain; and what to know about that chance."""
    measure = scenario.measure_id("reduction")
    run = simulate(compiled.function(measure), plan)[measure]
    return _share_met(run), run.warnings


def _share_met(reductions: Simulation) -> float | None:
    return float(meets_target(reductions.samples).mean()) if reductions.uncertain_inputs else None


def prospects(study: Study, scenario: Scenario, plan: Plan) -> list[Prospect]:
    found, measures = [], (scenario.id, scenario.measure_id("reduction"))
    for alternative, function in contenders(study, scenario.id):
        frequency, reduction = function.compiled.values(*measures).values()
        run, reductions = simulate(function.compiled.function(*measures), plan).values()
        found.append(Prospect(alternative, frequency, reduction, run, _share_met(reductions), propagate(function)))
    return found

"""Results in words."""

from contextlib import suppress

from ..analysis.comparison import Comparison
from ..formats.numbers import format_percent, format_quantity
from ..models.compiled import CompiledStudy
from ..study.errors import BowknotError
from ..study.schema import Study


def verdict(comparison: Comparison) -> str:
    leaders, baseline, unit = comparison.leaders, comparison.baseline, comparison.measure.unit
    best = leaders[0]
    names = " and ".join(f'"{leader.alternative.title}"' for leader in leaders)
    words = f"{names} {'is lowest' if len(leaders) == 1 else 'tie for lowest'}, at {format_quantity(best.value, unit)}"
    if all(leader is not baseline for leader in leaders):
        words += f', against {format_quantity(baseline.value, unit)} for "{baseline.alternative.title}"'
    words += "."
    runs = [standing for standing in comparison.standings if standing.simulation]
    if any(standing.simulation and standing.simulation.uncertain_inputs for standing in runs):
        likeliest = max(runs, key=lambda standing: standing.probability_best or 0)
        if len(leaders) == 1:
            words += f" It is lowest in {format_percent(best.probability_best or 0)} of trials."
        if all(leader is not likeliest for leader in leaders):
            share = format_percent(likeliest.probability_best or 0)
            words += f' But "{likeliest.alternative.title}" is lowest more often, in {share} of trials.'
    if any(s.alternative.capital_cost or s.alternative.running_cost for s in comparison.standings):
        words += " Costs are not weighed in."
    return words


def movement(before: Study, after: Study) -> str:
    """How the headline measures moved from one revision to the next."""
    old, new = _headlines(before), _headlines(after)
    moves = [
        f"{(new.get(key) or old[key])[0]}: {old.get(key, ('', 'no result'))[1]} → {new.get(key, ('', 'no result'))[1]}"
        for key in old | new
        if old.get(key, ())[1:] != new.get(key, ())[1:]
    ]
    return "; ".join(moves) or "No change in the headline results"


def _headlines(study: Study) -> dict[str, tuple[str, str]]:
    compiled, found = CompiledStudy(study), {}
    for measure in compiled.measures.values():
        # An unfinished model has no result to report.
        with suppress(BowknotError):
            if measure.headline:
                found[measure.id] = measure.name, format_quantity(compiled.values(measure.id)[measure.id], measure.unit)
    return found

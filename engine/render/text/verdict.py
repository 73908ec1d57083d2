"""Results in words."""

import math
from contextlib import suppress

from ...analysis.monte_carlo import Simulation
from ...analysis.tornado import Tornado
from ...decisions.decision import Decision
from ...formats.numbers import format_count, format_number, format_percent, format_quantity
from ...models.compiled import CompiledStudy
from ...study.errors import BowknotError
from ...study.schema import Study
from .finding import Finding


def verdict(decision: Decision) -> Finding:
    """Which alternative is best, by how much, and how sure that is."""
    sentences = [_choice(decision), _sureness(decision), _reliability_paradox(decision)]
    if decision.has_costs and not decision.weighs_costs:
        sentences.append("Costs are not weighed in, as this result has no money value.")
    return Finding(" ".join(filter(None, sentences)), (*decision.comparison.warnings, *decision.assumptions))


def _name(decision: Decision, position: int) -> str:
    return f'"{decision.standings[position].alternative.title}"'


def _leaders(decision: Decision) -> list[int]:
    least = decision.scores[decision.ranking[0]]
    return [n for n in decision.ranking if math.isclose(decision.scores[n], least, rel_tol=1e-12)]


def _choice(decision: Decision) -> str:
    if any(map(math.isnan, decision.scores)):
        return "This result is undefined for some alternatives, so they cannot be ranked on it."
    leaders, unit = _leaders(decision), decision.unit
    shown = decision.scores if decision.weighs_costs else [standing.value for standing in decision.standings]
    names = " and ".join(_name(decision, position) for position in leaders)
    amount = format_quantity(shown[leaders[0]], unit)
    if decision.weighs_costs:
        amount = f"a total present cost of {amount} over {format_count(decision.study.economics.years, 'year')}"
    words = f"{names} {'is best' if len(leaders) == 1 else 'tie for best'}, at {amount}"
    if rest := decision.ranking[len(leaders) :]:
        margin = format_quantity(abs(shown[rest[0]] - shown[leaders[0]]), unit)
        words += (
            f": {margin} {'more' if decision.comparison.measure.sign < 0 else 'less'} than {_name(decision, rest[0])}"
        )
        baseline = next(n for n, standing in enumerate(decision.standings) if standing is decision.comparison.baseline)
        if baseline in rest[1:]:
            words += f", and against {format_quantity(shown[baseline], unit)} for {_name(decision, baseline)}"
    return words + "."


def _sureness(decision: Decision) -> str:
    chances, regrets, leaders = decision.probability_best, decision.regrets, _leaders(decision)
    if not chances or not regrets or not leaders:
        simulated = all(standing.simulation for standing in decision.standings)
        return "No input is uncertain, so how sure this is cannot be said." if simulated and leaders else ""
    words = [f"It is best in {format_percent(chances[leaders[0]])} of trials."] if len(leaders) == 1 else []
    likeliest, on_average = chances.index(max(chances)), regrets.index(min(regrets))
    if likeliest not in leaders:
        words.append(
            f"But {_name(decision, likeliest)} is best more often, in {format_percent(max(chances))} of trials."
        )
    if on_average not in leaders:
        words.append(f"Averaged over the uncertainty, {_name(decision, on_average)} does better.")
    return " ".join(words)


def _reliability_paradox(decision: Decision) -> str:
    counted = [(s.frequency, s.value, s.alternative.title) for s in decision.standings if s.frequency is not None]
    for rarer, loss, name in sorted(counted):
        for commoner, lesser_loss, other in counted:
            if rarer < commoner * (1 - 1e-9) and loss > lesser_loss * (1 + 1e-9) and decision.in_money:
                return (
                    f'The more reliable system loses more: "{name}" fails {format_number(rarer)} times a year against '
                    f'{format_number(commoner)} for "{other}", but its failures cost more.'
                )
    return ""


def skew_note(run: Simulation, best: float) -> str:
    """Why a best estimate can lie outside its own range; empty where it does not."""
    if not run.sd or run.p05 <= best <= run.p95:
        return ""
    side = "below" if best < run.p05 else "above"
    mean = format_number(run.mean)
    return f"The best estimate is {side} this range, as the inputs' ranges are lopsided. The mean is {mean}."


def tornado_sentence(drivers: Tornado) -> str:
    widest = drivers.swings[0]
    return (
        f'"{widest.parameter.title}" matters most: from its low end to its high end, the result goes from '
        f"{format_number(widest.low)} to {format_quantity(widest.high, drivers.measure.unit)}."
    )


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

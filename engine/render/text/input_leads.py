"""What the pages about inputs, records and their uncertainty lead with."""

from ...analysis.evidence import EvidenceResult
from ...analysis.fuzzy import FuzzyResult
from ...analysis.monte_carlo import Simulation
from ...analysis.tornado import Tornado
from ...fitting.fit import Fit
from ...formats.numbers import CURRENCY_SIGNS, format_pair, format_quantity, format_span
from ...study.schema import Study
from .fitting import ageing_words
from .grounds import weakness
from .lead import KeyFigure, Lead, quantity_figure
from .uncertainty import skew_note


def inputs_lead(study: Study) -> Lead:
    inputs = [parameter for parameter in study.parameters if not parameter.derived]
    exact = sum(not (parameter.family() or parameter.fuzzy or parameter.evidence) for parameter in inputs)
    weaknesses = [weakness(parameter) for parameter in inputs]
    verdict = "Every input has a range"
    if exact:
        verdict = f"{exact} of {len(inputs)} inputs {'counts' if exact == 1 else 'count'} as exact, having no range"
    counts = {"With a source": "", "Illustrative": "illustrative", "No source given": "unsourced"}
    return Lead(verdict, tuple(KeyFigure(label, str(weaknesses.count(kind))) for label, kind in counts.items()))


def simulation_lead(run: Simulation, drivers: Tornado) -> Lead:
    name, unit, widest = run.measure.name, run.measure.unit, drivers.swings[0]
    # The figures beside it give the unit, and with it this one would not fit on a line.
    sign, ends = unit.partition(" ")[0], (widest.low, widest.high)
    swing = format_pair(min(ends), max(ends), sign if sign in CURRENCY_SIGNS else "", 3)
    figures = (
        quantity_figure("Best estimate", drivers.best, unit),
        quantity_figure("Mean", run.mean, unit, f"of {run.plan.samples:,} trials", digits=4),
        quantity_figure("Exceeded in 1 case of 20", run.p95, unit),
        KeyFigure("The widest swing of one input", swing, widest.parameter.title),
    )
    verdict = f"In 9 cases of 10, {name} lies from {format_span(run.p05, run.p95, unit)}"
    return Lead(verdict, figures, None, tuple(filter(None, [skew_note(run, drivers.best)])), run.warnings)


def fuzzy_lead(found: FuzzyResult, alpha: float) -> Lead:
    """`alpha` is how possible a value must be to count."""
    name, unit, number = found.measure.name, found.measure.unit, found.number
    low, high = number.cut(alpha)
    which = f"that is possible to the degree {alpha:g}" if alpha else "that the opinions allow"
    inner = "" if found.exact else ", or beyond"
    figures = (
        quantity_figure("Lowest", low, unit, which + inner),
        quantity_figure("Highest", high, unit, which + inner),
        quantity_figure("Middle of this range", number.midpoint(alpha), unit, digits=4),
        quantity_figure("Weighted middle", number.centroid, unit, "the centroid of the shape", digits=4),
    )
    verdict = f'"{name}" is most plausibly {format_quantity(number.mean_of_maxima, unit, 3)}'
    return Lead(verdict, figures, warnings=tuple(found.warnings))


def evidence_lead(found: EvidenceResult, rule: str) -> Lead:
    result, unit = found.result, found.measure.unit
    figures = (
        quantity_figure("Belief", result.belief, unit, "what the evidence supports"),
        quantity_figure("Plausibility", result.plausibility, unit, "what it does not rule out"),
        quantity_figure("Midway", result.bet, unit, f"by {rule}"),
    )
    ends = format_pair(result.belief, result.plausibility, unit, 3)
    return Lead(f'The evidence puts "{found.measure.name}" from {ends}', figures, warnings=tuple(found.warnings))


def fit_lead(fit: Fit, unit: str, are_lives: bool) -> Lead:
    labels = ("A tenth have failed by", "Half have failed by") if are_lives else ("A tenth lie below", "Half lie below")
    shares = zip(labels, fit.law.ppf([0.1, 0.5]), strict=True)
    figures = tuple(quantity_figure(label, float(value), unit, "") for label, value in shares)
    ageing = ageing_words(fit) if are_lives else ""
    return Lead(f"This equipment {ageing}" if ageing else f"The {fit.family.title} fit", figures)

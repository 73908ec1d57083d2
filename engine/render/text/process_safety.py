"""LOPA and safety-function results as words and rows."""

import math

import numpy as np

from ...analysis.monte_carlo import Plan
from ...decisions.targets import Prospect, chance_of_meeting
from ...formats.numbers import format_number, format_pair, format_percent, notation_for
from ...models.base import PER_YEAR
from ...models.compiled import CompiledStudy
from ...models.lopa import BEYOND_SIL_4, CompiledScenario, Credit, meets_target, sil_for
from ...sheets.lopa import CAUSE, LAYER, TARGET
from ...study.errors import BowknotError
from ...study.keys import Selection
from ...study.laws import Values
from ...study.lopa import Scenario
from ...study.records import capital
from ...working.subjects import Result
from .finding import Finding
from .lead import traced
from .speech import one_in, spoken

SURE = 0.95
PFD_ONLY = (
    "This checks the PFD band only, for low demand. It does not check a standard's architectural rules, such as "
    "hardware fault tolerance, nor systematic capability."
)


def need(reduction: float) -> str:
    if meets_target(reduction):
        return "none at the best estimates"
    level = int(sil_for(reduction))
    return {0: "a better layer, or one more", BEYOND_SIL_4: "more than SIL 4"}.get(level, f"SIL {level}")


def gap_words(reduction: float) -> str:
    factor = format_number(reduction, 4 if reduction > 1.01 else 6)
    beyond = " on top of the present layers" if sil_for(reduction) else ""
    return f"missed by a factor of {factor}, which calls for {need(reduction)}{beyond}"


def tolerable(compiled: CompiledStudy, scenario_id: str) -> float:
    return float(compiled.best_values(scenario_id)[compiled.models[scenario_id].model.tolerable][0])


def scenario_sentence(compiled: CompiledStudy, scenario: Scenario, plan: Plan) -> Finding:
    measures = scenario.id, scenario.measure_id("reduction")
    frequency, reduction = compiled.values(*measures).values()
    target = tolerable(compiled, scenario.id)
    written, rarity = notation_for((frequency, target), 3), one_in(frequency, PER_YEAR)
    aside = f" ({rarity})" * bool(rarity)
    how_often = f"{written(frequency)} times a year{aside}, against a tolerable {written(target)}."
    try:
        chance, warnings = chance_of_meeting(compiled, scenario, plan)
        unknown = ""
    except BowknotError as error:
        chance, warnings = None, compiled.function(scenario.id).warnings
        unknown = f" The chance of meeting it is not known. {error.problems[0]}"
    today = compiled.today_for(scenario.id)
    now, reduction_now = today.values(*measures).values() if today else (frequency, reduction)
    if math.isclose(now, frequency, rel_tol=1e-9):
        return Finding(f"It happens {how_often} {capital(_target_words(reduction, chance))}{unknown}", warnings)
    state = "still met at the best estimates" if meets_target(reduction_now) else gap_words(reduction_now)
    return Finding(
        f"Today it stands at {spoken(now, PER_YEAR, 3)}, and the target is {state}. "
        f"As designed it happens {how_often} Then {_target_words(reduction, chance)}{unknown}",
        warnings,
    )


def _target_words(reduction: float, chance: float | None) -> str:
    odds = "" if chance is None else format_percent(chance)
    if not meets_target(reduction):
        return f"the target is {gap_words(reduction)}." + f" The chance that it is met is {odds}." * bool(chance)
    if chance is None:
        return "the target is met at the best estimates."
    if chance >= SURE:
        return f"the target is met, with a chance of {odds}."
    return f"the best estimates meet the target, but the chance that it is really met is only {odds}."


def band_words(pfd: float) -> str:
    level = min(4, int(sil_for(1 / pfd if pfd else np.inf)))
    return f"in the band of SIL {level}" if level else "too unreliable for any SIL"


def function_sentence(pfd: float) -> str:
    reduction = format_number(1 / pfd if pfd else np.inf, 3)
    return f"It fails 1 demand in {reduction}, {band_words(pfd)}. Its PFDavg is {format_number(pfd)}."


def _credit_words(credit: Credit) -> str:
    if credit.withheld:
        return f"No: {credit.withheld}"
    return (
        f"Yes ({', '.join(credit.vessels)} is taken as what it protects, not as a shared cause)"
        if credit.vessels
        else "Yes"
    )


def credited_words(model: CompiledScenario, layer_id: str) -> str:
    """What a layer really earns in a scenario, against all its causes."""
    credits = [credit for credit in model.credits if credit.layer.id == layer_id]
    if len(verdicts := set(map(_credit_words, credits))) == 1:
        return verdicts.pop()
    return "; ".join(f"{credit.cause.title}: {_credit_words(credit)}" for credit in credits)


def row_outcomes(compiled: CompiledStudy, scenario_id: str) -> dict[str, str]:
    """For the rows of a scenario's sheet: each layer's credit, each cause's mitigated frequency, and the gap."""
    model = compiled.models[scenario_id]
    if not isinstance(model, CompiledScenario):
        return {}
    found = {Selection(LAYER, credit.layer.id): credited_words(model, credit.layer.id) for credit in model.credits}
    if not compiled.gaps(scenario_id):
        reduction = model.model.measure_id("reduction")
        values = compiled.values(reduction, *(part.id for part in model.main.parts))
        for cause, part in zip(model.causes, model.main.parts, strict=True):
            found[Selection(CAUSE, cause.id)] = f"{format_number(values[part.id])} per year with its layers"
        gap = f"{format_number(values[reduction])} times too often: needs {need(values[reduction])}"
        found[Selection(TARGET, scenario_id)] = "Met at the best estimates" if meets_target(values[reduction]) else gap
    return {str(row): words for row, words in found.items()}


def credit_rows(model: CompiledScenario, values: Values) -> list[dict[str, str]]:
    return [
        {
            "Cause": credit.cause.title,
            "Layer": credit.layer.title,
            "PFD": format_number(values[credit.layer.pfd][0]) if credit.layer.pfd else "",
            "Counts as a layer": _credit_words(credit),
        }
        for credit in model.credits
    ]


def cause_rows(compiled: CompiledStudy, model: CompiledScenario) -> list[dict[str, str]]:
    _, steps = model.staircase(compiled.best_values(model.model.id))
    return [
        {
            "Cause": part.name,
            "Initiating (per year)": format_number(row[0]),
            "With its layers (per year)": traced(format_number(row[-1]), Result(compiled, part.id)),
        }
        for part, row in zip(model.main.parts, steps, strict=True)
    ]


def prospect_rows(prospects: list[Prospect]) -> list[dict[str, str]]:
    return [
        {
            "Alternative": one.alternative.title,
            "Per year": format_number(one.frequency),
            "Further reduction": need(one.reduction),
            "Chance the target is met": "no uncertainty given"
            if one.chance_met is None
            else format_percent(one.chance_met),
            "Monte Carlo, 5 to 95 %": format_pair(one.run.p05, one.run.p95, "", 2),
            "All that is conceivable (fuzzy)": format_pair(*one.fuzzy.number.cut(0), "", 2)
            + " (inner bound)" * (not one.fuzzy.exact),
            "Warnings": " ".join(one.run.warnings),
        }
        for one in prospects
    ]

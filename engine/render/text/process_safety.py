"""LOPA and safety-function results as words and rows."""

import numpy as np

from ...analysis.monte_carlo import Plan
from ...decisions.targets import Prospect, chance_of_meeting
from ...formats.numbers import format_number, format_percent
from ...models.compiled import CompiledStudy
from ...models.lopa import BEYOND_SIL_4, CompiledScenario, Credit, meets_target, sil_for
from ...sheets.lopa import CAUSE, LAYER, TARGET
from ...study.errors import BowknotError
from ...study.keys import Selection
from ...study.laws import Values
from ...study.lopa import Scenario
from .finding import Finding

PFD_ONLY = (
    "This checks the PFD band only, for low demand. It does not check a standard's architectural rules, such as "
    "hardware fault tolerance, nor systematic capability."
)


def need(reduction: float) -> str:
    if meets_target(reduction):
        return "none needed"
    level = int(sil_for(reduction))
    return {0: "less than SIL 1", BEYOND_SIL_4: "beyond SIL 4"}.get(level, f"SIL {level}")


def scenario_sentence(compiled: CompiledStudy, scenario: Scenario, plan: Plan) -> Finding:
    frequency, reduction = compiled.values(scenario.id, scenario.measure_id("reduction")).values()
    target = compiled.best_values(scenario.id)[compiled.models[scenario.id].model.tolerable][0]
    words = f"It happens {format_number(frequency)} times a year, against a tolerable {format_number(target)}."
    if meets_target(reduction):
        words += " The target is met: no further risk reduction is needed."
    else:
        words += f" The gap is a factor of {format_number(reduction)}, which calls for {need(reduction)}."
    try:
        chance, warnings = chance_of_meeting(compiled, scenario, plan)
    except BowknotError as error:
        words += f" The chance of meeting it is not known. {error.problems[0]}"
        return Finding(words, compiled.function(scenario.id).warnings)
    if chance is not None:
        words += f" Under uncertainty, the chance of meeting it is {format_percent(chance)}."
    return Finding(words, warnings)


def function_sentence(pfd: float) -> str:
    reduction = 1 / pfd if pfd else np.inf
    level = min(4, int(sil_for(reduction)))
    band = f"in the band of SIL {level}" if level else "short of SIL 1"
    return f"PFDavg is {format_number(pfd)}: a risk reduction of {format_number(reduction)}, {band}."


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
            found[Selection(CAUSE, cause.id)] = f"{format_number(values[part.id])} per year"
        gap = f"Gap {format_number(values[reduction])}: {need(values[reduction])}"
        found[Selection(TARGET, scenario_id)] = "Met" if meets_target(values[reduction]) else gap
    return {str(row): words for row, words in found.items()}


def credit_rows(model: CompiledScenario, values: Values) -> list[dict[str, str]]:
    return [
        {
            "Cause": credit.cause.title,
            "Layer": credit.layer.title,
            "PFD": format_number(values[credit.layer.pfd][0]) if credit.layer.pfd else "",
            "Credited": _credit_words(credit),
        }
        for credit in model.credits
    ]


def cause_rows(model: CompiledScenario, values: Values) -> list[dict[str, str]]:
    _, steps = model.staircase(values)
    return [
        {
            "Cause": cause.title,
            "Initiating (per year)": format_number(row[0]),
            "Mitigated (per year)": format_number(row[-1]),
        }
        for cause, row in zip(model.causes, steps, strict=True)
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
            "Monte Carlo, 5 to 95 %": f"{format_number(one.run.p05, 3)} to {format_number(one.run.p95, 3)}",
            "Fuzzy, alpha 0": " to ".join(format_number(end, 3) for end in one.fuzzy.number.cut(0))
            + " (inner bound)" * (not one.fuzzy.exact),
            "Warnings": " ".join(one.run.warnings),
        }
        for one in prospects
    ]

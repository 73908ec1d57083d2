"""What a study's numbers take for granted, in sentences for the report and the slides."""

from ...formats.numbers import format_count, format_number, format_percent, format_quantity
from ...models.compiled import CompiledStudy
from ...models.pipeline import SCREENING
from ...study.schema import Study
from ..text.losses import FIRST_FAILURE, REPAIRABLE
from ..text.process_safety import PFD_ONLY

_TREES = "Events are independent unless a common-cause group joins them. An event used in several places counts once."
_OF_METHODS = {
    "fault_tree": (_TREES,),
    "bow_tie": (_TREES,),
    "equipment": (REPAIRABLE, FIRST_FAILURE),
    "lopa": (
        "Protection layers that count are independent. That is checked only by equipment tags and shared events.",
    ),
    "safety_function": (f"PFDavg is by the simplified equations of IEC 61508-6. {PFD_ONLY}",),
    "pipeline": (SCREENING,),
    "rule_base": ("Rule bases use Mamdani inference: minimum, maximum, and the weighted middle of the outcome.",),
}


def method_assumptions(study: Study) -> list[str]:
    """Those of the methods that the study uses."""
    found = list(dict.fromkeys(words for model in study.models for words in _OF_METHODS[model.kind]))
    formulas = (parameter.formula.operator for parameter in study.parameters if parameter.formula)
    is_timed = any(event.law and event.law.timed for event in study.events)
    if study.components or "system-mission-time" in formulas or is_timed:
        hours = format_quantity(study.mission_time, "hours", 6)
        found.append(f"A failure rate becomes the chance of failing within {hours}, the period that is studied.")
    return found


def input_assumptions(study: Study) -> list[str]:
    if not any(parameter.shape for parameter in study.parameters):
        return []
    pairs = [
        f'"{study.parameter(pair.first).title}" with "{study.parameter(pair.second).title}" {format_number(pair.rank)}'
        for pair in study.correlations
    ]
    together = f", except for these rank correlations: {'; '.join(pairs)}" if pairs else ""
    return [f"Uncertain inputs are independent{together}."]


def money_values(compiled: CompiledStudy) -> list[str]:
    study = compiled.whole
    return [
        f'One unit of "{compiled.measures[valuation.measure].name}" is worth '
        f"{format_quantity(study.amount(valuation.money), study.economics.currency, 6)}."
        for valuation in study.economics.valuations
        if valuation.measure in compiled.measures
    ]


def money_assumptions(compiled: CompiledStudy) -> list[str]:
    study, economics = compiled.whole, compiled.whole.economics
    if not (economics.valuations or any(alternative.has_costs for alternative in study.alternatives)):
        return []
    period, rate = format_count(economics.years, "year"), format_percent(economics.discount_rate)
    multiple = "" if economics.disproportion == 1 else f"{format_number(economics.disproportion)} times "
    found = [
        " ".join((f"Costs and risks are counted for {period}, discounted at {rate} a year.", *money_values(compiled))),
        f"A measure is reasonably practicable unless its net cost is over {multiple}the harm it averts.",
    ]
    if any(component.shape for component in study.components):
        found.append(f"What is left of components at the end {'counts' if economics.counts_wear else 'is left out'}.")
    return found

"""One measure's range under each way of stating uncertainty."""

from dataclasses import dataclass

from ..digits import format_given
from ..models.compiled import CompiledStudy
from ..study.errors import BowknotError
from ..study.opinions import RULE_TITLES, Rule
from ..study.schema import Study
from .evidence import combine, with_stand_ins
from .fuzzy import propagate
from .monte_carlo import Plan, simulate

_RULES: dict[Rule, str] = {
    "yager": "From what the evidence supports to what it does not rule out, with conflict counted as not knowing.",
    "dempster": "The same, with the experts' conflict discarded.",
}


@dataclass(frozen=True)
class Span:
    method: str
    meaning: str
    low: float
    middle: float
    high: float


def side_by_side(study: Study, measure_id: str, alpha: float, plan: Plan) -> tuple[list[Span], list[str]]:
    """The methods that have inputs, and warnings; one that fails is left out with its reason."""
    spans, warnings = [], list[str]()

    def point() -> None:
        function = CompiledStudy(study).function(measure_id)
        best = float(function()[0])
        warnings.extend(function.warnings)
        spans.append(Span("Point value", "Every input at its best estimate.", best, best, best))

    def monte_carlo() -> None:
        run = simulate(CompiledStudy(study).function(measure_id), plan)[measure_id]
        if run.uncertain_inputs:
            warnings.extend(run.warnings)
            meaning = f"90 % of {plan.samples:,} trials on the inputs' distributions. The dot is the median."
            spans.append(Span("Monte Carlo", meaning, run.p05, run.p50, run.p95))

    def fuzzy() -> None:
        found = propagate(CompiledStudy(with_stand_ins(study, "fuzzy")).function(measure_id))
        if found.inputs:
            warnings.extend(found.warnings)
            low, high = found.number.cut(alpha)
            meaning = (
                "All that can result while every input is possible to at least the degree "
                f"{format_given(alpha)}, even if all are "
                "at their worst together. It carries no probability. The dot is the most plausible value."
            )
            spans.append(Span(f"Fuzzy{_bound(found.exact)}", meaning, low, found.number.mean_of_maxima, high))

    def evidence() -> None:
        for rule, meaning in _RULES.items():
            found = combine(CompiledStudy(with_stand_ins(study, "evidence")).function(measure_id), rule)
            if found.events:
                warnings.extend(found.warnings)
                name, result = f"Evidence, {RULE_TITLES[rule]}{_bound(found.exact)}", found.result
                spans.append(
                    Span(name, f"{meaning} The dot is midway.", result.belief, result.bet, result.plausibility)
                )

    for name, method in (
        ("Point value", point),
        ("Monte Carlo", monte_carlo),
        ("Fuzzy", fuzzy),
        ("Evidence", evidence),
    ):
        try:
            method()
        except BowknotError as error:
            warnings.append(f"{name} is left out. {error.problems[0]}")
    return spans, list(dict.fromkeys(warnings))


def _bound(exact: bool) -> str:
    return "" if exact else " (inner bound)"

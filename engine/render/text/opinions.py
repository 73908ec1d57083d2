"""Fuzzy and evidence results as words and rows of text, for their page and the report."""

from collections.abc import Sequence

from ...analysis.evidence import EvidenceResult
from ...analysis.fuzzy import FuzzyResult
from ...analysis.side_by_side import Span
from ...digits import format_given
from ...formats.numbers import format_number, format_pair
from ...models.base import Measure
from ...models.rule_base import FiredRule
from .speech import spoken


def fuzzy_sentence(found: FuzzyResult, alpha: float) -> str:
    """`alpha` is how possible a value must be to count."""
    name, unit, number = found.measure.name, found.measure.unit, found.number
    ends, likely = format_pair(*number.cut(alpha), unit, 3), spoken(number.mean_of_maxima, unit, 3)
    which = (
        f"Of what is possible to the degree {format_given(alpha)} or more"
        if alpha
        else "At the extremes of the opinions"
    )
    return (
        f'"{name}" is most plausibly {likely}. {which}, it {"runs" if found.exact else "reaches at least"} from {ends}.'
    )


def evidence_sentence(found: EvidenceResult, rule: str) -> str:
    result, unit = found.result, found.measure.unit
    return (
        f'The experts\' evidence puts "{found.measure.name}" anywhere from '
        f"{format_pair(result.belief, result.plausibility, unit, 3)}: from what it supports (belief) to what it does "
        f"not rule out (plausibility). Midway, by {rule}, is {spoken(result.bet, unit, 3)}."
    )


def spans_sentence(spans: Sequence[Span], measure: Measure) -> str:
    ends = format_pair(min(one.low for one in spans), max(one.high for one in spans), measure.unit, 3)
    return f'Taken together, the ranges of these methods put "{measure.name}" anywhere from {ends}.'


def evidence_rows(found: EvidenceResult) -> list[dict[str, str]]:
    return [
        {
            "Event": parameter.title,
            "Experts": str(len(parameter.evidence.experts) if parameter.evidence else 0),
            "Belief": format_number(one.belief),
            "Plausibility": format_number(one.plausibility),
            "Midway": format_number(one.bet),
            "Conflict": format_number(one.conflict),
        }
        for parameter, one in sorted(found.events, key=lambda entry: -entry[1].conflict)
    ]


def rule_rows(fired: list[FiredRule]) -> list[dict[str, str]]:
    return [{"If": r.row, "And": r.column, "Then": r.output, "Strength": format_number(r.strength, 3)} for r in fired]

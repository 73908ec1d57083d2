"""Fuzzy and evidence results as words and rows of text, for their page and the report."""

from ...analysis.evidence import EvidenceResult
from ...analysis.fuzzy import FuzzyResult
from ...formats.numbers import format_number, format_quantity
from ...models.rule_base import FiredRule


def fuzzy_sentence(found: FuzzyResult, alpha: float) -> str:
    low, high = found.number.cut(alpha)
    reach = "lies" if found.exact else "reaches at least"
    ends = f"{format_number(low)} to {format_quantity(high, found.measure.unit)}"
    return f'At alpha {alpha:g}, "{found.measure.name}" {reach} from {ends}.'


def evidence_sentence(found: EvidenceResult, rule: str) -> str:
    result = found.result
    return (
        f"{found.measure.name}, by {rule}: the evidence supports {format_number(result.belief)} (belief), "
        "and does not rule out "
        f"{format_quantity(result.plausibility, found.measure.unit)} (plausibility). "
        f"Midway (Bet) is {format_number(result.bet)}."
    )


def evidence_rows(found: EvidenceResult) -> list[dict[str, str]]:
    return [
        {
            "Event": parameter.title,
            "Experts": str(len(parameter.evidence.experts) if parameter.evidence else 0),
            "Belief": format_number(one.belief),
            "Plausibility": format_number(one.plausibility),
            "Bet": format_number(one.bet),
            "Conflict": format_number(one.conflict),
        }
        for parameter, one in sorted(found.events, key=lambda entry: -entry[1].conflict)
    ]


def rule_rows(fired: list[FiredRule]) -> list[dict[str, str]]:
    return [{"If": r.row, "And": r.column, "Then": r.output, "Strength": format_number(r.strength, 3)} for r in fired]

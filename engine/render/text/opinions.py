"""Fuzzy and evidence results as words and rows of text, for their page and the report."""

from collections.abc import Sequence

from ...analysis.evidence import EvidenceResult
from ...analysis.side_by_side import Span
from ...formats.numbers import format_number, format_pair
from ...models.base import Measure
from ...models.rule_base import FiredRule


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

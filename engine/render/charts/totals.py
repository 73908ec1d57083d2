"""The picture of a decision's verdict: each alternative's total, or its saving where the totals look alike."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from ...decisions.budget.menu import capital_of
from ...decisions.budget.portfolio import Portfolio
from ...decisions.decision import Appraisal, Decision
from ...decisions.ledger import TOTAL, Kind
from ...formats.numbers import format_count
from ..diagrams.svg import INK
from .figures import BLUE, ORANGE, PINK, SKY, axis, label, named_rows, new_figure, without_scale, writer

MOST_BARS = 10
NEARLY_EQUAL = 0.15
"""Bars look alike if they all differ by less than this share of the longest."""
_NEGLIGIBLE = 1e-9
_PARTS: tuple[tuple[str, str, tuple[Kind, ...]], ...] = (
    ("Capital, net", BLUE, ("capital", "value left")),
    ("Running costs", SKY, ("running", "testing")),
    ("Expected losses", ORANGE, ("loss",)),
    ("Expected harm", PINK, ("harm",)),
)
_UNDER_ITS_BAR, _CARD_HEIGHT = 0.37, 380


def draw_ranges(figure: go.Figure, spans: Mapping[int, tuple[float, float]]) -> go.Figure:
    """Draw each row's 5 to 95 % range just under its bar, clear of the value that is written beside the bar."""
    if not spans:
        return without_scale(figure)
    figure.add_scatter(
        x=[x for span in spans.values() for x in (*span, None)],
        y=[y for row in spans for y in (row, row, None)],
        yaxis="y2",
        mode="lines+markers",
        line={"color": INK, "width": 1.5},
        marker={"symbol": "line-ns-open", "size": 7},
        name="5 to 95 % range",
        hoverinfo="x",
    )
    lowered = [end - _UNDER_ITS_BAR for end in figure.layout.yaxis.range]
    return figure.update_layout(yaxis2={"overlaying": "y", "range": lowered, "visible": False})


def _shown(decision: Decision, portfolio: Portfolio | None) -> tuple[dict[Appraisal, str], list[int]]:
    """The rows with their names, and the positions of those that win."""
    ranking, leaders = decision.ranking[:MOST_BARS], decision.leaders
    if portfolio:
        chosen = portfolio.chosen.measures or (decision.baseline.alternative,)
        leaders = [one for one in decision.contenders if (one.alternative,) == chosen] or [portfolio.appraisal]
        ranking = list(dict.fromkeys((*leaders, *ranking)))[:MOST_BARS]
    if decision.baseline not in ranking:
        ranking[-1] = decision.baseline
    too_dear = [one for one in ranking if portfolio and capital_of(decision.study, one.alternative) > portfolio.budget]
    remarks = dict.fromkeys(too_dear, " (over budget)")
    if decision.baseline not in decision.eligible:
        remarks[decision.baseline] = " (ruled out)"
    names = {one: f"{'★ ' * (one in leaders)}{one.alternative.title}{remarks.get(one, '')}" for one in ranking}
    return names, [row for row, one in enumerate(ranking) if one in leaders]


def _amount(appraisal: Appraisal, kinds: Sequence[Kind]) -> float:
    return sum(appraisal.expected.items[item] for item, line in appraisal.best.lines.items() if line.kind in kinds)


def _bar(figure: go.Figure, amounts: Sequence[float], name: str, colour: str) -> None:
    rows = list(range(len(amounts)))
    figure.add_bar(y=rows, x=amounts, orientation="h", name=label(name), marker_color=colour, hoverinfo="x+name")


def _period(decision: Decision) -> str:
    return format_count(decision.study.economics.years, "year")


def _totals(decision: Decision, names: Mapping[Appraisal, str], winners: Sequence[int]) -> go.Figure:
    risk = decision.risk
    sign = risk.sign if risk else 1
    totals = [sign * one.expected.total for one in names]
    stacks = {(risk.name, BLUE): totals} if risk else {}
    for name, colour, kinds in () if risk else _PARTS:
        amounts = [_amount(one, kinds) for one in names]
        if max(map(abs, amounts)) > _NEGLIGIBLE * max(map(abs, totals)):
            stacks[name, colour] = amounts
    figure = new_figure(axis(risk.name if risk else f"Total cost over {_period(decision)}", decision.unit), "")
    ends = [sum(max(0, amounts[row]) for amounts in stacks.values()) for row in range(len(names))]
    named_rows(figure, list(names.values()), list(map(writer(totals, decision.unit), totals)), ends, winners)
    for (name, colour), amounts in stacks.items():
        _bar(figure, amounts, name, colour)
    spans = {row: (sign * one.span[0], sign * one.span[1]) for row, one in enumerate(names) if one.span}
    return draw_ranges(figure, spans)


def _saving_span(decision: Decision, appraisal: Appraisal) -> tuple[float, float] | None:
    """From the differences trial by trial, in which all that the two have in common cancels."""
    if not (appraisal.trials and decision.baseline.trials):
        return None
    savings = decision.baseline.trials.items[TOTAL] - appraisal.trials.items[TOTAL]
    low, high = np.quantile(savings, [0.05, 0.95]).tolist()
    return (low, high) if high - low > _NEGLIGIBLE * abs(appraisal.expected.total) else None


def _savings(decision: Decision, names: Mapping[Appraisal, str], winners: Sequence[int]) -> go.Figure:
    """A lone alternative's saving would be one bar, so it is shown with the parts that make it up."""
    baseline, risk = decision.baseline, decision.risk
    others = [one for one in names if one is not baseline]
    rows: list[tuple[str, float, Appraisal | None]] = [
        (name, baseline.expected.total - one.expected.total, one) for one, name in names.items()
    ]
    noise = _NEGLIGIBLE * abs(baseline.expected.total)
    if len(others) == 1:
        (only,) = others
        parts = [(name, _amount(baseline, kinds) - _amount(only, kinds), None) for name, _, kinds in _PARTS]
        rows = [part for part in parts if abs(part[1]) > noise]
        rows.append((f"{names[only]}, in all", baseline.expected.total - only.expected.total, only))
        winners = [len(rows) - 1]
    savings = [saving if abs(saving) > noise else 0.0 for _, saving, _ in rows]
    subject = f"{risk.name}: gain" if risk else f"Saving over {_period(decision)}"
    figure = new_figure(axis(f'{subject} against "{baseline.alternative.title}"', decision.unit), "")
    facts = list(map(writer(savings, decision.unit), savings))
    named_rows(figure, [name for name, _, _ in rows], facts, [max(0, saving) for saving in savings], winners)
    better, worse = ("Better", "Worse") if risk else ("Saves", "Costs more")
    for name, colour, part in ((better, BLUE, max), (worse, ORANGE, min)):
        if any(amounts := [part(0.0, saving) for saving in savings]):
            _bar(figure, amounts, name, colour)
    spans = {row: span for row, (_, _, one) in enumerate(rows) if one and (span := _saving_span(decision, one))}
    return draw_ranges(figure, spans)


def build_totals(decision: Decision, portfolio: Portfolio | None = None) -> go.Figure:
    """The verdict's picture: the best first. Where a budget decides, that is its set."""
    names, winners = _shown(decision, portfolio)
    totals = [one.expected.total for one in names]
    look_alike = _NEGLIGIBLE < np.ptp(totals) / (max(map(abs, totals)) or 1) < NEARLY_EQUAL
    has_several_savings = len(names) > 2 or not decision.risk
    figure = (_savings if look_alike and has_several_savings else _totals)(decision, names, winners)
    figure.layout.height = max(figure.layout.height, min(_CARD_HEIGHT, figure.layout.height + 30 * len(names) + 20))
    return figure.update_layout(barmode="relative", bargap=0.45, showlegend=len(figure.data) > 1)

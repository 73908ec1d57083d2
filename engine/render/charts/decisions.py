"""Figures that set alternatives against each other."""

from collections.abc import Sequence
from functools import partial
from itertools import cycle

import numpy as np
import plotly.graph_objects as go

from ...decisions.comparison import Comparison
from ...decisions.decision import Decision
from ...decisions.intervals import IntervalChoice
from ...decisions.ledger import TOTAL
from ...decisions.menu import capital_of
from ...decisions.portfolio import Portfolio
from ...decisions.replacement import Replacement
from ...decisions.sweeps import Sweep
from ...decisions.years import Years
from ...formats.numbers import format_count, format_quantity, notation_for
from ...models.base import Measure
from ...study.laws import HOURS_PER_YEAR
from ..diagrams.svg import INK
from .figures import BLUE, GREY, PALETTE, SKY, axis, label, mark, named_rows, new_figure

MOST_BARS, _MOST_LINES = 10, 6


def _ranges(figure: go.Figure, spans: Sequence[tuple[int, float, float]]) -> None:
    if spans:
        figure.add_scatter(
            x=[x for _, low, high in spans for x in (low, high, None)],
            y=[y for row, _, _ in spans for y in (row, row, None)],
            mode="lines+markers",
            line={"color": INK, "width": 2},
            marker={"symbol": "line-ns-open", "size": 14},
            name="5 to 95 % range",
            hoverinfo="x",
        )


def build_totals(decision: Decision, portfolio: Portfolio | None = None) -> go.Figure:
    """The verdict's picture: the best first. Where a budget decides, that is its set."""
    ranking, risk, leaders = decision.ranking[:MOST_BARS], decision.risk, decision.leaders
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
    sign, period = risk.sign if risk else 1, format_count(decision.study.economics.years, "year")
    title = axis(risk.name if risk else f"Total cost over {period}", decision.unit)
    figure = new_figure(title, "", 130 + 40 * len(ranking))
    digits = 3 if decision.is_uncertain else 4
    totals = [sign * one.expected.total for one in ranking]
    written = notation_for(totals, digits) if risk else partial(format_quantity, unit=decision.unit, digits=digits)
    names = [
        f"{'★ ' * (one in leaders)}{one.alternative.title}{remarks.get(one, '')}: {written(total)}"
        for one, total in zip(ranking, totals, strict=True)
    ]
    rows, items = (
        named_rows(figure, names, 44),
        {TOTAL: risk.name} if risk else {item: line.name for one in ranking for item, line in one.best.lines.items()},
    )
    for (item, name), colour in zip(items.items(), cycle((BLUE, SKY, *PALETTE[1:4], *PALETTE[5:])), strict=False):
        amounts = [sign * one.expected.items.get(item, 0) for one in ranking]
        if max(map(abs, amounts)) > 1e-9 * max(map(abs, totals)):
            figure.add_bar(
                y=rows, x=amounts, orientation="h", name=label(name), marker_color=colour, hoverinfo="x+name"
            )
    _ranges(figure, [(row, sign * one.span[0], sign * one.span[1]) for row, one in enumerate(ranking) if one.span])
    return figure.update_layout(barmode="relative", showlegend=True)


def build_cumulative(decision: Decision) -> go.Figure:
    economics = decision.study.economics
    figure = new_figure("Years from now", axis("Cost so far", decision.unit))
    edges = Years(0, economics.years).edges
    shown = dict.fromkeys((decision.baseline, *decision.ranking[:_MOST_LINES]))
    for one, dash in zip(shown, cycle(("dash", "solid", "solid", "dot")), strict=False):
        at_starts, at_ends = one.option.present_values(economics)
        costs = np.cumsum(np.column_stack([at_starts, at_ends]))
        line = {"width": 4 if one is decision.winner else 2, "dash": dash}
        figure.add_scatter(
            x=np.repeat(edges, 2)[1:-1], y=costs, mode="lines", name=label(one.alternative.title), line=line
        )
        if one is decision.winner and (year := decision.payback(one)):
            figure.add_annotation(x=edges[year], y=costs[2 * year - 1], text=f"Pays back in year {year}", ay=-50)
    return figure.update_layout(showlegend=True)


def build_frontier(portfolio: Portfolio) -> go.Figure:
    unit, frontier = portfolio.decision.unit, portfolio.frontier
    figure = new_figure(axis("Capital spent", unit), axis("Total cost", unit), 320)
    figure.add_scatter(
        x=[one.spend for one in frontier],
        y=[one.total for one in frontier],
        hovertext=["<br>".join(label(each.title) for each in one.measures) or "Nothing" for one in frontier],
        mode="lines+markers",
        line={"shape": "hv", "width": 3, "color": BLUE},
        marker={"size": 10},
    )
    mark(figure, portfolio.budget, "Budget", "dash")
    return figure.update_layout(showlegend=False).update_yaxes(rangemode="tozero")


def build_cost_against_age(plan: Replacement, money: str) -> go.Figure:
    best = plan.best_age or float(plan.life.scale)
    ages = np.linspace(best / 4, 2.5 * best, 200)
    figure = new_figure("Age at replacement (years)", axis("Cost a year", money), 300)
    figure.add_scatter(x=ages, y=plan.cost_at(ages), name="Replace at this age", line={"width": 3, "color": BLUE})
    if plan.cost_without is not None:
        line = {"dash": "dash", "color": GREY}
        figure.add_scatter(x=ages[[0, -1]], y=[plan.cost_without] * 2, mode="lines", name="Run to failure", line=line)
    if plan.best_age:
        mark(figure, float(f"{best:.3g}"), "Best age")
    return figure.update_layout(legend={"y": 1.15}).update_yaxes(rangemode="tozero")


def build_cost_against_interval(choice: IntervalChoice) -> go.Figure:
    now, longest = choice.interval.value or HOURS_PER_YEAR, choice.longest_within_targets
    marks = {"Now": now, "Cheapest": choice.cheapest, "Longest within targets": longest}
    shown = {name: hours for name, hours in marks.items() if hours and np.isfinite(hours)}
    hours = np.linspace(min(shown.values()) / 3, 2.5 * max(shown.values()), 120)
    money = choice.basis.baseline.study.economics.currency
    figure = new_figure("Test interval (years)", axis("Cost a year", money), 300)
    figure.add_scatter(x=hours / HOURS_PER_YEAR, y=choice.cost_at(hours), line={"width": 3, "color": BLUE})
    marked = np.array(list(shown.values()))
    figure.add_scatter(
        x=marked / HOURS_PER_YEAR,
        y=choice.cost_at(marked),
        text=list(shown),
        mode="markers+text",
        textposition=["top center", "bottom center", "top left"][: len(shown)],
        marker={"size": 12, "color": INK},
    )
    return figure.update_layout(showlegend=False).update_yaxes(rangemode="tozero")


def build_overlay(decision: Decision) -> go.Figure:
    risk = decision.risk
    figure = new_figure(axis(risk.name if risk else "Total cost", decision.unit), "Chance of a higher value")
    levels = np.linspace(0.002, 0.998, 250)
    for one, dash in zip(decision.ranking[:_MOST_LINES], cycle(("solid", "dash", "dot")), strict=False):
        if one.trials:
            values = np.quantile((risk.sign if risk else 1) * one.trials.items[TOTAL], levels)
            line = {"width": 3, "dash": dash}
            figure.add_scatter(x=values, y=1 - levels, mode="lines", name=label(one.alternative.title), line=line)
    return figure.update_yaxes(tickformat=".0%").update_layout(showlegend=True)


def build_comparison(comparison: Comparison) -> go.Figure:
    standings, measure = comparison.standings, comparison.measure
    figure = new_figure(axis(measure.name, measure.unit), "", 150 + 48 * len(standings))
    written = notation_for([one.value for one in standings], 3)
    rows = named_rows(figure, [f"{s.alternative.title}: {written(s.value)}" for s in standings])
    stacks: dict[str, list[float]] = {}
    for row, standing in enumerate(standings):
        for name, value in standing.parts or ((measure.name, standing.value),):
            stacks.setdefault(name, [0.0] * len(rows))[row] += value
    for name, values in stacks.items():
        if any(values):
            figure.add_bar(y=rows, x=values, orientation="h", name=label(name), hoverinfo="x+name")
    runs = [standing.simulation for standing in standings]
    _ranges(figure, [(row, run.p05, run.p95) for row, run in enumerate(runs) if run and run.p05 < run.p95])
    return figure.update_layout(barmode="relative", showlegend=True)


def build_sweep(sweep: Sweep, measure: Measure) -> go.Figure:
    figure = new_figure(axis(sweep.parameter.title, sweep.parameter.unit), axis("Result", measure.unit))
    for (alternative, values), dash in zip(sweep.curves, cycle(("solid", "dash", "dot")), strict=False):
        name = label(alternative.title)
        figure.add_scatter(x=sweep.points, y=values, mode="lines", name=name, line={"width": 3, "dash": dash})
    if sweep.points[0] > 0 and sweep.points[-1] > 100 * sweep.points[0]:
        figure.update_xaxes(type="log")
    return figure.update_layout(showlegend=True)

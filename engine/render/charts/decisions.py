"""Figures that set alternatives against each other."""

from itertools import cycle

import numpy as np
import plotly.graph_objects as go

from ...decisions.budget.portfolio import Portfolio
from ...decisions.comparison import Comparison
from ...decisions.decision import Decision
from ...decisions.intervals import IntervalChoice
from ...decisions.ledger import TOTAL
from ...decisions.replacement import Replacement
from ...decisions.sweeps import Sweep
from ...decisions.years import Years
from ...formats.numbers import format_number
from ...models.base import Measure
from ...study.laws import HOURS_PER_YEAR
from ..diagrams.svg import INK, MUTED
from .figures import BLUE, GREY, LIMIT, axis, label, named_rows, new_figure, writer
from .marks import mark
from .totals import MOST_BARS as MOST_BARS
from .totals import build_totals as build_totals
from .totals import draw_ranges

_MOST_LINES = 6


def _in_years(years: float) -> str:
    shown = format_number(years, 2 if years < 10 else 3)
    return f"{shown} year" if shown == "1" else f"{shown} years"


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
    if year := decision.payback(decision.winner):
        mark(figure, edges[year], "Pays back in year", "dot", written=lambda _: str(year))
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
    mark(figure, portfolio.budget, "Budget", "dash", LIMIT, writer([portfolio.budget], unit, 6))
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
        mark(figure, best, "Best age", written=_in_years)
    return figure.update_yaxes(rangemode="tozero")


def build_cost_against_interval(choice: IntervalChoice) -> go.Figure:
    now, longest = choice.interval.value or HOURS_PER_YEAR, choice.longest_within_targets
    marks = {"Now": now, "Cheapest": choice.cheapest, "Longest within targets": longest}
    shown = {name: hours for name, hours in marks.items() if hours and np.isfinite(hours)}
    hours = np.linspace(min(shown.values()) / 3, 2.5 * max(shown.values()), 120)
    money = choice.basis.baseline.study.economics.currency
    figure = new_figure("Test interval (years)", axis("Cost a year", money), 300)
    figure.add_scatter(x=hours / HOURS_PER_YEAR, y=choice.cost_at(hours), line={"width": 3, "color": BLUE})
    marked = np.array(list(shown.values()))
    dots = {"size": 11, "color": INK}
    figure.add_scatter(x=marked / HOURS_PER_YEAR, y=choice.cost_at(marked), mode="markers", marker=dots)
    for (name, at), colour in zip(shown.items(), (MUTED, INK, LIMIT), strict=False):
        mark(figure, at / HOURS_PER_YEAR, f"{name}:", "dot", colour, _in_years)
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
    figure = new_figure(axis(measure.name, measure.unit), "")
    stacks: dict[str, list[float]] = {}
    for row, standing in enumerate(standings):
        for name, value in standing.parts or ((measure.name, standing.value),):
            stacks.setdefault(name, [0.0] * len(standings))[row] += value
    values = [standing.value for standing in standings]
    ends = np.maximum(list(stacks.values()), 0).sum(axis=0).tolist()
    facts = list(map(writer(values, measure.unit), values))
    rows = named_rows(figure, [standing.alternative.title for standing in standings], facts, ends)
    for name, amounts in _largest(stacks).items():
        figure.add_bar(y=rows, x=amounts, orientation="h", name=label(name), hoverinfo="x+name")
    runs = [standing.simulation for standing in standings]
    draw_ranges(figure, {row: (run.p05, run.p95) for row, run in enumerate(runs) if run and run.p05 < run.p95})
    # The legend of the parts can take several lines.
    figure.layout.height += 12 * len(figure.data)
    return figure.update_layout(barmode="relative", bargap=0.45, showlegend=len(figure.data) > 1)


def _largest(stacks: dict[str, list[float]]) -> dict[str, list[float]]:
    """As many parts as have colours that can be told apart, and the sum of the rest."""
    parts = {name: amounts for name, amounts in stacks.items() if any(amounts)}
    rest = sorted(parts, key=lambda name: -max(map(abs, parts[name])))[_MOST_LINES:]
    if len(rest) < 2:
        return parts
    others = np.sum([parts.pop(name) for name in rest], axis=0).tolist()
    return parts | {f"{len(rest)} others": others}


def build_sweep(sweep: Sweep, measure: Measure) -> go.Figure:
    figure = new_figure(axis(sweep.parameter.title, sweep.parameter.unit), axis(measure.name, measure.unit, 36))
    for (alternative, values), dash in zip(sweep.curves, cycle(("solid", "dash", "dot")), strict=False):
        name = label(alternative.title)
        figure.add_scatter(x=sweep.points, y=values, mode="lines", name=name, line={"width": 3, "dash": dash})
    if sweep.points[0] > 0 and sweep.points[-1] > 100 * sweep.points[0]:
        figure.update_xaxes(type="log")
    return figure.update_layout(showlegend=True)

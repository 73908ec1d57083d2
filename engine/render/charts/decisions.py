"""Figures that set alternatives against each other."""

from itertools import cycle

import numpy as np
import plotly.graph_objects as go

from ...decisions.comparison import Comparison
from ...decisions.decision import Decision
from ...decisions.sweeps import Sweep
from ...formats.numbers import format_number
from ...models.base import Measure
from ..diagrams.svg import INK
from .figures import BLUE, GREY, ORANGE, axis, label, named_rows, new_figure


def build_present_costs(decision: Decision) -> go.Figure:
    appraisals = decision.appraisals
    figure = new_figure(axis("Total present cost", decision.unit), "", 130 + 44 * len(appraisals))
    rows = named_rows(figure, [f"{a.standing.alternative.title}: {format_number(a.total)}" for a in appraisals])
    for name, colour, amounts in (
        ("Capital and running costs", BLUE, [a.outlay for a in appraisals]),
        ("Risk, in money", ORANGE, [a.total - a.outlay for a in appraisals]),
    ):
        figure.add_bar(y=rows, x=amounts, orientation="h", name=name, marker_color=colour, hoverinfo="x+name")
    return figure.update_layout(barmode="relative")


def build_cost_against_risk(decision: Decision) -> go.Figure:
    measure, currency = decision.comparison.measure, decision.study.economics.currency
    figure = new_figure(axis("Present cost of the alternative", currency), axis("Risk", measure.unit), 400)
    dearest = max(appraisal.outlay for appraisal in decision.appraisals)
    for dominated, name, marker in (
        (False, "Worth considering", {"color": BLUE, "size": 14}),
        (True, "Dominated: another is no worse on either count", {"color": GREY, "size": 14, "symbol": "x"}),
    ):
        shown = sorted((a for a in decision.appraisals if a.dominated == dominated), key=lambda a: a.outlay)
        figure.add_scatter(
            x=[a.outlay for a in shown],
            y=[a.standing.value for a in shown],
            text=[label(a.standing.alternative.title) for a in shown],
            mode="markers+text" if dominated else "markers+text+lines",
            textposition=["top left" if a.outlay > 0.6 * dearest else "top right" for a in shown],
            cliponaxis=False,
            marker=marker,
            line={"dash": "dot", "width": 1},
            name=name,
        )
    return figure.update_layout(showlegend=True, legend={"y": 1.08})


def build_overlay(decision: Decision) -> go.Figure:
    measure = decision.comparison.measure
    figure = new_figure(axis(measure.name, measure.unit), "Chance of a higher value")
    for standing, dash in zip(decision.standings, cycle(("solid", "dash", "dot")), strict=False):
        if standing.simulation:
            values, shares = standing.simulation.exceedance()
            figure.add_scatter(
                x=np.append(values[0], values),
                y=np.append(1, shares),
                mode="lines",
                name=label(standing.alternative.title),
                line={"width": 3, "shape": "hv", "dash": dash},
            )
    return figure.update_yaxes(tickformat=".0%").update_layout(showlegend=True)


def build_comparison(comparison: Comparison) -> go.Figure:
    standings, measure = comparison.standings, comparison.measure
    figure = new_figure(axis(measure.name, measure.unit), "", 150 + 48 * len(standings))
    rows = named_rows(figure, [f"{s.alternative.title}: {format_number(s.value)}" for s in standings])
    stacks: dict[str, list[float]] = {}
    for row, standing in enumerate(standings):
        for name, value in standing.parts or ((measure.name, standing.value),):
            stacks.setdefault(name, [0.0] * len(rows))[row] += value
    for name, values in stacks.items():
        if any(values):
            figure.add_bar(y=rows, x=values, orientation="h", name=label(name), hoverinfo="x+name")
    runs = [standing.simulation for standing in standings]
    spans = [(row, run) for row, run in enumerate(runs) if run and run.p05 < run.p95]
    if spans:
        figure.add_scatter(
            x=[x for _, run in spans for x in (run.p05, run.p95, None)],
            y=[y for row, _ in spans for y in (row, row, None)],
            mode="lines+markers",
            line={"color": INK, "width": 2},
            marker={"symbol": "line-ns-open", "size": 14},
            name="5 to 95 % range",
            hoverinfo="x",
        )
    return figure.update_layout(barmode="relative", showlegend=True)


def build_sweep(sweep: Sweep, measure: Measure) -> go.Figure:
    figure = new_figure(axis(sweep.parameter.title, sweep.parameter.unit), axis("Result", measure.unit))
    for (alternative, values), dash in zip(sweep.curves, cycle(("solid", "dash", "dot")), strict=False):
        name = label(alternative.title)
        figure.add_scatter(x=sweep.points, y=values, mode="lines", name=name, line={"width": 3, "dash": dash})
    if sweep.points[0] > 0 and sweep.points[-1] > 100 * sweep.points[0]:
        figure.update_xaxes(type="log")
    return figure.update_layout(showlegend=True)

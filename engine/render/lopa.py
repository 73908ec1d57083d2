"""LOPA and safety-function results as words, rows and figures."""

import numpy as np
import plotly.graph_objects as go

from ..analysis.monte_carlo import Plan
from ..decisions.targets import Prospect, chance_of_meeting
from ..formats.numbers import format_number, format_percent
from ..models.compiled import CompiledStudy
from ..models.lopa import BEYOND_SIL_4, CompiledScenario, meets_target, sil_for
from ..models.safety_function import CompiledSafetyFunction
from ..study.errors import BowknotError
from ..study.laws import Values
from ..study.lopa import Scenario
from .figures import BLUE, GREY, RED, label, new_figure
from .svg import INK

PFD_ONLY = (
    "This checks the PFD band only, for low demand. It does not check a standard's architectural rules, such as "
    "hardware fault tolerance, nor systematic capability."
)


def need(reduction: float) -> str:
    if meets_target(reduction):
        return "none needed"
    level = int(sil_for(reduction))
    return {0: "less than SIL 1", BEYOND_SIL_4: "beyond SIL 4"}.get(level, f"SIL {level}")


def scenario_sentence(compiled: CompiledStudy, scenario: Scenario, plan: Plan) -> str:
    frequency, reduction = compiled.values(scenario.id, scenario.measure_id("reduction")).values()
    target = compiled.best_values(scenario.id)[compiled.models[scenario.id].model.tolerable][0]
    words = f"It happens {format_number(frequency)} times a year, against a tolerable {format_number(target)}."
    if meets_target(reduction):
        words += " The target is met: no further risk reduction is needed."
    else:
        words += f" The gap is a factor of {format_number(reduction)}, which calls for {need(reduction)}."
    try:
        chance = chance_of_meeting(compiled, scenario, plan)
    except BowknotError as error:
        return f"{words} The chance of meeting it is not known. {error.problems[0]}"
    return words + (
        "" if chance is None else f" Under uncertainty, the chance of meeting it is {format_percent(chance)}."
    )


def function_sentence(pfd: float) -> str:
    reduction = 1 / pfd if pfd else np.inf
    level = min(4, int(sil_for(reduction)))
    band = f"in the band of SIL {level}" if level else "short of SIL 1"
    return f"PFDavg is {format_number(pfd)}: a risk reduction of {format_number(reduction)}, {band}."


def credit_rows(model: CompiledScenario, values: Values) -> list[dict[str, str]]:
    return [
        {
            "Cause": credit.cause.title,
            "Layer": credit.layer.title,
            "PFD": format_number(values[credit.layer.pfd][0]) if credit.layer.pfd else "",
            "Credit": f"None: {credit.withheld}" if credit.withheld else "Yes",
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
        }
        for one in prospects
    ]


def _limit(figure: go.Figure, level: float, words: str, colour: str) -> None:
    line = {"color": colour, "dash": "dash", "width": 2}
    figure.add_shape(type="line", x0=0, x1=1, xref="paper", y0=level, y1=level, line=line)
    place = {"x": 0, "xref": "paper", "xanchor": "left", "y": np.log10(level), "yanchor": "top"}
    figure.add_annotation(text=words, showarrow=False, font_color=colour, **place)


def build_staircase(model: CompiledScenario, values: Values) -> go.Figure:
    names, steps = model.staircase(values)
    figure = new_figure("", "Frequency (per year)", 400)
    at, total, target = np.arange(len(names)), steps.sum(axis=0), float(values[model.model.tolerable][0])
    edges = np.column_stack([at - 0.5, at + 0.5]).ravel()
    for cause, row in zip(model.causes, steps, strict=True) if len(steps) > 1 else ():
        line = {"width": 2, "dash": "dot"}
        figure.add_scatter(x=edges, y=row.repeat(2), mode="lines", line=line, name=label(cause.title, 45))
    figure.add_scatter(x=edges, y=total.repeat(2), mode="lines", line={"color": INK, "width": 4}, name="All causes")
    _limit(figure, target, f"Tolerable: {format_number(target)}", RED)
    reach = np.log10([target, *steps[steps > 0], *total[total > 0]])
    figure.update_yaxes(type="log", range=(reach.min() - 0.8, reach.max() + 0.8), minexponent=2, dtick=1)
    return figure.update_xaxes(
        tickvals=at,
        ticktext=[f"<b>{format_number(v, 3)}</b><br>{label(name, 14)}" for name, v in zip(names, total, strict=True)],
        showgrid=False,
        tickangle=0,
        zeroline=False,
    )


def build_interval(model: CompiledSafetyFunction, values: Values) -> go.Figure:
    hours, pfds = model.against_interval(values)
    figure = new_figure("Proof test interval of all groups (months)", "PFDavg")
    total, months = pfds.sum(axis=0), hours / 730
    figure.add_scatter(x=months, y=total, mode="lines", line={"color": BLUE, "width": 4}, name="Whole function")
    for group, row in zip(model.groups, pfds, strict=True):
        figure.add_scatter(x=months, y=row, mode="lines", line={"dash": "dot"}, name=label(group.title))
    for level in range(1, 5):
        if total[0] / 10 < 10.0**-level < total[-1] * 10:
            _limit(figure, 10.0**-level, f"SIL {level}", GREY)
    return figure.update_xaxes(type="log", tickvals=[1, 3, 6, 12, 24, 60, 120]).update_yaxes(
        type="log", minexponent=2, dtick=1
    )

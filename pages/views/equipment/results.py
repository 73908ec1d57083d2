"""The views of an equipment's losses, one for each tab."""

from datetime import date

import streamlit as st

from engine.analysis.losses import BAND_TRIALS, Losses
from engine.decisions.replacement import replacement_warnings, replacements
from engine.formats.numbers import format_count, format_number, format_percent, format_quantity
from engine.render.charts.decisions import build_cost_against_age
from engine.render.charts.figures import axis, build_bars
from engine.render.charts.losses import build_curve
from engine.render.text.decisions import replacement_rows
from engine.render.text.losses import FIRST_FAILURE, REPAIRABLE, component_rows, total_figures
from pages.ui.fields import pick
from pages.ui.pictures import chart
from pages.ui.words import figures, literal, table, warn

LEVELS = {"0.95": "95 %", "0.99": "99 %", "0.9": "90 %"}


def by_component(losses: Losses, money: str) -> None:
    parts = sorted(losses.components(), key=lambda part: -part.expected_loss)
    if missing := [f'"{part.name}"' for part in parts if part.misses]:
        st.warning(literal(f"Less reliable than the tolerable risk needs: {', '.join(missing)}."))
    names, amounts = [part.name for part in parts[:15]], [part.expected_loss for part in parts[:15]]
    chart(build_bars(names, amounts, axis("Expected loss", f"{money} per year")))
    helps = {
        "First to fail": "The probability that it is the first to fail, within the operating period.",
        "Reliability": "The probability that it does not fail within the operating period.",
        "Needed": "1 − tolerable risk / cost of one failure. Set the tolerable risk under Times and limits.",
    }
    table(component_rows(losses), helps, name="components")


def when_to_replace(losses: Losses, money: str) -> None:
    compiled, model_id = losses.compiled, losses.model.model.id
    plans = replacements(compiled, model_id)
    if not plans:
        st.info("Give a component a Weibull life, its age and a replacement cost.")
        return
    warn(replacement_warnings(compiled, model_id))
    table(replacement_rows(plans, money, date.today().year), name="replacement")
    if wearing := {plan.component.id: plan for plan in plans if plan.life.shape > 1 and plan.life.first_year}:
        titles = {name: plan.component.title for name, plan in wearing.items()}
        chart(build_cost_against_age(wearing[pick("Cost curve of", titles, "cost_curve")], money))
    st.caption("Level yearly costs from new, at the best estimates, and discounted as Loss comparison's totals are.")


def total_loss(losses: Losses, money: str) -> None:
    with st.container(width=200):
        level = float(pick("Level for value at risk", LEVELS, "risk_level"))
    helps = {
        "Value at risk": f"The total stays at or below this with a probability of {format_percent(level)}.",
        "Expected shortfall": f"The mean of the worst {format_percent(1 - level)} of outcomes.",
    }
    figures(total_figures(losses, level), helps)
    if losses.total.any_loss:
        title = axis(f"Total loss over {format_count(losses.horizon, 'year')}", money)
        marks = {"Value at risk": losses.total.tail(level)[0], "Limit": losses.setting("total_limit")}
        chart(build_curve(losses.total_exceedance(), title, "Chance of a larger loss", marks))
    st.caption(f"{REPAIRABLE} A band, from {BAND_TRIALS} trials, appears once inputs have ranges.")


def first_failure(losses: Losses, money: str) -> None:
    values, limit = losses.values, losses.setting("limit")
    shown = {
        "Chance of a failure": format_percent(values["failure_probability"]),
        "Expected potential loss": format_quantity(values["potential_loss"], money),
        "Expected conditional loss": format_quantity(values["conditional_loss"], money),
    }
    if limit is not None:
        shown[f"Above {format_quantity(limit, money, 6)}"] = format_percent(values["exceeds_limit"])
        shown["The same, given a failure"] = format_percent(values["exceeds_limit_given_failure"])
    figures(shown)
    if values["potential_loss"]:
        for column, name in zip(st.columns(2), ("Potential loss", "Conditional loss"), strict=True):
            with column:
                curve = losses.first_exceedance(given_failure=name == "Conditional loss")
                chart(build_curve(curve, axis(name, money), "Chance of a larger loss", {"Limit": limit}))
    st.caption(f"The operating period is {format_number(losses.model.study.mission_time)} hours. {FIRST_FAILURE}")


def reliability(losses: Losses, _: str) -> None:
    figures(
        {
            "Mean time between failures": format_quantity(losses.values["mtbf"], "hours"),
            "Availability": format_number(losses.values["availability"], 6),
            "Chance of no failure in the operating period": format_number(losses.values["reliability"]),
        },
        {"Availability": "The share of time that it runs: 1 / (1 + downtime per hour of running)."},
    )
    marks: dict[str, float | None] = {"Operating period": losses.model.study.mission_time}
    chart(build_curve(losses.reliability(), "Time from now (hours)", "Chance of no failure", marks))


VIEWS = {
    "By component": by_component,
    "When to replace": when_to_replace,
    "Total loss": total_loss,
    "First failure": first_failure,
    "Reliability": reliability,
}

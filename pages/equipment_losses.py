"""What will failures cost?"""

import streamlit as st

from engine.analysis.losses import BAND_TRIALS, Losses
from engine.edits import equipment as equipment_edits
from engine.formats.numbers import format_count, format_number, format_percent, format_quantity
from engine.render import loss_tables
from engine.render.figures import axis, build_bars
from engine.render.loss_charts import build_curve
from engine.study.equipment import EquipmentLosses
from pages.ui.equipment_editor import equipment_editor
from pages.ui.fields import pick
from pages.ui.frame import guarded, page
from pages.ui.models import has_result, pick_model
from pages.ui.simulation import chart
from pages.ui.words import answer, figures, literal, open_tab, table

LEVELS = {"0.95": "95 %", "0.99": "99 %", "0.9": "90 %"}


def by_component(losses: Losses, money: str) -> None:
    parts = sorted(losses.components(), key=lambda part: -part.expected_loss)
    if missing := [f'"{part.name}"' for part in parts if part.misses]:
        st.warning(literal(f"Less reliable than the tolerable risk needs: {', '.join(missing)}."))
    names, amounts = [part.name for part in parts[:15]], [part.expected_loss for part in parts[:15]]
    chart(build_bars(names, amounts, axis("Expected loss", f"{money} per year")))
    helps = {
        "Fails first": "The probability that it is the first to fail, within the mission time.",
        "Reliability": "The probability that it does not fail within the mission time.",
        "Needed": "1 − tolerable risk / cost of one failure. Set the tolerable risk under Times and limits.",
    }
    table(loss_tables.component_rows(losses), helps, name="components")


def total_loss(losses: Losses, money: str) -> None:
    with st.container(width=200):
        level = float(pick("Level for value at risk", LEVELS, "risk_level"))
    helps = {
        "Value at risk": f"The total stays at or below this with a probability of {format_percent(level)}.",
        "Expected shortfall": f"The mean of the worst {format_percent(1 - level)} of outcomes.",
    }
    figures(loss_tables.total_figures(losses, level), helps)
    if losses.total.any_loss:
        title = axis(f"Total loss over {format_count(losses.horizon, 'year')}", money)
        marks = {"Value at risk": losses.total.tail(level)[0], "Limit": losses.setting("total_limit")}
        chart(build_curve(losses.total_exceedance(), title, "Chance of a larger loss", marks))
    st.caption(f"{loss_tables.REPAIRABLE} A band, from {BAND_TRIALS} trials, appears once inputs have ranges.")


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
    st.caption(f"Mission time: {format_number(losses.model.study.mission_time)} hours. {loss_tables.FIRST_FAILURE}")


def reliability(losses: Losses, _: str) -> None:
    figures(
        {
            "Mean time between failures": format_quantity(losses.values["mtbf"], "hours"),
            "Availability": format_number(losses.values["availability"], 6),
            "Reliability over the mission time": format_number(losses.values["reliability"]),
        },
        {"Availability": "The share of time that it runs: 1 / (1 + downtime per hour of running)."},
    )
    marks: dict[str, float | None] = {"Mission time": losses.model.study.mission_time}
    chart(build_curve(losses.reliability(), "Time from new (hours)", "Chance of no failure", marks))


VIEWS = {
    "By component": by_component,
    "Total loss": total_loss,
    "First failure": first_failure,
    "Reliability": reliability,
}

with page("Equipment losses") as view:
    model = pick_model(
        view, EquipmentLosses, "system", "Gas compressor", equipment_edits.add_equipment, "arctic_systems"
    )
    if model is None:
        st.stop()
    with st.container(), guarded():
        if has_result(view, model):
            losses = Losses(view.compiled, model.id)
            answer(loss_tables.loss_sentence(losses))
            with open_tab(list(VIEWS), "loss_view") as name:
                VIEWS[name](losses, view.study.economics.currency)
    equipment_editor(view.study, model)

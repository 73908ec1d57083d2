"""The views of a comparison, one for each tab under its verdict."""

from collections.abc import Callable

import streamlit as st

from engine.analysis.sweep import suggested_span
from engine.decisions import switching
from engine.decisions.comparison import contenders
from engine.decisions.decision import Decision
from engine.decisions.risk_matrix import TRIALS, place
from engine.decisions.sweeps import sweep_alternatives
from engine.formats.numbers import editable_number, format_quantity
from engine.formats.quantities import read_quantity
from engine.models.compiled import CompiledStudy
from engine.render.charts.decisions import (
    build_comparison,
    build_cost_against_risk,
    build_overlay,
    build_present_costs,
    build_sweep,
)
from engine.render.charts.figures import axis, build_bars
from engine.render.diagrams.matrix import draw_matrix
from engine.render.text.decisions import (
    HELP,
    category_rows,
    differences,
    event_rows,
    money_rows,
    standing_rows,
    switch_rows,
)
from pages.ui.element_fields import currency_field
from pages.ui.fields import number_field, pick
from pages.ui.frame import guarded
from pages.ui.matrix_editor import matrix_editor, offer_matrix
from pages.ui.pictures import chart
from pages.ui.session import Change
from pages.ui.words import answer, literal, table, warn

_NEEDS_TRIALS = "This needs uncertain inputs and a simulation. Give inputs a low and a high value under Uncertainty."


def _risk(decision: Decision) -> None:
    chart(build_comparison(decision.comparison))
    table(standing_rows(decision), HELP, name="alternatives")
    if decision.weighs_costs:
        st.caption("The chance of being best and the regret are on total present cost: see Costs and benefits.")


def _money(decision: Decision) -> None:
    study, measure = decision.study, decision.comparison.measure
    economics = study.economics

    def setting(field: str) -> Callable[[float | None], Change]:
        return lambda value: lambda now: now.changed(economics=now.economics.changed(**{field: value}))

    worth, years, rate, factor, currency = st.columns([3, 2, 2, 3, 2])
    with worth:
        unit = measure.priced_unit
        if decision.in_money:
            st.caption("This result is in money already.")
        else:
            number_field(
                f"Money value per unit ({unit})",
                decision.money,
                f"|money:{measure.id}",
                lambda money: lambda now: now.changed(economics=now.economics.valuing(measure.id, money)),
                "What avoiding one is worth. Leave it empty to rank on risk alone.",
                economics.currency,
            )
    with years:
        number_field("Years to appraise", economics.years, "|years", setting("years"), unit="years")
    with rate:
        number_field("Discount rate", economics.discount_rate, "|rate", setting("discount_rate"), "0.04 or 4%.")
    with factor:
        hint = "ALARP: a measure is called for unless it costs more than this many times its benefit."
        number_field("Disproportion factor", economics.disproportion, "|alarp", setting("disproportion"), hint)
    with currency:
        currency_field(study)
    if not decision.has_costs:
        st.info("No alternative has a cost, so they are compared on risk alone. Enter costs below.")
        return
    if decision.weighs_costs:
        chart(build_present_costs(decision))
    table(money_rows(decision), HELP, name="costs")
    chart(build_cost_against_risk(decision))
    st.caption("Capital is spent now. Running costs and risk fall at the end of each year, and are discounted.")


def _flips(decision: Decision) -> None:
    study, measure = decision.study, decision.comparison.measure
    points, untried = switching.switch_points(decision)
    credible = len({point.parameter.stream for point in points if point.credible})
    answer(
        f"The choice turns on {credible} of the inputs within their own ranges."
        if credible
        else "No input has a range yet. These are the values at which the choice would change."
        if not any(parameter.shape for parameter in study.parameters)
        and not any(o.has_own_range for one in study.alternatives for o in one.overrides)
        else f"No single input{' that was tried' * bool(untried)} changes the choice within its own range."
    )
    if points:
        table(switch_rows(points), name="switch_points")
    st.caption(
        f"Each input moves alone, from 1/{switching.REACH:g} to {switching.REACH:g} times its best estimate. "
        "An alternative that scales the input keeps its factor."
        + f" The {untried} inputs with the narrowest tornado bars were not tried."
        * bool(untried)
    )
    inputs = {p.id: p.title for p in CompiledStudy(study).function(measure.id).parameters}
    if not inputs:
        return
    with st.container(horizontal=True):
        nearest = {point.parameter.id: inputs[point.parameter.id] for point in points if point.parameter.id in inputs}
        parameter = study.parameter(pick("Input to sweep", nearest | inputs, "swept"))
        ends = [
            st.text_input(label, editable_number(end), key=f"sweep:{parameter.id}:{label}:{end}", width=150)
            for label, end in zip(("From", "To"), suggested_span(study, parameter), strict=True)
        ]
    sweep = sweep_alternatives(
        study,
        measure.id,
        parameter.id,
        *(
            read_quantity(text, study.unit_for(parameter), label, study.economics.currency).value or 0
            for text, label in zip(ends, ("From", "To"), strict=True)
        ),
    )
    chart(build_sweep(sweep, measure))
    st.caption(literal(" ".join(["The lines show the risk, without costs.", *sweep.notes])))


def _information(decision: Decision) -> None:
    if decision.trials is None:
        st.info(_NEEDS_TRIALS)
    elif not decision.perfect_information:
        answer("Nothing is worth finding out first: the same alternative is best in every trial.")
    else:
        ranked = [entry for entry in decision.information if entry[1] > 0.005 * decision.perfect_information][:15]
        worth = format_quantity(decision.perfect_information, decision.unit, 3)
        words = f"Knowing every input for certain is worth {worth}."
        if ranked:
            answer(f'{words} Find out "{ranked[0][0].title}" first.')
            names, values = [parameter.title for parameter, _ in ranked], [value for _, value in ranked]
            chart(build_bars(names, values, axis("Worth of knowing it", decision.unit)))
        else:
            answer(f"{words} " + ("No one input settles it." if decision.information else "Run 2,000 trials or more."))
        st.caption(
            "The value of perfect information is the most that a study or a test could be worth to this choice. "
            "The figures for single inputs are regression estimates from the trials, and need not add up."
        )


def _overlay(decision: Decision) -> None:
    if decision.trials is None:
        st.info(_NEEDS_TRIALS)
    else:
        chart(build_overlay(decision))
        st.caption("The spread is our ignorance of the inputs, not the variation from year to year.")


def _matrix(decision: Decision) -> None:
    study, measure = decision.study, decision.comparison.measure
    if study.matrix is None:
        offer_matrix(measure.amount_unit)
        return
    placements = {}
    with st.container(), guarded():
        placements = {alternative.title: place(function) for alternative, function in contenders(study, measure.id)}
    if placements:
        options = {name: name for name in placements} | {"": "All alternatives"}
        shown = pick("End events under", options, "matrix_alternative")
        chosen = {shown: placements[shown]} if shown else placements
        warn(text for placement in chosen.values() for text in placement.warnings)
        st.html(draw_matrix(study.matrix, chosen))
        table(category_rows(placements), name="categories")
        with st.expander("Each event"):
            table(event_rows(chosen), name="matrix_events")
        st.caption(
            f"An alternative is in the category of its worst event. Chances are from {TRIALS:,} trials. A value on a "
            "border is in the higher class. Events that never happen or do no harm are not drawn."
        )
    else:
        st.html(draw_matrix(study.matrix))
    with st.expander("Edit the matrix", expanded=not placements):
        matrix_editor(study, study.matrix)


def _differences(decision: Decision) -> None:
    if rows := differences(decision.study):
        table(rows, name="differences")
    else:
        st.info("No alternative changes anything yet. Change an input below.")


VIEWS = {
    "Risk": _risk,
    "Costs and benefits": _money,
    "Would it flip?": _flips,
    "Worth finding out": _information,
    "Distributions": _overlay,
    "Risk matrix": _matrix,
    "What differs": _differences,
}

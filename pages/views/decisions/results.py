"""The views of a decision, one for each tab under its verdict."""

import streamlit as st

from engine.analysis.sweep import suggested_span
from engine.decisions import switching
from engine.decisions.comparison import compare, contenders
from engine.decisions.decision import Decision
from engine.decisions.information import information_by_input, perfect_information
from engine.decisions.kept import within_its_budget
from engine.decisions.menu import TRIALS as PORTFOLIO_TRIALS
from engine.decisions.risk_matrix import TRIALS, place
from engine.decisions.sweeps import sweep_alternatives
from engine.formats.numbers import editable_number, format_quantity
from engine.formats.quantities import read_quantity
from engine.models.base import Measure
from engine.models.compiled import CompiledStudy
from engine.render.charts.decisions import (
    build_comparison,
    build_cumulative,
    build_frontier,
    build_overlay,
    build_sweep,
)
from engine.render.charts.figures import axis, build_bars
from engine.render.charts.uncertainty import build_tornado
from engine.render.diagrams.matrix import draw_matrix
from engine.render.text.decisions import (
    HELP,
    appraisal_rows,
    category_rows,
    event_rows,
    flips_start,
    frontier_rows,
    only_singles,
    standing_rows,
    switch_rows,
)
from engine.render.text.ledger import TIMING, ledger_rows
from engine.render.text.speech import how_often_right
from engine.render.text.verdict import alarp_beside, alarp_sentence, funding, other_sets, reliability_paradox
from engine.study.alternatives import Alternative
from engine.study.schema import Study
from pages.ui import session
from pages.ui.fields import number_field, pick
from pages.ui.frame import guarded, pick_measure
from pages.ui.matrix_editor import matrix_editor, offer_matrix
from pages.ui.pictures import chart
from pages.ui.simulation import kept_result
from pages.ui.words import answer, folded, literal, table, warn

from .editor import economics_setting

_NEEDS_MONEY = "This needs a consequence with a money value. Give one under What counts."
_NEEDS_TRIALS = "This needs uncertain inputs and a simulation. Give inputs a low and a high value under Uncertainty."


def _say_if_only_singles(decision: Decision) -> None:
    if words := only_singles(decision):
        st.info(words)


def _figures(decision: Decision) -> None:
    portfolio = within_its_budget(decision)
    if words := alarp_beside(portfolio) if portfolio else alarp_sentence(decision):
        answer(words)
    _say_if_only_singles(decision)
    table(appraisal_rows(decision), HELP, name="alternatives")
    if not decision.risk:
        st.caption(
            "Totals are present values, averaged over the uncertainty. Capital is paid at the start of its year, and "
            "running costs and losses at the end of each."
        )


def _by_year(decision: Decision) -> None:
    if decision.risk:
        st.info(_NEEDS_MONEY)
    else:
        _say_if_only_singles(decision)
        chart(build_cumulative(decision))
        table(ledger_rows(decision), name="ledger")
        st.caption(TIMING)


def _budget(decision: Decision) -> None:
    study = session.tab().head.study
    budget, money = study.economics.budget, study.economics.currency
    with st.container(width=240):
        number_field("Budget for capital", budget, "|budget", economics_setting("budget"), unit=money)
    if decision.risk:
        st.info(_NEEDS_MONEY)
    elif not decision.contenders[1:]:
        st.info("There is nothing to spend it on yet. Add measures under Alternatives.")
    if not (portfolio := within_its_budget(decision)):
        return
    answer(f"{funding(portfolio).words} {other_sets(portfolio)}")
    shares = portfolio.shares
    columns = st.columns([3, 2] if shares else 1)
    with columns[0]:
        chart(build_frontier(portfolio))
    notes = ["Every set within the budget was tried, with their interactions."] * portfolio.proven
    notes += ["Beyond the budget, the sets were searched."] * (portfolio.proven and not portfolio.frontier_is_proven)
    if shares and shares.by_measure:
        likeliest = sorted(shares.by_measure.items(), key=lambda entry: -entry[1])[:12]
        names, percents = [one.title for one, _ in likeliest], [round(100 * share) for _, share in likeliest]
        with columns[1]:
            chart(build_bars(names, percents, "In the best set (% of trials)"))
        among = "every set within the budget" if shares.complete else "the leading sets"
        notes.append(f"In each of {PORTFOLIO_TRIALS} trials, the best of {among} is counted.")
        notes.append(f"The chosen set is best on average, and the very best {how_often_right(shares.of_chosen)}.")
    st.caption(" ".join(notes))
    with st.expander("The best set for every budget"):
        table(frontier_rows(portfolio), name="frontier")


def _one_result(decision: Decision) -> None:
    study = decision.study
    measure = decision.risk or pick_measure(decision.basis.baseline)
    finished = [one.alternative for one in decision.contenders]
    subject = study.model_fingerprint, measure.id, decision.plan
    comparison = kept_result(
        "comparison", subject, lambda tell: compare(study, measure.id, decision.plan, tell, among=finished)
    )
    if paradox := reliability_paradox(study, comparison):
        answer(paradox)
    warn(comparison.warnings)
    chart(build_comparison(comparison))
    table(standing_rows(comparison), name="one_result")
    for label, show in (("Along one input", _sweep), ("Risk matrix", _matrix)):
        with folded(label, f"one_result:{label}") as is_open, guarded():
            if is_open:
                show(study, measure, finished)


def _flips(decision: Decision) -> None:
    _say_if_only_singles(decision)
    points, untried = kept_result("flips", decision, lambda tell: switching.switch_points(decision, tell))
    credible = len({point.parameter.stream for point in points if point.credible})
    answer(
        f"The choice turns on {credible} of the inputs within their own ranges."
        if credible
        else "No input has a range yet. These are the values at which the choice would change."
        if not decision.is_uncertain
        else f"No single input{' that was tried' * bool(untried)} changes the choice within its own range."
    )
    if (drivers := switching.margin_tornado(decision)) and drivers.swings:
        chart(build_tornado(drivers))
    if points:
        table(switch_rows(points), name="switch_points")
    st.caption(
        f"{literal(flips_start(decision))} It goes from 1/{switching.REACH:g} to {switching.REACH:g} times its value. "
        "An alternative keeps its own value or factor, which is tried too."
        + f" Not tried: {untried} that move the total least, or change a computed number."
        * bool(untried)
    )


def _sweep(study: Study, measure: Measure, among: list[Alternative]) -> None:
    inputs = {p.id: p.title for p in CompiledStudy(study).function(measure.id).parameters}
    if not inputs:
        return
    with st.container(horizontal=True):
        parameter = study.parameter(pick("Input to sweep", inputs, "swept"))
        ends = [
            st.text_input(label, editable_number(end), key=f"sweep:{parameter.id}:{label}:{end}", width=150)
            for label, end in zip(("From", "To"), suggested_span(study, parameter), strict=True)
        ]
    low, high = (
        read_quantity(text, study.unit_for(parameter), label, study.economics.currency).value or 0
        for text, label in zip(ends, ("From", "To"), strict=True)
    )
    sweep = sweep_alternatives(study, measure.id, parameter.id, low, high, among=among)
    chart(build_sweep(sweep, measure))
    st.caption(literal(" ".join(["The lines show the risk, without costs.", *sweep.notes])))


def _information(decision: Decision) -> None:
    _say_if_only_singles(decision)
    most, by_input = perfect_information(decision), information_by_input(decision)
    if decision.trials is None:
        st.info(_NEEDS_TRIALS)
    elif not most:
        answer("Nothing is worth finding out first: the same alternative is best in every trial.")
    else:
        ranked = [entry for entry in by_input if entry[1] > 0.005 * most][:15]
        worth = format_quantity(most, decision.unit, 3)
        words = f"Knowing every input exactly is worth {worth}."
        if ranked:
            answer(f'{words} Find out "{ranked[0][0].title}" first.')
            names, values = [parameter.title for parameter, _ in ranked], [value for _, value in ranked]
            chart(build_bars(names, values, axis("Worth of knowing it", decision.unit)))
        else:
            answer(f"{words} " + ("No one input settles it." if by_input else "Run 2,000 trials or more."))
        st.caption(
            "The value of perfect information is the most that a study or a test could be worth to this choice. "
            "The figures for single inputs are regression estimates from the trials, and need not add up."
        )


def _overlay(decision: Decision) -> None:
    if decision.trials is None:
        st.info(_NEEDS_TRIALS)
    else:
        _say_if_only_singles(decision)
        chart(build_overlay(decision))
        st.caption("The spread is our ignorance of the inputs, not the variation from year to year.")


def _matrix(study: Study, measure: Measure, among: list[Alternative]) -> None:
    if study.matrix is None:
        offer_matrix(measure.amount_unit)
        return
    placements = {}
    with st.container(), guarded():
        placements = {
            alternative.title: place(function) for alternative, function in contenders(study, measure.id, among)
        }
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


VIEWS = {
    "Figures": _figures,
    "Year by year": _by_year,
    "Budget": _budget,
    "Would it flip?": _flips,
    "Worth finding out": _information,
    "Spread": _overlay,
    "One result": _one_result,
}

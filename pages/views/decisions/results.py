"""The views of a decision, one for each tab under its verdict."""

import streamlit as st

from engine.decisions import switching
from engine.decisions.budget.menu import TRIALS as PORTFOLIO_TRIALS
from engine.decisions.budget.portfolio import Portfolio
from engine.decisions.decision import Decision
from engine.decisions.information import information_by_input, perfect_information
from engine.decisions.kept import funded, within_its_budget
from engine.formats.numbers import format_quantity
from engine.render.charts.decisions import (
    MOST_BARS,
    build_cumulative,
    build_frontier,
    build_overlay,
    build_totals,
)
from engine.render.charts.figures import axis, build_bars
from engine.render.charts.uncertainty import build_tornado
from engine.render.text.decisions import (
    HELP,
    appraisal_rows,
    flips_start,
    frontier_rows,
    only_singles,
    switch_rows,
)
from engine.render.text.ledger import TIMING, ledger_rows
from engine.render.text.speech import how_often_right
from engine.render.text.verdict import alarp_beside, alarp_sentence, funding, other_sets
from pages.ui import session
from pages.ui.errors import guarded
from pages.ui.fields import number_field, pick_buttons
from pages.ui.pictures import chart
from pages.ui.simulation import kept_result
from pages.ui.waiting import go_on_after_all
from pages.ui.words import answer, card, folded, literal, table

from .editor import economics_setting
from .one_result import one_result_view

_MOST_BESIDE_THE_CHART = 4
_NEEDS_MONEY = "This needs a consequence with a money value. Give one under Alternatives, in What counts."
_NEEDS_TRIALS = "This needs uncertain inputs and a simulation. Give inputs a low and a high value under Uncertainty."


def _say_if_only_singles(decision: Decision) -> None:
    if words := only_singles(decision):
        st.info(words)


def _ask_for_every_set() -> None:
    go_on_after_all()
    st.session_state["try_every_set"] = True


def _offer_every_set(portfolio: Portfolio) -> None:
    st.button("Try every set", help="It can take many minutes. Any other click stops it.", on_click=_ask_for_every_set)
    if st.session_state.pop("try_every_set", False):
        funded(portfolio.decision, portfolio.budget, patient=True)
        st.rerun()


def _answer(decision: Decision) -> None:
    portfolio = within_its_budget(decision)
    if portfolio and portfolio.gave_up:
        _offer_every_set(portfolio)
    has_choice = bool(decision.contenders[1:])
    is_side_by_side = has_choice and not decision.risk and len(decision.ranking) <= _MOST_BESIDE_THE_CHART
    picture, lines = st.columns([5, 6]) if is_side_by_side else (st.container(), st.container())
    with picture:
        if has_choice:
            with card(decision.risk.name if decision.risk else "Whole-life cost", height="stretch"):
                chart(build_totals(decision, portfolio))
                if decision.ranking[MOST_BARS:]:
                    st.caption(f"The best {MOST_BARS} of {len(decision.ranking)} are drawn. The table below has all.")
        else:
            st.info("Name something that you could do, under Alternatives.")
    with lines:
        if not decision.risk:
            basis = "in today's money" if decision.trials is None else "averaged over the ranges"
            with card(f"Where it comes from, {basis}", height="stretch"):
                table(ledger_rows(decision, averaged=True), name="lines", ends_in_total=True)
    with card("Each alternative"):
        if words := alarp_beside(portfolio) if portfolio else alarp_sentence(decision):
            answer(words)
        _say_if_only_singles(decision)
        table(appraisal_rows(decision), HELP, name="alternatives")
        if not decision.risk:
            st.caption("Totals are present values, averaged over the uncertainty.")
    with folded("One result, without costs", "one_result") as is_open, guarded():
        if is_open:
            one_result_view(decision)


def _how_sure(decision: Decision) -> None:
    views = {"Would it flip?": _flips, "Worth finding out": _information, "Spread": _overlay}
    pick_buttons("How sure", {name: name for name in views}, "how_sure", next(iter(views)))
    views.get(st.session_state.get("how_sure", ""), _flips)(decision)


def _over_time(decision: Decision) -> None:
    if decision.risk:
        st.info(_NEEDS_MONEY)
    else:
        _say_if_only_singles(decision)
        chart(build_cumulative(decision))
        table(ledger_rows(decision), name="ledger", ends_in_total=True)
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


VIEWS = {"Answer": _answer, "How sure": _how_sure, "Over time": _over_time, "Budget": _budget}

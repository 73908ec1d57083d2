"""A fitted distribution: the answer, its pictures and its checks."""

from functools import partial

import streamlit as st

from engine.fitting.columns import bare_heading
from engine.fitting.empirical import empirical_curve
from engine.fitting.families import FAMILIES, WEIBULL
from engine.fitting.fit import Fit
from engine.fitting.goodness import Check, goodness_of_fit, rejections
from engine.fitting.groups import Comparison, compare_groups
from engine.fitting.least_squares import least_squares, suggested_width
from engine.fitting.ranking import Ranking, rank_families
from engine.fitting.records import Records, read_records
from engine.formats.numbers import parse_number
from engine.render.charts.fitting import (
    build_cumulative,
    build_density,
    build_funnel,
    build_groups,
    build_probability_plot,
)
from engine.render.text.fitting import (
    check_rows,
    comparison_sentence,
    comparison_warnings,
    estimate_rows,
    group_rows,
    ranking_rows,
    reading_sentence,
    row_readings,
    values_sentence,
)
from engine.render.text.flags import without_flags
from engine.render.text.input_leads import fit_lead
from engine.study.errors import BowknotError
from engine.study.records import capital
from engine.study.schema import Study
from pages.ui.fields import pick
from pages.ui.lead import lead
from pages.ui.pictures import chart
from pages.ui.words import downloads, literal, open_tab, table, warn

from .choices import Choice, with_dates
from .questions import ask, open_doubts
from .source import KEEP, Loaded, remembered
from .use import use_fit

_METHODS = {"mle": "Maximum likelihood", "ranks": "Least squares, ranked", "bins": "Least squares, binned"}
_PLOTS = {
    "Probability plot": build_probability_plot,
    "Histogram": build_density,
    "Cumulative": build_cumulative,
}
_MOST_ERRORS = 3


def fit_view(study: Study, loaded: Loaded, choice: Choice) -> None:
    choice = with_dates(loaded, choice)
    doubts = [] if choice.question else open_doubts(loaded, choice)
    # A fit of all groups together is still right as it stands, so that question need not hold it up.
    pressing = [doubt for doubt in doubts if doubt.guess != "group"]
    if choice.question or pressing:
        if pressing:
            st.info("Before the fit: a column that is not used could change the result.")
            ask(loaded, pressing[0])
        else:
            st.info(literal(choice.question))
        loaded.preview()
        return
    inputs = loaded.key, choice.table.decimal, choice.table.date_order, choice.layout, choice.filters
    try:
        records = remembered("records", inputs, lambda: read_records(choice.table, choice.layout, choice.filters))
        if records.are_lives:
            st.markdown(literal(f'{reading_sentence(records.sample)} The tab "Rows" shows each one.'))
        ranking = remembered("ranking", records.sample, lambda: rank_families(records.sample))
        fit, fits, missing = _chosen_fits(loaded, records, ranking)
    except BowknotError as error:
        st.error(literal(without_flags(BowknotError.of(error.problems[:_MOST_ERRORS]))))
        if rest := error.problems[_MOST_ERRORS:]:
            st.expander(f"{len(rest):,} more problems").text("\n".join(map(without_flags, rest[:1000])))
        loaded.preview()
        return
    likeliest, unit = fits[0], choice.unit
    checks = remembered("checks", likeliest, lambda: goodness_of_fit(likeliest))
    lead(fit_lead(fit, unit, records.are_lives), compact=True)
    basis = f"{values_sentence(fit, unit)} By {fit.method}"
    basis += "." if records.are_lives else f", from {fit.sample.describe()}."
    left_out = (
        f" Filters kept {records.funnel[-1].left:,} of {records.funnel[0].left:,} rows." if records.funnel[1:] else ""
    )
    st.caption(literal(basis + left_out))
    with st.container():
        warn(
            [
                *map(without_flags, records.warnings),
                *fit.warnings,
                *rejections(fit, checks),
                *ranking.warnings(fit.family.name),
            ]
        )
    for doubt in doubts[:1]:
        ask(loaded, doubt)
    group = choice.layout.columns.group
    tabs = [*([] if group is None else ["Groups"]), *_PLOTS, "Estimates", "Quality of fit", "Rows", "Use in study"]
    with open_tab(tabs, f"fit:tab:{group}") as tab:
        if tab == "Groups" and group is not None:
            compare = partial(compare_groups, choice.table, choice.layout, choice.filters, fit.family, group)
            _groups(remembered("groups", (inputs, fit.family.name), compare), _axis_name(choice), unit)
        elif tab in _PLOTS:
            _plot(tab, fits, _axis_name(choice), unit)
        elif tab == "Estimates":
            table(estimate_rows(fits, unit), name="estimates")
            methods = [f"Intervals for {one.method}: {one.confidence.method}." for one in fits]
            st.caption(literal(" ".join([*methods, missing])))
        elif tab == "Quality of fit":
            _quality(likeliest, checks, ranking, unit)
        elif tab == "Rows":
            if records.funnel[1:]:
                chart(build_funnel(records.funnel))
            loaded.preview(partial(row_readings, records.lives, unit) if records.are_lives else None)
        else:
            use_fit(study, fit, unit, records.source)


def _axis_name(choice: Choice) -> str:
    columns = choice.layout.columns
    if columns.time is None:
        return "Age"
    return bare_heading(choice.table, columns.time) if columns.upper is None else "Value"


def _groups(comparison: Comparison, name: str, unit: str) -> None:
    st.markdown(f"**{literal(comparison_sentence(comparison, unit))}**")
    if comparison.fits:
        chart(build_groups(comparison.fits, name, unit))
        table(group_rows(comparison, unit), name="groups")
        st.caption("95 % intervals are in brackets. To use one group's fit in the study, keep only it under Filters.")
    warn(map(without_flags, comparison_warnings(comparison)))


def _chosen_fits(loaded: Loaded, records: Records, ranking: Ranking) -> tuple[Fit, list[Fit], str]:
    """The fit that the user chose, all that are shown side by side, and why least squares is not among them."""
    method, width = "mle", ""
    with st.container(horizontal=True):
        with st.container(width=170):
            name = pick("Distribution", {k: capital(f.title) for k, f in FAMILIES.items()}, "fit_family")
        if name == WEIBULL.name:
            with st.container(width=230):
                grouped = {"mle": _METHODS["mle"], "ranks": "Least squares"}
                method = pick("Method", grouped if records.sample.bracketed.any() else _METHODS, "fit_method")
        if method == "bins":
            width = st.text_input(
                "Bin width", key=f"{loaded.key}:width", width=120, placeholder="automatic", autocomplete="off", **KEEP
            )
    if name in ranking.refused:
        raise BowknotError.of(ranking.refused[name].problems)
    likeliest = ranking.fits[name]
    if name != WEIBULL.name:
        return likeliest, [likeliest], ""
    try:
        bins = parse_number(width, "Bin width") if width.strip() else None
        if method == "bins" and bins is None:
            bins = suggested_width(records.sample)
        line = remembered("line", (records.sample, bins), lambda: least_squares(records.sample, bins))
    except BowknotError as error:
        if method != "mle":
            raise
        return likeliest, [likeliest], f"There is no second column, because {error.problems[0].cause}."
    return likeliest if method == "mle" else line, [likeliest, line], ""


def _plot(title: str, fits: list[Fit], name: str, unit: str) -> None:
    sample = fits[0].sample
    curve = remembered("curve", sample, lambda: empirical_curve(sample))
    chart(_PLOTS[title](curve.given_start(fits[0]), fits, name, unit))
    notes = ["The closer the records keep to the line, the better the fit."]
    if not sample.exact.all() or sample.late.any():
        notes.append(f"The records are drawn with allowance for incomplete lives ({curve.method}).")
    if sample.late.all():
        notes.append("The share that failed before the earliest entry is taken from the fit.")
    st.caption(" ".join(notes))


def _quality(fit: Fit, checks: dict[str, Check], ranking: Ranking, unit: str) -> None:
    st.markdown("**Which distribution fits best?** The lowest AIC wins; a gap under 2 means little.")
    helps = {"AIC": "Akaike's information criterion: misfit, plus a penalty for each fitted number."}
    table(ranking_rows(ranking, unit), helps, name="distributions")
    for name, error in ranking.refused.items():
        st.caption(literal(f"No {FAMILIES[name].title} fit. {error.problems[0]}"))
    st.markdown(
        f"**Could the records be {fit.family.title}?** A p-value under 0.05 says no; a higher one proves nothing."
    )
    rows = check_rows(checks)
    st.table([{name: literal(cell) for name, cell in row.items()} for row in rows], hide_index=True)
    downloads(rows, "tests_of_fit")

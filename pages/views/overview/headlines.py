"""Where the study stands: each model against its target, impaired barriers and open actions."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import streamlit as st

from engine.checks import open_checks
from engine.formats.numbers import format_bounds, format_count, notation_for
from engine.models.base import PROBABILITY
from engine.models.compiled import CompiledStudy
from engine.models.estimates import Estimate, estimates
from engine.models.today import impairments
from engine.render.text.headlines import Headline
from engine.render.text.lead import traced
from engine.render.text.standing import Standing
from engine.render.text.summary import action_rows, headline_words
from engine.study.actions import action_register
from engine.study.lopa import SafetyFunction
from engine.study.schema import Study
from engine.working.subjects import Result
from pages.ui.checks import list_checks
from pages.ui.fields import pick
from pages.ui.markup import Gap
from pages.ui.navigation import MODEL_PAGES
from pages.ui.pictures import show_picture
from pages.ui.words import card, folded, literal, table, text_table, warn

_MOST_ACTIONS, _MOST_CHECKS, _RESULTS_AT_FIRST = 5, 4, 10


def _numbers(result: Headline) -> tuple[float | None, float | None, float | None]:
    """As designed, today, and the target."""
    return result.estimate.value if result.estimate else None, result.today, result.judgement.limit


def _written(number: float | None, unit: str, alike: Sequence[float]) -> str:
    """In the notation of all numbers of its unit. Near 1, as for an availability, three digits would say too little."""
    if number is None:
        return ""
    return str(notation_for(alike, 6 if unit == PROBABILITY and number > 0.99 else 3)(number))


def _row(result: Headline, is_impaired: bool, by_unit: Mapping[str, Sequence[float]]) -> dict[str, object]:
    estimate, judgement = result.estimate, result.judgement
    row: dict[str, object] = {"Result": result.title}
    designed = "As designed" if is_impaired else "Best estimate"
    if estimate is None:
        return row | {designed: "no result yet", "Status": judgement.status, "Note": judgement.words}
    value, unit = estimate.value, estimate.measure.unit
    subjects = result.subject(), result.subject(is_today=True), None
    for column, number, subject in zip((designed, "Today", "Target"), _numbers(result), subjects, strict=True):
        row[column] = traced(_written(number, unit, by_unit[unit]), subject)
    if value is None:
        row[designed] = format_bounds(estimate.low, estimate.high)
    is_plain = judgement.limit is not None or isinstance(result.model, SafetyFunction) or judgement.state == "met"
    return row | {
        "Unit": unit,
        "Against the target": None if judgement.ratio is None else Gap(judgement.ratio),
        "Status": judgement.status,
        "Note": "" if is_plain else judgement.words,
    }


def show_results(standing: Standing) -> None:
    compiled, results = standing.compiled, standing.results
    is_impaired = any(result.today is not None for result in results)
    by_unit = defaultdict[str, list[float]](list)
    for result in results:
        if result.estimate:
            by_unit[result.estimate.measure.unit] += filter(None, _numbers(result))
    with card(compiled.study.question or "Results"):
        # No target that is missed is ever folded away.
        shown = max(_RESULTS_AT_FIRST, sum(result.is_missed for result in results))
        text_table([_row(result, is_impaired, by_unit) for result in results], shown=shown)


def show_warnings(standing: Standing, said: Sequence[str]) -> None:
    """Those about the results, except what the lead has said above them."""
    compiled, impaired = standing.compiled, impairments(standing.compiled.study)
    if unsaid := [words for words in impaired if not any(words in text for text in said)]:
        st.warning(literal("\n".join(unsaid)))
    found = [result.estimate for result in standing.results if result.estimate]
    warnings = compiled.warnings(list(dict.fromkeys(estimate.measure.model for estimate in found if estimate.solved)))
    warn([estimate.warning for estimate in found if estimate.value is None])
    warn((text for text in warnings if not any(words in text for words in (*impaired, *said))), unfolded=1)


def show_checks(study: Study) -> None:
    if checks := open_checks(study):
        with card("To check"):
            list_checks(checks, "overview", _MOST_CHECKS)


def show_actions(study: Study) -> None:
    if not (waiting := [one for one in action_register(study) if one.is_open]):
        return
    late = sum(one.is_overdue for one in waiting)
    words = format_count(len(waiting), "open action") + f", {late} overdue" * bool(late)
    with st.expander(words, expanded=bool(late)):
        text_table(action_rows(study)[: min(len(waiting), _MOST_ACTIONS)], range(late))
        st.page_link("pages/review.py", label="All actions are on Review, under Decisions and actions")


def _result_row(compiled: CompiledStudy, estimate: Estimate) -> dict[str, str]:
    subject = Result(compiled, estimate.measure.id) if estimate.solved else None
    return {"Result": estimate.measure.name, "Value": traced(headline_words(compiled, estimate), subject)}


def show_model(standing: Standing) -> None:
    """At first, that of the worst result."""
    compiled = standing.compiled
    models = (*(result.model for result in standing.results), *(other.model for other in compiled.models.values()))
    titles = {model.id: f"{model.title} ({model.noun})" for model in models}
    with st.container(width=480):
        model_id = pick("Picture of", titles, "overview_model") if len(titles) > 1 else next(iter(titles))
    model = compiled.models[model_id].model
    if model in compiled.study.trees or not compiled.gaps(model_id):
        show_picture(compiled, model_id, 440)
    if not compiled.gaps(model_id) and compiled.models[model_id].measures[1:]:
        with folded("All its results", "all_results") as is_open:
            if is_open:
                # A SIL of 0 would read as no gap. The headline has the band in words.
                found = estimates(compiled, [one for one in compiled.models[model_id].measures if one.key != "sil"])
                table([_result_row(compiled, estimate) for estimate in found])
    path, title = MODEL_PAGES[model.kind]
    st.page_link(path, label=f"Edit it under {title}")

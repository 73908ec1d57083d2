"""Where the study stands: each model against its target, impaired barriers and open actions."""

import streamlit as st

from engine.analysis.monte_carlo import Plan
from engine.formats.numbers import format_count
from engine.models.compiled import CompiledStudy
from engine.models.estimates import estimates
from engine.models.today import impairments
from engine.render.text.headlines import headlines
from engine.render.text.summary import action_rows, headline_words
from engine.study.actions import action_register
from engine.study.schema import Study
from pages.ui.checks import mark_open_checks
from pages.ui.fields import pick
from pages.ui.navigation import MODEL_PAGES
from pages.ui.pictures import show_picture
from pages.ui.words import answer, folded, literal, table, text_table, warn

_MOST_ACTIONS = 5


def show_headlines(compiled: CompiledStudy) -> None:
    found = sorted(headlines(compiled, Plan()), key=lambda one: not one.is_missed)
    if found[1:]:
        rows = [{"Result": one.title, "Best estimate": one.value, "Against its target": one.target} for one in found]
        text_table(rows, [at for at, one in enumerate(found) if one.is_missed])
    elif found:
        answer(found[0].sentence)
    mark_open_checks(compiled.whole)
    impaired = impairments(compiled.study)
    if impaired:
        st.warning(literal("\n".join(impaired)))
    results = [one.estimate for one in found if one.estimate]
    warnings = compiled.warnings(list(dict.fromkeys(one.measure.model for one in results if one.solved)))
    warn([one.warning for one in results if one.value is None])
    warn((text for text in warnings if not any(words in text for words in impaired)), unfolded=1)


def show_actions(study: Study) -> None:
    if not (waiting := [one for one in action_register(study) if one.is_open]):
        return
    late = sum(one.is_overdue for one in waiting)
    words = format_count(len(waiting), "open action") + f", {late} overdue" * bool(late)
    with st.expander(words, expanded=bool(late)):
        text_table(action_rows(study)[: min(len(waiting), _MOST_ACTIONS)], range(late))
        st.page_link("pages/review.py", label="All actions are on Review, under Decisions and actions")


def show_model(compiled: CompiledStudy) -> None:
    titles = {name: f"{one.model.title} ({one.model.noun})" for name, one in compiled.models.items()}
    model_id = pick("Picture of", titles, "overview_model") if len(titles) > 1 else next(iter(titles))
    model = compiled.models[model_id].model
    if model in compiled.study.trees or not compiled.gaps(model_id):
        show_picture(compiled, model_id, 440)
    if not compiled.gaps(model_id) and compiled.models[model_id].measures[1:]:
        with folded("All its results", "all_results") as is_open:
            if is_open:
                # A SIL of 0 would read as no gap. The headline has the band in words.
                found = estimates(compiled, [one for one in compiled.models[model_id].measures if one.key != "sil"])
                table([{"Result": one.measure.name, "Value": headline_words(compiled, one)} for one in found])
    path, title = MODEL_PAGES[model.kind]
    st.page_link(path, label=f"Edit it under {title}")

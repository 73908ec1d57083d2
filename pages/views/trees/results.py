"""The tables under a tree: end events, cut sets and importance, and the tabs that hold them."""

import streamlit as st

from engine.analysis.contribution import brought_about
from engine.analysis.cut_sets import cut_sets
from engine.analysis.importance import DEFINITIONS, importance
from engine.analysis.over_time import course, has_tests
from engine.formats.numbers import format_number, format_whole, notation_for
from engine.models.compiled import CompiledStudy
from engine.models.trees.bow_tie import CompiledBowTie
from engine.render.charts.trees import build_course
from engine.render.text.lead import traced
from engine.render.text.trees import course_sentence
from engine.sheets.nodes import Nodes
from engine.study.bow_ties import BowTie
from engine.study.keys import PartKey, Selection
from engine.study.records import Model
from engine.working.subjects import Result
from pages.ui.barrier_register import barrier_register
from pages.ui.errors import guarded
from pages.ui.fields import pick
from pages.ui.frame import View
from pages.ui.intervals import interval_view, intervals_of
from pages.ui.pictures import chart
from pages.ui.sheet import sheet
from pages.ui.words import answer, literal, open_tab, table, warn

from .tables import common_causes
from .tails import tails_view

_CUT_SETS_LISTED = 100
_QUICK_ELEMENTS = 150
Paths = frozenset[tuple[int, ...]]


def tree_tabs(view: View, compiled: CompiledStudy, model: Model) -> None:
    study = view.study
    names = ["End events", "Worst cases", "Barrier register"] * isinstance(model, BowTie) + [
        "Cut sets",
        "Importance",
        "Edit as table",
        "Common cause",
    ]
    if has_tests(compiled, model.id):
        names.insert(0, "Over time")
    if intervals := intervals_of(view.compiled, model.id):
        names.insert(0, "How often to test")
    if len(compiled.needs(model.id)) > _QUICK_ELEMENTS:
        # On a large tree these take seconds, which an edit should not wait for.
        names.insert(0, "Diagram only")
    solved = compiled.models[model.id]
    with open_tab(names, f"results:{names[0]}") as name, guarded():
        if name != "Cut sets" and st.session_state.pop("lit", None):
            st.rerun()
        if name == "Edit as table":
            sheet(Nodes(study, model.id))
        elif name == "Barrier register":
            barrier_register(view)
        elif name == "Common cause":
            common_causes(study, model)
        elif compiled.gaps(model.id):
            st.caption("Results appear here once nothing is missing.")
        elif name == "End events" and isinstance(solved, CompiledBowTie):
            _end_events(compiled, solved)
        elif name == "How often to test":
            interval_view(intervals)
        elif name == "Worst cases":
            tails_view(study, compiled, model.id)
        elif name != "Diagram only":
            options = {measure.id: measure.name for measure in solved.measures}
            measure = pick("For", options, "tree_measure") if len(options) > 1 else next(iter(options))
            {"Cut sets": _cut_sets, "Importance": _importance, "Over time": _over_time}[name](compiled, measure)


def lit_by_choice(compiled: CompiledStudy, model: Model, selected: Selection | None) -> tuple[frozenset[str], Paths]:
    """The nodes and paths to light: those of the cut set chosen in its table, or of the selected end event."""
    fingerprint, measure, cut = st.session_state.get("lit") or ("", "", None)
    if cut and fingerprint == compiled.study.fingerprint and compiled.measure(measure).model == model.id:
        return brought_about(compiled, measure, cut.events), frozenset([cut.path])
    leaves = [step for step in model.steps() if step.branch.end] if isinstance(model, BowTie) else []
    ends = {step.branch.end for step in leaves if selected == step.key("end")}
    return frozenset(), frozenset(step.path for step in leaves if step.branch.end in ends)


def _end_events(compiled: CompiledStudy, model: CompiledBowTie) -> None:
    rows = []
    ends = model.end_results(compiled.best_values(model.model.id))
    notation = notation_for(end.frequency for end in ends)

    def cell(shown: str, key: str) -> str:
        return traced(shown, Result(compiled, model.model.measure_id(key)))

    for end in ends:
        row = {"End event": end.name, f"How often ({model.unit})": cell(notation(end.frequency), end.id)}
        if end.return_period is not None:
            row["Return period (years)"] = format_number(end.return_period)
        for total, part in end.contributions:
            row[f"{total.name} ({total.unit})"] = cell(format_number(part), str(PartKey(total.key, end.id)))
        rows.append(row)
    table(rows, name="end_events")


def _over_time(compiled: CompiledStudy, measure: str) -> None:
    found = course(compiled, measure)
    answer(course_sentence(found))
    chart(build_course(found))
    st.caption("A tested event grows likelier until its next test. Other events keep their values.")


def _cut_sets(compiled: CompiledStudy, measure: str) -> None:
    report = cut_sets(compiled, measure, _CUT_SETS_LISTED)
    orders = ", ".join(
        f"{format_whole(count)} of size {order}" for order, count in enumerate(report.by_order, 1) if count
    )
    st.markdown(
        f"**{format_whole(report.count)} minimal cut sets**{orders and f': {orders}'}. "
        "Each is a smallest combination of events that is enough to bring the result about."
    )
    if report.top:
        value = f"Value ({report.measure.unit})"
        options = {"": "None"} | {str(n): f"{n + 1}. {' AND '.join(cut.names)}" for n, cut in enumerate(report.top)}
        key = f"cut:{compiled.study.fingerprint}:{measure}"

        def light() -> None:
            chosen = st.session_state[key]
            st.session_state["lit"] = chosen and (compiled.study.fingerprint, measure, report.top[int(chosen)])

        st.selectbox("Light up in the diagram", options, format_func=options.__getitem__, key=key, on_change=light)
        table(
            [{value: format_number(c.value), "Events": " AND ".join(c.names) or "Always true"} for c in report.top],
            name="cut_sets",
        )
    if report.count > len(report.top):
        st.caption(f"The {len(report.top)} largest are listed.")
    st.caption(literal(" ".join(report.notes)))


def _importance(compiled: CompiledStudy, measure: str) -> None:
    ranked = importance(compiled, measure)
    warn(ranked.warnings)
    rows = [
        {"Event": event.name} | {name: format_number(getattr(event, field)) for field, (name, _) in DEFINITIONS.items()}
        for event in ranked.events
    ]
    table(rows, dict(DEFINITIONS.values()), name="importance")
    st.caption(literal(f"Unit of Birnbaum and improvement potential: {ranked.measure.unit}. The others are ratios."))
    st.caption("  \n".join(f"**{name}.** {meaning}" for name, meaning in DEFINITIONS.values()))

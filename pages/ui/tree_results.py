"""The tables under a tree: end events, cut sets and importance."""

import streamlit as st

from engine.analysis.cut_sets import cut_sets
from engine.analysis.importance import DEFINITIONS, importance
from engine.formats.numbers import format_number
from engine.models.bow_tie import CompiledBowTie
from engine.models.compiled import CompiledStudy

from .fields import pick
from .frame import guarded
from .words import literal, table, warn

_CUT_SETS_LISTED = 100


def tree_results(compiled: CompiledStudy, model_id: str) -> None:
    model = compiled.models[model_id]
    names = ["End events"] * isinstance(model, CompiledBowTie) + ["Cut sets", "Importance"]
    if len(compiled.needs(model_id)) > 400:
        # On a large tree these take seconds, which an edit should not wait for.
        names.insert(0, "Choose a table")
    for name, tab in zip(names, st.tabs(names, key=f"results:{len(names)}", on_change="rerun"), strict=True):
        if not tab.open:
            continue
        with tab, guarded():
            if name == "End events" and isinstance(model, CompiledBowTie):
                _end_events(compiled, model)
            elif name in ("Cut sets", "Importance"):
                options = {measure.id: measure.name for measure in model.measures}
                measure = pick("For", options, "tree_measure") if len(options) > 1 else next(iter(options))
                (_cut_sets if name == "Cut sets" else _importance)(compiled, measure)


def _end_events(compiled: CompiledStudy, model: CompiledBowTie) -> None:
    rows = []
    for end in model.end_results(compiled.best_values(model.model.id)):
        row = {"End event": end.name, f"How often ({model.unit})": format_number(end.frequency)}
        if end.return_period is not None:
            row["Return period (years)"] = format_number(end.return_period)
        rows.append(row | {f"{total.name} ({total.unit})": format_number(part) for total, part in end.contributions})
    table(rows)


def _cut_sets(compiled: CompiledStudy, measure: str) -> None:
    report = cut_sets(compiled, measure, _CUT_SETS_LISTED)
    orders = ", ".join(f"{count:,} of size {order}" for order, count in enumerate(report.by_order, 1) if count)
    st.markdown(
        f"**{report.count:,} minimal cut sets**{orders and f': {orders}'}.",
        help="A minimal cut set is a smallest combination of events that is enough to bring the result about.",
    )
    if report.top:
        value = f"Value ({report.measure.unit})"
        table([{value: format_number(c.value), "Events": " + ".join(c.names) or "Always true"} for c in report.top])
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
    table(rows, dict(DEFINITIONS.values()))
    st.caption(literal(f"Unit of Birnbaum and improvement potential: {ranked.measure.unit}. The others are ratios."))
    st.caption("  \n".join(f"**{name}.** {meaning}" for name, meaning in DEFINITIONS.values()))

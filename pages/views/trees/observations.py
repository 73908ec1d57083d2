"""Saying what has been observed, and seeing how likely all else then is. The study does not change."""

from collections.abc import Mapping

import streamlit as st

from engine.analysis.posterior import Posterior, posterior
from engine.formats.numbers import format_number
from engine.models.compiled import CompiledStudy
from engine.models.trees.base import TreeModel
from engine.study.records import Model
from pages.ui import session
from pages.ui.errors import guarded
from pages.ui.words import literal, table


def controls(failing: Mapping[str, bool], barrier: bool = False) -> None:
    """`failing` gives the node's state when the selected event has happened, or the barrier has failed."""
    (node, failed), seen = next(iter(failing.items())), session.tab().observed
    happened, not_happened = ("It failed", "It held") if barrier else ("Happened", "Did not")
    now = "Not known" if node not in seen else happened if seen[node] == failed else not_happened
    key = session.widget_key(f"observed:{node}:{now}")

    def mark() -> None:
        seen.pop(node, None)
        if st.session_state[key] != "Not known":
            seen[node] = failed == (st.session_state[key] == happened)

    hint = "Shows how likely every other event is, given this. Unlike What if, it also reasons back to the causes."
    options = ["Not known", happened, not_happened]
    st.segmented_control("Observed", options, default=now, required=True, key=key, on_change=mark, help=hint)


def updated(compiled: CompiledStudy, model: Model) -> Posterior | None:
    """Shows what has been observed; None if nothing has, or if it cannot be."""
    study, found = compiled.study, None
    seen = {node: state for node, state in session.tab().observed.items() if ("node", node) in study.index.elements}
    if seen:
        words = "; ".join(f"{study.node(node).title}: {'yes' if state else 'no'}" for node, state in seen.items())
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**Observed** {literal(words)}. Boxes show probabilities given this; the headline does not.")
            st.button("Clear observations", on_click=session.tab().observed.clear)
        with guarded():
            found = posterior(compiled, model.id, seen)
    return found


def posterior_table(compiled: CompiledStudy, model: Model, found: Posterior) -> None:
    tree, study = compiled.models[model.id], compiled.study
    before = tree.node_values(compiled.best_values(model.id)) if isinstance(tree, TreeModel) else {}
    rows = [
        {
            "Event or gate": study.node(node).title,
            "Before": format_number(before.get(node)) + " per year" * (node in study.frequency_nodes),
            "Given the observations": format_number(value),
        }
        for node, value in sorted(found.nodes.items(), key=lambda entry: -entry[1])
    ]
    table(rows, name="posteriors")

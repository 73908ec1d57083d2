"""The HAZOP worksheet, and the editor for one of its rows."""

import streamlit as st

from engine.edits import hazop as hazop_edits
from engine.edits import trees as tree_edits
from engine.edits.elements import named, put
from engine.render.text.hazop import draw_worksheet, worksheet_rows
from engine.study.hazop import DEVIATIONS, GUIDE_WORDS, Action, HazopNode, HazopRow
from engine.study.lopa import Scenario
from engine.study.schema import Study
from pages.ui.element_fields import element_list, element_text, field_key, setting
from pages.ui.fields import action, ask, choice_field, choose, pick
from pages.ui.frame import View, offer_sample
from pages.ui.grid import record_form
from pages.ui.matrix_editor import matrix_editor, offer_matrix
from pages.ui.session import Change, on
from pages.ui.words import answer, downloads, literal


def _node_form() -> None:
    def add(study: Study, name: str, intent: str) -> Study:
        node = named(study, HazopNode, name, intent=intent)
        st.session_state["hazop_node"] = node.id
        return put(study, node)

    prompts = {"Node": "Storage tank", "Design intent": "Hold the liquid under slight pressure"}
    ask("Add node", prompts, "new_node", add, "Added the HAZOP node")


def hazop_view(view: View) -> None:
    study = view.study
    nodes = {node.id: node.title for node in study.hazop_nodes}
    nodes |= {"": "Rows without a node"} if any(row.node is None for row in study.hazop_rows) else {}
    if not nodes:
        st.info("The worksheet is empty. Start with a node: a section of the plant, and what it is meant to do.")
        _node_form()
        offer_sample(sample="storage_tank")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        chosen = pick("Node", nodes, "hazop_node", hidden_label=True) or None
        with st.popover("New node", key=f"new_node:{len(nodes)}"):
            _node_form()
        node = study.find(HazopNode, chosen) if chosen else None
        if node:
            with st.popover("Edit node", key=f"node:{node.id}"):
                element_text("Name", node, "name")
                element_text("Its design intent", node, "intent", long=True)
                action(
                    "Delete node",
                    on(node, tree_edits.delete),
                    f'Deleted "{node.title}"',
                    "delete_node",
                    "Its rows stay.",
                )
    rows = [row for row in study.hazop_rows if row.node == chosen]
    with st.container():
        waiting = sum(one.status in ("open", "in progress") for row in rows for one in row.actions)
        intent = f"Design intent: {node.intent.rstrip('.')}. " if node and node.intent else ""
        answer(f"{intent}Deviations: {len(rows)}. Actions not yet closed: {waiting}.")
        if rows:
            st.html(draw_worksheet(view.compiled, chosen))
            downloads(worksheet_rows(view.compiled), "hazop")
    if node:
        _row_form(node)
    if rows:
        titles = {row.id: f"{number}. {row.title}" for number, row in enumerate(rows, start=1)}
        with st.container(border=True):
            _row_editor(study, study.find(HazopRow, pick("Row to edit", titles, "hazop_row")))
    with st.expander("Risk matrix"):
        if study.matrix:
            matrix_editor(study, study.matrix)
        else:
            offer_matrix()


def _row_form(node: HazopNode) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        hint = "Choose one, or type your own."
        parameter = (
            st.selectbox("Parameter", DEVIATIONS, accept_new_options=True, help=hint, key="hazop_parameter") or ""
        )
        suggested = DEVIATIONS.get(parameter, {})
        words = {word: f"{word}: {deviation.lower()}" for word, deviation in suggested.items()}
        word = pick("Guide word", words | {word: word for word in GUIDE_WORDS if word not in words}, "guide_word")

        def add(study: Study) -> Study:
            study = hazop_edits.add_row(study, node, parameter, word)
            st.session_state["hazop_row"] = study.hazop_rows[-1].id
            return study

        action("Add row", add, f'Added the HAZOP row "{word} {parameter.lower()}"', "add_row")


def _row_editor(study: Study, row: HazopRow) -> None:
    deviation, frequency, severity = st.columns(3)
    with deviation:
        element_text("Deviation", row, "name")
    if study.matrix:
        for column, field, bands in (
            (frequency, "frequency", study.matrix.frequencies),
            (severity, "severity", study.matrix.severities),
        ):
            held, options = getattr(row, field), {"": "Not ranked"} | {band.name: band.name for band in bands}
            options.setdefault(held, f"{held} (not on the matrix)")
            with column:
                choice_field(field.capitalize(), held, options, field_key(row, field), setting(row, field))
    else:
        frequency.caption("To rank it, add a risk matrix below.")
    causes, consequence, safeguards = st.columns(3)
    for column, field in ((causes, "causes"), (safeguards, "safeguards")):
        with column:
            element_list(f"{field.capitalize()}, one to a line", row, field, long=True)
    with consequence:
        element_text("Consequence", row, "consequence", long=True)
    _links(study, row)
    if unlisted := hazop_edits.unlisted_layers(study, row):
        st.info(
            literal(
                f"Its LOPA scenario also counts what this row does not list: {'; '.join(unlisted)}. "
                "Delete there any that was only renamed."
            )
        )
    with st.expander("Actions and notes"):
        summary = f'Changed the actions of "{row.title}"'
        record_form(
            study, f"actions:{row.id}", Action, row.actions, lambda now, to: setting(row, "actions")(to)(now), summary
        )
        element_text("Notes", row, "notes", long=True)


def _links(study: Study, row: HazopRow) -> None:
    def to_lopa(scenario: str | None = None) -> Change:
        def change(now: Study, element: HazopRow) -> Study:
            now = hazop_edits.to_scenario(now, element, scenario)
            st.session_state.update(
                {f"model:{Scenario.noun}": now.find(HazopRow, row.id).scenario, "hazop_view": "LOPA"}
            )
            return now

        return on(row, change)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        for link, noun, change in (
            ("scenario", "LOPA scenario", to_lopa()),
            ("bow_tie", "bow-tie", on(row, hazop_edits.to_bow_tie)),
        ):
            if not getattr(row, link):
                action(f"Make a {noun}", change, f'Made a {noun} of "{row.title}"', f"make:{link}")
            elif missing := hazop_edits.not_carried_over(study, row, link):
                hint = f"It has nothing named: {'; '.join(missing)}"
                action(
                    f"Add {len(missing)} missing to its {noun}", change, f"Updated the {noun}", f"update:{link}", hint
                )
        if row.bow_tie and hazop_edits.share_numbers(study, row) is not study:
            action("Share numbers between the two", on(row, hazop_edits.share_numbers), "Shared their numbers", "share")
        if row.bow_tie and st.button("Show its bow-tie"):
            st.session_state["model"] = row.bow_tie
            st.switch_page("pages/trees.py")
        if not row.scenario:
            options = {scenario.id: scenario.title for scenario in study.models_of(Scenario)}
            choose("Or add it to the scenario of the same consequence", options, "join", to_lopa, "Added a row to")
        action("Delete row", on(row, tree_edits.delete), f'Deleted "{row.title}"', "delete_row")

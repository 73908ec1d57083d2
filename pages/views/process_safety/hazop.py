"""The HAZOP worksheet, and what else there is to say about the row that the cursor is in."""

import streamlit as st

from engine.edits import hazop as hazop_edits
from engine.render.diagrams.matrix import draw_matrix
from engine.render.text.hazop import computed_words, matrix_key, worksheet_rows, worksheet_sentence
from engine.render.text.lead import Lead
from engine.sheets.base import Column
from engine.sheets.hazop import HazopNodes, Worksheet
from engine.study.hazop import HazopRow
from engine.study.lopa import Scenario
from engine.study.schema import Study
from pages.ui.fields import action, choose
from pages.ui.frame import View, offer_sample
from pages.ui.lead import lead
from pages.ui.matrix_editor import matrix_editor, offer_matrix
from pages.ui.outbox import go_to_page, mail
from pages.ui.session import Change, on
from pages.ui.sheet import sheet
from pages.ui.words import downloads, folded, literal

_COMPUTED = Column("computed", "Computed", 190, readonly=True)


def follow_commands() -> None:
    """Turn to the scenario that a row has just become. Before the tabs are drawn."""
    if scenario := mail().shows.pop("scenario", None):
        st.session_state.update(
            {f"model:{Scenario.noun}": scenario, "hazop_view": "LOPA", "lopa_focus": str(mail().stamp)}
        )


def hazop_view(view: View) -> None:
    study = view.study
    lead(Lead(worksheet_sentence(study)), compact=True)
    sheet(
        Worksheet(study),
        {_COMPUTED: computed_words(view.compiled)},
        reserve=300,
        selects="hazop_row",
        focus="" if study.hazop_rows else "empty",
    )
    with st.container():
        st.caption("A HAZOP goes through a plant part by part, and asks what could deviate, why, and what then.")
        if study.matrix:
            st.caption(literal(matrix_key(study.matrix)))
        if ("hazop_row", st.session_state.get("hazop_row", "")) in study.index.elements:
            _links(study, study.find(HazopRow, st.session_state["hazop_row"]))
        if study.hazop_rows:
            downloads(lambda: worksheet_rows(view.compiled), "hazop")
        else:
            offer_sample(sample="storage_tank")
    with folded("Nodes and their design intent", "hazop_nodes") as is_open:
        if is_open:
            sheet(HazopNodes(study))
    with folded("Risk matrix", "hazop_matrix") as is_open:
        if is_open and study.matrix:
            st.html(draw_matrix(study.matrix))
            matrix_editor(study, study.matrix)
        elif is_open:
            offer_matrix()


def _links(study: Study, row: HazopRow) -> None:
    def to_lopa(scenario: str | None = None) -> Change:
        def change(now: Study, element: HazopRow) -> Study:
            now = hazop_edits.to_scenario(now, element, scenario)
            mail().shows["scenario"] = now.find(HazopRow, row.id).scenario or ""
            return now

        return on(row, change)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        for link, noun, change in (
            ("scenario", "LOPA scenario", to_lopa()),
            ("bow_tie", "bow-tie", on(row, hazop_edits.to_bow_tie)),
        ):
            if missing := hazop_edits.not_carried_over(study, row, link):
                hint = f"It has nothing named: {'; '.join(missing)}"
                action(
                    f"Add {len(missing)} missing to its {noun}", change, f"Updated the {noun}", f"update:{link}", hint
                )
        if row.bow_tie and hazop_edits.share_numbers(study, row) is not study:
            action("Share numbers between the two", on(row, hazop_edits.share_numbers), "Shared their numbers", "share")
        if row.bow_tie:
            st.button("Show its bow-tie", on_click=go_to_page, args=("pages/trees.py",), kwargs={"model": row.bow_tie})
        if not row.scenario and row.causes:
            options = {scenario.id: scenario.title for scenario in study.models_of(Scenario)}
            choose(
                f'Add "{row.title}" to the scenario of the same consequence', options, "join", to_lopa, "Added a row to"
            )
    if unlisted := hazop_edits.unlisted_layers(study, row):
        st.info(
            literal(
                f"Its LOPA scenario also counts what this row does not list: {'; '.join(unlisted)}. "
                "Delete there any that was only renamed."
            )
        )

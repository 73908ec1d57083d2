"""What the pages of all kinds of model share: choosing one, starting one, and saying what it lacks."""

from collections.abc import Callable

import streamlit as st

from engine.edits import trees as tree_edits
from engine.render.text.model_leads import unfinished_lead
from engine.study.records import Model, capital
from engine.study.schema import Study

from .element_fields import element_text
from .fields import action, ask, pick
from .frame import View, offer_sample
from .lead import lead
from .session import on
from .words import literal

_GAPS_LISTED = 8


def pick_model[M: Model](
    view: View, kind: type[M], noun: str, example: str, add: Callable[[Study, str], Study], sample: str
) -> M | None:
    """The model to show; or None, after a form to start one."""
    models, choice = view.study.models_of(kind), f"model:{kind.noun}"

    def start(study: Study, name: str) -> Study:
        study = add(study, name)
        st.session_state[choice] = study.models[-1].id
        return study

    def form() -> None:
        ask("Create", {f"Name of the {noun}": example}, f"new:{kind.noun}", start, f"Added the {noun}")

    if not models:
        st.info(f"This study has no {noun} yet. Name one to start, or look at the sample.")
        form()
        offer_sample(sample=sample)
        return None
    with st.container(horizontal=True, vertical_alignment="center"):
        chosen = pick(capital(noun), {model.id: model.title for model in models}, choice, hidden_label=True)
        with st.popover(f"New {noun}", key=f"new:{kind.noun}:{len(models)}"):
            form()
        model = view.study.find(kind, chosen)
        with st.popover("Rename or delete", key=f"about:{model.id}"):
            element_text("Name", model, "name")
            element_text("Notes", model, "notes", long=True)
            action("Delete", on(model, tree_edits.delete), f'Deleted "{model.title}"', f"delete:{model.id}")
    return model


def has_result(view: View, model: Model, figures: tuple[str, ...] = ()) -> bool:
    """Leads with what is missing, if anything is. `figures` are the labels of those that a result would have."""
    if gaps := view.compiled.gaps(model.id):
        lead(unfinished_lead(view.compiled, model, figures), compact=not figures)
    return not gaps


def show_gaps(view: View, model: Model) -> None:
    """Below the inputs, so that those stay in place as the list shrinks."""
    with st.container():
        if gaps := view.compiled.gaps(model.id):
            st.info(literal("\n".join(map(str, gaps[:_GAPS_LISTED]))))

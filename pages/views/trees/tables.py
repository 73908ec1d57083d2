"""Editing a tree's common-cause groups."""

from dataclasses import replace
from functools import partial

import streamlit as st

from engine.edits import groups as group_edits
from engine.edits.elements import put
from engine.study.fault_trees import CommonCauseGroup
from engine.study.records import Model, marked_fields
from engine.study.schema import Study
from pages.ui.element_fields import field_key, parameter_field, range_fields, setting
from pages.ui.fields import action, ask, choice_field, distinct
from pages.ui.session import Change, on
from pages.ui.words import literal

_METHODS = {"beta": "Beta factor", "mgl": "Multiple Greek letter", "alpha": "Alpha factor", "phi": "Phi factor"}
_TESTING = {"": "Tested at the same time", "staggered": "Tested in turn (staggered)"}


def common_causes(study: Study, model: Model) -> None:
    st.caption("A common cause makes like components fail together, which can undo their redundancy.")
    own = {node for _, node in study.index.below(study.index.needs[model.key], "node")}
    for group in study.groups:
        if not group.members or own.intersection(group.members):
            with st.container(border=True):
                _group_fields(study, group)
    own -= {member for group in study.groups for member in group.members} | study.frequency_nodes
    free = {event.id: event.title for event in study.events if event.id in own and not event.house}
    key = f"members:{model.id}:{len(study.groups)}"
    st.multiselect("Members of a new group", free, format_func=distinct(free), key=key)
    ask(
        "Add group",
        {"Group name": "Pumps"},
        "new_group",
        lambda now, name: group_edits.add_group(now, name, st.session_state[key]),
        "Added the common-cause group",
    )


def _group_fields(study: Study, group: CommonCauseGroup) -> None:
    def method(chosen: str) -> Change:
        return on(group, lambda now, element: put(now, group_edits.with_method(element, chosen)))

    st.markdown(f"**{literal(group.title)}**: {literal(', '.join(study.node(m).title for m in group.members))}")
    choice_field("Method", group.method, _METHODS, field_key(group, "method"), method)
    if group.method == "alpha":
        testing, stagger = "staggered" * group.staggered, setting(group, "staggered")
        choice_field("Testing", testing, _TESTING, field_key(group, "staggered"), lambda to: stagger(bool(to)))
    for position, name in enumerate(group_edits.factor_names(group)):
        held = group.factors[position] if position < len(group.factors) else None
        ref = replace(marked_fields(CommonCauseGroup)["factors"], label=name)
        link = partial(_linked, position)
        value, ends = st.columns([1, 2])
        with value:
            parameter_field(study, group, f"{group.method}.{position}", ref, held, f"{group.title}: {name}", link)
        if held:
            with ends:
                range_fields(study, study.parameter(held))
    removal = on(group, lambda now, element: put(now, removing=[element.key]))
    action("Delete group", removal, f'Deleted the group "{group.title}"', field_key(group, "delete"))


def _linked(position: int, group: CommonCauseGroup, parameter: str | None) -> CommonCauseGroup:
    return group_edits.with_factor(group, position, parameter)

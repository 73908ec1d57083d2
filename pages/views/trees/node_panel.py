"""Editing the selected event or gate."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from engine.edits import rearranging
from engine.edits import trees as tree_edits
from engine.edits.elements import put, rename
from engine.formats.numbers import format_number
from engine.study.errors import BowknotError
from engine.study.fault_trees import GATE_TITLES, LEAKY, NOISY, Event, Gate, Link
from engine.study.keys import Selection
from engine.study.laws import LAWS
from engine.study.records import marked_fields
from engine.study.schema import Study
from pages.ui import session
from pages.ui.comments import show_comments
from pages.ui.element_fields import (
    element_equipment,
    element_text,
    field_key,
    number_fields,
    parameter_field,
    range_fields,
    setting,
    source_choices,
)
from pages.ui.fields import action, ask, choice_field, choose, number_field, pick, text_field
from pages.ui.session import Change, on

from . import observations, what_if

_SYMBOLS = {"basic": "Basic event", "undeveloped": "Undeveloped event", "conditioning": "Conditioning event"}
_PLAINER_LAWS = {"rate": "Failure rate, not repaired", "switch": "Switch (on or off)"}


def node_panel(study: Study, node: Event | Gate, as_barrier: Callable[[], None] | None = None) -> None:
    element_text("Name", node, "name")
    if isinstance(node, Gate):
        _gate_fields(study, node)
        st.button("Open its fault tree", on_click=st.session_state.update, args=({"subtree": node.id},))
    else:
        event_values(study, node)
    if as_barrier:
        as_barrier()
    what_if.controls({node.id: True}, can_fail=node.id not in study.frequency_nodes)
    with st.expander("Observed"):
        observations.controls({node.id: True})
    if isinstance(node, Gate) and node.kind in LEAKY:
        with st.expander("Other causes, not modelled", expanded=bool(node.leak)):
            st.caption("The probability that the gate is true whatever its inputs. Leave it empty for none.")
            number_fields(study, node, ["leak"])
    with st.expander("Insert, move, duplicate"):
        _rearranging(study, node)
    show_comments(study, str(Selection(*node.key)))
    with st.expander("Notes and removal"):
        text_field("Id", node.id, field_key(node, "id"), lambda new_id: lambda now: _renamed(now, node, new_id))
        if isinstance(node, Event) and not node.house:
            choice_field("Symbol", node.symbol, _SYMBOLS, field_key(node, "symbol"), setting(node, "symbol"))
        element_equipment("Equipment that it relies on", node)
        element_text("Notes", node, "notes", long=True)
        _removal(study, node)


def event_values(study: Study, event: Event) -> None:
    def change_law(kind: str) -> Change:
        def change(now: Study, element: Event) -> Study:
            after = tree_edits.change_law(now, element, LAWS[kind])
            if any(p.value is not None and p.key not in after.index.elements for p in now.parameters):
                session.tab().notices.append(
                    "The old number would mean something else now, so it is cleared. Undo brings it back."
                )
            return after

        return on(event, change)

    titles = {kind: law.title for kind, law in LAWS.items()} | _PLAINER_LAWS
    kind_field = partial(choice_field, "Given as", event.law.kind, titles, field_key(event, "law"), change_law)
    if not (is_plain := event.law.kind in ("probability", "frequency")):
        kind_field()
    fields = marked_fields(type(event.law))
    main = getattr(event.law, event.law.main_field)
    if event.house and main and not study.parameter(main).derived:
        switch = study.parameter(main)
        state, states = "1" if switch.value else "0", {"0": "Off", "1": "On"}
        choice_field("State", state, states, field_key(event, "state"), lambda to: setting(switch, "value")(float(to)))
        return
    usual, others = st.container(gap="xsmall"), st.expander("Other ways to give it")
    for field, ref in fields.items():

        def link(element: Event, parameter: str | None, field: str = field) -> Event:
            return element.changed(law=element.law.changed(**{field: parameter}))

        name = event.title if len(fields) == 1 else f"{event.title}: {ref.label}"
        with usual if ref.required or getattr(event.law, field) or field == "cost" else others:
            parameter_field(study, event, f"{event.law.kind}.{field}", ref, getattr(event.law, field), name, link)
            if field == event.law.main_field:
                main_link = link
                if main and not study.parameter(main).derived:
                    range_fields(study, study.parameter(main))
    if event.law.timed:
        period = f"{format_number(study.mission_time)} hours"
        usual.caption(f"Its chance of being failed is taken after {period}: the operating period, set on Overview.")
    with others:
        if event.law.kind == "tested":
            st.caption("Tests fall together unless an offset moves this one: half the interval staggers a pair.")
        if is_plain:
            kind_field()
        source_choices(study, event, "law", fields[event.law.main_field], main_link)
        action("Develop into a fault tree", on(event, tree_edits.develop), f'Developed "{event.title}"', "develop")


def _gate_fields(study: Study, gate: Gate) -> None:
    def set_k(k: float | None) -> Change:
        if k is not None and not k.is_integer():
            raise BowknotError("k", f"{k:g} is not a whole number", "Count the inputs that must occur.")
        return on(gate, lambda now, element: put(now, element.changed(k=k and int(k))))

    choice_field(
        "Gate type",
        gate.kind,
        GATE_TITLES,
        field_key(gate, "kind"),
        lambda kind: on(gate, lambda now, element: tree_edits.change_gate(now, element, kind)),
    )
    if gate.kind == "at_least":
        number_field("Inputs that must occur (k)", gate.k, field_key(gate, "k"), set_k)
    if gate.kind == "inhibit" and gate.inputs and gate.condition is None:
        st.caption("What you add next becomes the condition.")
    for child in map(study.node, gate.inputs if gate.kind in NOISY else ()):
        ref = replace(marked_fields(Link)["strength"], label=f"link strength of {child.title}")
        name, held = f"{gate.title}: {ref.label}", gate.strength(child.id)
        parameter_field(study, gate, f"link.{child.id}", ref, held, name, partial(_linked, child.id))
    if gate.kind in NOISY:
        st.caption("A link strength is the probability that the input takes effect when it occurs.")
    with st.expander("Reuse an event"):
        choose(
            "Existing event or gate",
            node_options(study, (gate.id, *gate.children)),
            "reuse",
            lambda node: on(gate, lambda now, element: tree_edits.attach(now, element, node)),
            f'"{gate.title}" now has the input',
        )


def _linked(child: str, gate: Gate, parameter: str | None) -> Gate:
    return gate.with_strength(child, parameter)


def node_options(study: Study, leaving_out: tuple[str | None, ...] = ()) -> dict[str, str]:
    nodes: tuple[Event | Gate, ...] = (*study.gates, *study.events)
    return {node.id: node.title for node in nodes if node.id not in leaving_out}


def _renamed(study: Study, node: Event | Gate, new_id: str) -> Study:
    study = rename(study, node.key, new_id)
    st.session_state["selected"] = Selection("node", new_id)
    return study


def _rearranging(study: Study, node: Event | Gate) -> None:
    ask(
        "Insert gate above",
        {"Name of the new gate": "Any pump fails"},
        "insert_gate",
        lambda now, name: rearranging.insert_gate_above(now, now.node(node.id), name),
        "Inserted the gate",
    )
    parents = {user.id: user.title for user in study.index.used_by(node.key) if isinstance(user, Gate)}
    if not parents:
        return
    parent = pick("Its use under", parents, "parent") if len(parents) > 1 else next(iter(parents))
    choose(
        "Move it under",
        {gate.id: gate.title for gate in study.gates if gate.id not in (node.id, *parents)},
        "move",
        lambda target: lambda now: rearranging.move(now, node.id, parent, target),
        f'Moved "{node.title}" under',
    )
    action(
        "Duplicate",
        lambda now: rearranging.duplicate(now, now.node(node.id), now.find(Gate, parent)),
        f'Duplicated "{node.title}"',
        "duplicate",
        "The copy fails independently. Events that are also used elsewhere stay shared.",
    )


def _removal(study: Study, node: Event | Gate) -> None:
    users = study.index.used_by(node.key)
    if len(users) > 1:
        choose(
            "Remove only from",
            {user.id: user.title for user in users if isinstance(user, Gate)},
            "detach",
            lambda gate: lambda now: tree_edits.detach(now, now.find(Gate, gate), node.id),
            f'Removed "{node.title}" from',
        )
    st.text(f"Used by: {', '.join(user.title for user in users) or 'nothing'}")
    label = "Delete everywhere" if len(users) > 1 else "Delete"
    action(label, on(node, tree_edits.delete), f'Deleted "{node.title}"', "delete_node", "Undo brings it back.")

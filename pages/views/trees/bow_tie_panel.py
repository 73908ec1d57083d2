"""Editing a bow-tie, and its selected barrier, branch or end event."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from engine.edits import bow_ties as edits
from engine.edits.rearranging import swap_barriers
from engine.study.bow_ties import Barrier, BowTie, Chance, Consequence, EndEvent, Step
from engine.study.fault_trees import Event
from engine.study.records import marked_fields
from engine.study.schema import Study
from pages.ui.element_fields import equipment_field, field_key, parameter_field, setting
from pages.ui.fields import action, ask, choice_field, choose, text_field, typed_number
from pages.ui.session import Change, on
from pages.ui.words import literal

from . import observations, what_if
from .care_panel import care_fields
from .node_panel import event_values, node_options

_BASES = {"year": "A probability per year", "demand": "A probability per demand"}
Relink = Callable[[BowTie, Chance], BowTie]


def _change(model: BowTie, change: Callable[[BowTie], BowTie]) -> Change:
    return on(model, lambda study, now: edits.store(study, change(now)))


def bow_tie_fields(study: Study, model: BowTie) -> None:
    count = marked_fields(BowTie)["count"]
    name = f"{model.title}: number of like assets"
    parameter_field(study, model, "count", count, model.count, name, lambda now, made: now.changed(count=made))
    if model.initiator not in study.frequency_nodes:
        choice_field("The initiator is", model.basis, _BASES, field_key(model, "basis"), setting(model, "basis"))
    with st.expander("Add a barrier to every open path"):
        ask(
            "Add barrier",
            {"Barrier name": "Relief valve", "Probability that it fails": "0.01"},
            "new_barrier",
            lambda now, name, value: edits.add_barrier(
                now, now.find(BowTie, model.id), name, typed_number(now, value, "probability", name)
            ),
            "Added the barrier",
        )
    with st.expander("Consequence categories"):
        for category in model.categories:
            removal = _change(model, partial(edits.remove_category, category=category))
            action(f"Remove {category.title}", removal, f'Removed "{category.title}"', f"category:{category.id}")
        ask(
            "Add category",
            {"Category name": "Oil spill", "Unit": "litres"},
            "new_category",
            lambda now, name, unit: edits.store(now, edits.add_category(now.find(BowTie, model.id), name, unit)),
            "Added the category",
        )
    with st.expander("Start from another event"):
        choose(
            "Existing event or gate",
            node_options(study, (model.initiator,)),
            "initiator",
            lambda node: _change(model, lambda now: now.changed(initiator=node)),
            "The initiator is now",
        )


def barrier_panel(study: Study, model: BowTie, barrier: Barrier) -> None:
    def with_role(role: str) -> Change:
        return _change(model, lambda now: edits.with_barrier(now, edits.with_role(now.barrier(barrier.id), bool(role))))

    def renamed(name: str) -> Change:
        return _change(model, lambda now: edits.with_barrier(now, now.barrier(barrier.id).changed(name=name)))

    text_field(
        "Condition" if barrier.is_condition else "Barrier",
        barrier.name,
        field_key(model, f"{barrier.id}.name"),
        renamed,
    )

    def equipped(tags: tuple[str, ...]) -> Change:
        return _change(model, lambda now: edits.with_barrier(now, now.barrier(barrier.id).with_equipment(tags)))

    node = study.node(barrier.failure_node) if barrier.failure_node else None
    if isinstance(node, Event):
        event_values(study, node)
    care_fields(study, node.key if node else ("barrier", model.id, barrier.id))
    chances = [step.chance for step in model.steps() if step.barrier == barrier and step.chance.kind != "rest"]
    if len(barrier.outcomes) == 2 and chances and all(chance.kind == "node" and chance.node for chance in chances):
        failing = {chance.node or "": not chance.negated for chance in chances}
        what_if.controls(failing)
        if len(failing) == 1:
            with st.expander("Observed"):
                observations.controls(failing, barrier=not barrier.is_condition)
    with st.expander("Outcomes, order and removal", expanded=node is None):
        equipment_field("Equipment that it relies on", barrier, field_key(model, f"{barrier.id}.equipment"), equipped)
        kinds, key = {"": "A barrier", "condition": "A condition"}, field_key(model, f"{barrier.id}.is_condition")
        choice_field("It is", "condition" * barrier.is_condition, kinds, key, with_role)
        _outcome_fields(study, model, barrier)


def _outcome_fields(study: Study, model: BowTie, barrier: Barrier) -> None:
    def with_outcome(now: BowTie, position: int, **changes: object) -> BowTie:
        outcomes = list(now.barrier(barrier.id).outcomes)
        outcomes[position] = outcomes[position].changed(**changes)
        return edits.with_barrier(now, now.barrier(barrier.id).changed(outcomes=tuple(outcomes)))

    place = model.barriers.index(barrier)
    with st.container(horizontal=True):
        for label, first in (("Move earlier", place - 1), ("Move later", place)):
            if 0 <= first < len(model.barriers) - 1:
                swap = _change(model, partial(swap_barriers, position=first))
                action(label, swap, f'Reordered the barrier "{barrier.title}"', label)
    if not barrier.is_condition:

        def failing(position: str) -> Change:
            return _change(
                model, lambda now: edits.with_barrier(now, now.barrier(barrier.id).failing_on(int(position)))
            )

        outcomes = {str(position): outcome.name for position, outcome in enumerate(barrier.outcomes)}
        key = field_key(model, f"{barrier.id}.failure")
        choice_field("It has failed on", str(barrier.failed_outcome), outcomes, key, failing)
    for position, outcome in enumerate(barrier.outcomes):

        def named(name: str, position: int = position) -> Change:
            return _change(model, lambda now: with_outcome(now, position, name=name))

        def relink(now: BowTie, chance: Chance, position: int = position) -> BowTie:
            return with_outcome(now, position, chance=chance)

        slot = f"{barrier.id}.{position}"
        text_field(f"Outcome {position + 1}", outcome.name, field_key(model, slot), named)
        if sum(other.chance.by_node for other in barrier.outcomes) == 1 or outcome.chance.by_share:
            _chance_fields(
                study, model, outcome.chance, slot, f"{barrier.title}: {outcome.name}", relink, barrier.failure_node
            )
        elif outcome.chance.by_node:
            st.caption("Click this outcome's branch to edit its probability.")
        if len(barrier.outcomes) > 2 and outcome.chance.kind != "rest":
            removal = _change(model, partial(edits.remove_outcome, barrier=barrier, position=position))
            action("Remove this outcome", removal, f'Removed the outcome "{outcome.name}"', f"outcome:{position}")
    with st.expander("Add an outcome"):
        ask(
            "Add outcome",
            {"Outcome name": "Works in part"},
            "new_outcome",
            lambda now, name: edits.add_outcome(
                now, now.find(BowTie, model.id), now.find(BowTie, model.id).barrier(barrier.id), name
            ),
            "Added the outcome",
        )
    removal = _change(model, partial(BowTie.without_barrier, barrier=barrier))
    hint = "Each path goes on as if this barrier had failed. Undo brings it back."
    action("Remove barrier", removal, f'Removed the barrier "{barrier.title}"', "remove_barrier", hint)


def _chance_fields(
    study: Study, model: BowTie, chance: Chance, slot: str, name: str, relink: Relink, shown_above: str | None = None
) -> None:
    if chance.by_share:
        ref = marked_fields(Chance)["share"]
        parameter_field(
            study, model, f"{slot}.share", ref, chance.share, name, lambda now, p: relink(now, chance.changed(share=p))
        )
    if not chance.by_node:
        return
    if chance.node:
        node = study.node(chance.node)
        st.caption(literal(f'Taken when "{node.title}" {"does not occur" if chance.negated else "occurs"}.'))
        if isinstance(node, Event) and node.id != shown_above:
            event_values(study, node)
        elif not isinstance(node, Event):
            st.button("Open its fault tree", on_click=st.session_state.update, args=({"subtree": node.id},))
    choose(
        "Attach an existing event or fault tree",
        node_options(study, (chance.node,)),
        f"attach:{slot}",
        lambda chosen: _change(model, lambda now: relink(now, chance.changed(node=chosen))),
        f'"{name}" is now given by',
    )


def branch_panel(study: Study, model: BowTie, step: Step, barrier: Barrier) -> None:
    outcome = barrier.outcomes[step.branch.outcome]
    name = f"{barrier.title}: {outcome.name}"
    st.markdown(f"**{literal(name)}**")
    if step.chance.kind == "rest":
        st.caption("This branch takes what the others leave.")
    elif step.branch.chance:
        st.caption("This path has a probability of its own.")
        _chance_fields(
            study, model, step.chance, str(step.path), name, lambda now, c: edits.with_branch(now, step.path, chance=c)
        )
        shared = _change(model, lambda now: edits.with_branch(now, step.path, chance=None))
        action("Use the barrier's probability", shared, f'"{name}" follows its barrier again', "shared_chance")
    else:
        if step.chance.node and isinstance(node := study.node(step.chance.node), Event):
            event_values(study, node)
        own = on(model, partial(edits.give_own_chance, step=step))
        action("Give this path its own probability", own, f'Gave "{name}" its own probability on a path', "own_chance")
    if step.branch.branches:
        action("End this branch here", _change(model, partial(edits.end_early, step=step)), f'Ended "{name}"', "end")
    else:
        _continuation(model, step)


def _continuation(model: BowTie, step: Step) -> None:
    choose(
        "Continue with a later barrier",
        {barrier.id: barrier.title for barrier in edits.barriers_after(model, step)},
        "continue",
        lambda chosen: _change(model, lambda now: edits.ask(now, step, now.barrier(chosen))),
        "Continued a branch with",
    )


def end_panel(study: Study, model: BowTie, step: Step) -> None:
    def current(now: BowTie) -> EndEvent:
        return next(end for end in now.ends if end.id == step.branch.end)

    if step.branch.end is None:
        action("Give this branch an end event", _change(model, lambda now: now), "Added an end event", "add_end")
        return
    end = current(model)
    text_field(
        "End event",
        end.name,
        field_key(model, f"{end.id}.name"),
        lambda name: _change(model, lambda now: edits.with_end(now, current(now).changed(name=name))),
    )
    for category in model.categories:

        def link(now: BowTie, parameter: str | None, category_id: str = category.id) -> BowTie:
            return edits.with_amount(now, current(now), category_id, parameter)

        ref = replace(marked_fields(Consequence)["amount"], label=category.title, unit=category.unit)
        name = f"{category.title}: {end.title}"
        parameter_field(study, model, f"{end.id}.{category.id}", ref, end.amount(category.id), name, link)
    if not model.categories:
        st.caption('To give it a consequence, type it on the diagram: "Fire = $2 million".')
    _continuation(model, step)
    choose(
        "Lead to another end event instead",
        {other.id: other.title for other in model.ends if other.id != end.id},
        "merge_end",
        lambda chosen: _change(model, lambda now: edits.with_branch(now, step.path, end=chosen)),
        "A path now ends in",
    )

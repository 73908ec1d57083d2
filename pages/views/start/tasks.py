"""The things that one can come to find out. Each opens an example, or starts a study with its first model."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from html import escape

import streamlit as st

from engine.edits.bow_ties import add_bow_tie
from engine.edits.elements import with_currency
from engine.edits.equipment import add_equipment
from engine.edits.lopa import add_scenario
from engine.edits.trees import add_fault_tree
from engine.study.criteria import Economics
from engine.study.schema import Study
from pages.ui import session
from pages.ui.fields import show_error
from pages.ui.markup import picture
from pages.ui.outbox import go_to_page
from pages.ui.words import card

_IN_A_ROW = 3


@dataclass(frozen=True)
class FirstModel:
    prompt: str
    example: str
    add: Callable[[Study, str], Study]
    next_step: str


@dataclass(frozen=True)
class Task:
    question: str
    method: str
    picture: str
    sample: str
    page: str
    first_model: FirstModel | None
    example_page: str = ""
    """Where the example's answer is, if that is not where a new study is built."""
    choices: Mapping[str, str] = field(default_factory=dict)
    """What the page is to show."""
    example_choices: Mapping[str, str] = field(default_factory=dict)


_with_bow_tie = partial(add_bow_tie, with_causes=True)
TASKS = (
    Task(
        "Which option is worth its cost?",
        "Compare alternatives over their whole life",
        "options",
        "flood_wall",
        "trees",
        FirstModel(
            "What could go wrong?",
            "The site floods",
            _with_bow_tie,
            "Type what causes it and what it costs into the picture. Then list your options under Loss comparison.",
        ),
        example_page="loss_comparison",
    ),
    Task(
        "How can it happen, and what stops it?",
        "Draw a bow-tie, with its barriers",
        "bow_tie",
        "tank_overfill",
        "trees",
        FirstModel("The unwanted event", "The tank overflows", _with_bow_tie, ""),
    ),
    Task(
        "How often does the system fail?",
        "Build a fault tree, with standby and repair",
        "fault_tree",
        "pumping_station",
        "trees",
        FirstModel("The failure", "No cooling water", add_fault_tree, ""),
    ),
    Task(
        "What do we replace, and when?",
        "Weigh ageing equipment's failures against renewal",
        "ageing",
        "pump_renewal",
        "equipment_losses",
        FirstModel("The equipment", "Transfer pumps", add_equipment, ""),
        example_choices={"loss_view": "When to replace"},
    ),
    Task(
        "Are the safeguards enough?",
        "Count the layers of protection against a target (LOPA)",
        "layers",
        "storage_tank",
        "hazop_lopa",
        FirstModel("The consequence to prevent", "Fire at the tank", add_scenario, ""),
        choices={"hazop_view": "LOPA"},
    ),
    Task(
        "What do our records say?",
        "Fit lives and rates to a failure log",
        "records",
        "pump_renewal",
        "fit_data",
        None,
        example_choices={"fit_source": "synthetic_pump_lives"},
    ),
)


def _see_example(task: Task) -> None:
    session.open_sample(task.sample)
    go_to_page(f"pages/{task.example_page or task.page}.py", **task.choices, **task.example_choices)


def _start(task: Task) -> None:
    name, currency, first = (
        st.session_state.get(f"start:{task.picture}:{part}", "").strip() for part in ("name", "currency", "first")
    )
    model = task.first_model
    if model and not first:
        session.tab().errors[task.picture] = f'"{model.prompt}" is empty. Fill it in.'
        return
    study = with_currency(Study(name=name or first or Study().name), currency or Economics().currency)
    session.create(model.add(study, first) if model else study, "Started a study")
    if model and model.next_step:
        session.tab().notices.append(model.next_step)
    st.session_state.pop("fit_source", None)
    go_to_page(f"pages/{task.page}.py", **task.choices)


def _start_form(task: Task) -> None:
    key = f"start:{task.picture}"
    with st.form(key, border=False):
        with st.container(horizontal=True):
            st.text_input("Name of the study", key=f"{key}:name", width=260, autocomplete="off")
            st.text_input("Currency", key=f"{key}:currency", placeholder=Economics().currency, width=90)
        if model := task.first_model:
            st.text_input(model.prompt, key=f"{key}:first", placeholder=f"e.g. {model.example}", autocomplete="off")
        st.form_submit_button("Create the study", type="primary", on_click=session.attempt, args=(_start, task))
    show_error(task.picture)


def task_cards(locked: bool) -> None:
    for start in range(0, len(TASKS), _IN_A_ROW):
        for column, task in zip(st.columns(_IN_A_ROW), TASKS[start : start + _IN_A_ROW], strict=False):
            with column, card():
                words = f"<h3>{escape(task.question)}</h3><p>{escape(task.method)}</p>"
                st.html(f'<div class="task">{picture(task.picture)}{words}</div>')
                with st.container(horizontal=True, gap="xsmall", key=f"task_{task.picture}"):
                    with st.popover("Start", type="primary", disabled=locked, key=session.widget_key(task.picture)):
                        _start_form(task)
                    key = f"example:{task.picture}"
                    st.button("See an example", key, disabled=locked, on_click=_see_example, args=(task,))

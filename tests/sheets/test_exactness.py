"""A number that nobody changed is never rounded, and like inputs are told apart."""

import random
import re

import pytest

from engine import load
from engine.analysis.tornado import tornado
from engine.digits import in_style
from engine.formats.shown import Shown, look_of
from engine.models.compiled import CompiledStudy
from engine.sheets import sheet_at
from engine.sheets.desk import Desk
from engine.sheets.entry import Step, Typing
from engine.study.alternatives import Alternative, Override
from engine.study.fault_trees import Event, FaultTree
from engine.study.laws import Rate
from engine.study.parameters import Parameter
from engine.study.schema import Study
from engine.study.titles import numbered
from tests.formats.test_shown import STYLES, awkward_number
from tests.sheets.typist import Typist
from tests.support import close, gate


def two_pumps(first, second, **fields):
    """Each has an input called "Failure rate", from half to double."""
    rates = {"a": first, "b": second}
    return Study(
        parameters=[
            Parameter(id=name, name="Failure rate", unit="per hour", value=rate, low=rate / 2, high=rate * 2)
            for name, rate in rates.items()
        ],
        events=[Event(id=name, name=f"Pump {name.upper()}", law=Rate(rate=name)) for name in rates],
        gates=[gate("either", "or", *rates)],
        models=[FaultTree(id="top", top="either")],
        **fields,
    )


def typed(study, address, row, **cells):
    typing = Typing(study, Desk(), address)
    typing.apply([Step(row=row, cells=cells)], False)
    assert (typing.desk.held, typing.refusals) == ([], [])
    return typing.study


def numbers(parameter):
    return parameter.low, parameter.value, parameter.high


@pytest.mark.parametrize("style", STYLES)
def test_copying_retyping_and_editing_a_neighbour_round_nothing(style):
    rng = random.Random(27)
    with in_style(style):
        for rate in (abs(awkward_number(rng)) for _ in range(30)):
            override = Override(parameter="a", value=rate / 3, low=rate / 7, high=rate, uncertainty="replace")
            study = two_pumps(rate, 1e-6, alternatives=[Alternative(id="plan", overrides=[override])])
            kept = numbers(study.parameter("a"))
            for address in (("inputs",), ("nodes", "top")):
                cells = {key: sheet_at(study, address).rows["a"][key] for key in ("low", "value", "high")}
                assert numbers(typed(study, address, "b", **cells).parameter("b")) == kept
                assert typed(study, address, "a", **{key: text.look for key, text in cells.items()}) == study
                assert numbers(typed(study, address, "a", low="0").parameter("a")) == (0, *kept[1:])

            line = sheet_at(study, ("diagram", "top")).rows["node:a"]["text"]
            renamed = typed(study, ("diagram", "top"), "node:a", text=line.replace("Pump A", "Pump C"))
            assert numbers(renamed.parameter("a")) == kept

            (row,) = sheet_at(study, ("changes",)).rows
            changed = typed(study, ("changes",), row, low="0").alternatives[0].overrides[0]
            assert numbers(changed) == (0, rate / 3, rate)


@pytest.mark.parametrize("sample", ["pumping_station", "flood_wall", "pipeline_damage", "storage_tank"])
def test_no_input_of_a_sample_is_shown_with_idle_digits(sample):
    cells = [text for row in sheet_at(load(sample), ("inputs",)).rows.values() for text in row.values()]
    longest = max(len(re.sub(r"e.*|\D", "", text.look).strip("0")) for text in cells if isinstance(text, Shown))
    assert 0 < longest <= 6


def test_a_plain_number_over_a_rate_that_is_shown_per_year_is_not_guessed(tmp_path):
    study = two_pumps(0.02 / 8760, 1e-6)
    typist = Typist(tmp_path, study, "inputs")
    assert [look_of(typist.rows["a"][key]) for key in ("value", "unit")] == ["0.02 per year", ""]
    typist.set("a", high="0.05")
    assert [cell.reason for cell in typist.held] == [
        '"0.05" could mean 0.05 per year or 0.05 per hour. Type it with its unit.'
    ]
    assert typist.study == study
    typist.set("a", high="0.05/yr")
    assert (typist.held, typist.study.parameter("a").high) == ([], close(0.05 / 8760))


def test_like_inputs_are_told_apart_by_their_owners():
    study = two_pumps(2e-6, 1e-6, alternatives=[Alternative(id="plan", name="Overhaul")])
    titles = ["Failure rate (Pump A)", "Failure rate (Pump B)"]
    assert [look_of(row["name"]) for row in sheet_at(study, ("inputs",)).rows.values()] == titles
    assert [swing.parameter.title for swing in tornado(CompiledStudy(study).function("top")).swings] == titles
    halved = typed(study, ("changes",), "+new", subject="rate pump b", change="half")
    assert [change.parameter for change in halved.alternatives[0].overrides] == ["b"]
    assert [row["subject"] for row in sheet_at(halved, ("changes",)).rows.values()] == titles[1:]
    assert study.event("a").place == 'Event "Pump A"'


def test_namesakes_without_owners_are_counted_off():
    assert numbered({"a": "Pump", "b": "Pump", "c": "Pump (1)"}) == {"a": "Pump (2)", "b": "Pump (3)", "c": "Pump (1)"}


@pytest.mark.parametrize(("said", "stored"), [("patch", "patch"), ("repair", "patch"), ("replace", "replace")])
def test_what_happens_on_failure_is_understood_in_old_and_new_words(said, stored):
    study = load("pump_renewal")
    address, pump = ("components", study.models[0].id), study.components[0]
    other = typed(study, address, pump.id, on_failure="replace" if stored == "patch" else "repair as old")
    assert typed(other, address, pump.id, on_failure=said).components[0].on_failure == stored

"""Bow-ties and fault trees, built by what is typed on their diagrams."""

import json
import random
from itertools import product
from math import prod

import pytest

import engine
from engine import load
from engine.cli import main
from engine.edits import bow_ties, rearranging, trees
from engine.edits.elements import put
from engine.formats.files import open_contents
from engine.formats.outline import with_outline
from engine.formats.workbook import write_workbook
from engine.models.compiled import CompiledStudy
from engine.outbox import deliver
from engine.render.diagrams.barrier_lines import read_lines
from engine.render.diagrams.look import Look
from engine.render.diagrams.model import LOGIC, draw_model
from engine.render.text.barriers import register_rows
from engine.sheets.barriers import Barriers
from engine.sheets.entry import Step
from engine.study.alternatives import Alternative
from engine.study.keys import Selection
from engine.study.schema import Study
from tests.sheets.typist import Typist
from tests.support import close, results, warnings_of

pytestmark = pytest.mark.filterwarnings("ignore")
OVERFILL = load("tank_overfill")


class Scribe(Typist):
    def __init__(self, folder, study=None):
        study = study or bow_ties.add_bow_tie(Study(), "Top", with_causes=True)
        super().__init__(folder, study, "diagram", study.models[0].id)
        self.count, self.alternative = 0, ""

    def new(self, kind, text, at="top:"):
        self.count += 1
        edit = self.edit(Step(row=f"+{self.count}", cells={kind: text}, before=at))
        next(deliver(self.workspace, [edit.model_copy(update={"alternative": self.alternative})]))
        return f"+{self.count}"

    def line(self, threat, *barriers):
        row = self.new("threat", threat)
        return [row, *(self.new("preventive", text, row) for text in barriers)]

    def outcome(self, name):
        return next(row for row, cells in self.rows.items() if row.startswith("outcome") and cells["name"] == name)


def test_the_sample(capsys):
    main(["run", "tank_overfill", "--json"])
    measures = json.loads(capsys.readouterr().out)["measures"]
    for name, designed in {"overfill": 1.7e-4, "fatalities": 6.8e-8, "damage": 13.515}.items():
        assert (measures[name]["value"], measures[name]["today"]) == close((designed, 100 * designed))
    assert results(OVERFILL, "second_trip")["overfill"] == close(1.7e-5)
    assert [results(OVERFILL, "gas_detection")[name] for name in ("fatalities", "damage")] == close([6.8e-9, 9.231])
    assert "is out of service (Bypassed" in warnings_of(OVERFILL)
    assert open_contents([("s.xlsx", write_workbook(OVERFILL))]).study == OVERFILL


def test_planned_barriers_are_left_out_where_they_are_absent():
    compiled = CompiledStudy(OVERFILL)
    for alternative in (None, "second_trip"):
        shown = draw_model(compiled.under(alternative), "overfill").svg + str(
            register_rows(compiled.under(alternative))
        )
        shown += " ".join(engine.importance(OVERFILL, "damage", alternative=alternative).index)
        assert ("econd trip" in shown, "Gas detection" in shown) == (bool(alternative), False)


def test_the_register_says_how_much_the_risk_rises():
    rows = {row["Barrier"]: row["Risk without it"] for row in register_rows(CompiledStudy(OVERFILL))}
    assert (rows["High-high trip"], rows["Room check"]) == ("× 100", "× 2.06")


@pytest.mark.parametrize("seed", range(12))
def test_random_bow_ties_with_shared_barriers_against_brute_force(tmp_path, seed):
    rng, scribe = random.Random(seed), Scribe(tmp_path)
    chances = {name: round(rng.uniform(0.05, 0.6), 2) for name in ("Alpha", "Bravo", "Delta", "Echo", "Golf")}
    lines = [(round(rng.uniform(0.1, 2), 2), rng.sample(list(chances), rng.randrange(4))) for _ in range(3)]
    for n, (rate, barriers) in enumerate(lines):
        scribe.line(f"Threat {'xyz'[n]} = {rate}/yr", *(f"{name} = {chances[name]}" for name in barriers))
    after, at = rng.sample(list(chances), 2), "top:"
    for name in after:
        at = scribe.new("mitigating", f"{name} = {chances[name]}", at)
    scribe.new("mitigating", "Ignition? = 0.3", at)
    scribe.set(scribe.outcome("Consequence"), text="Fire = 2 deaths, $1M")
    scribe.set(scribe.outcome("No ignition"), text="Spill = $10k")
    scribe.set(str(Selection("barrier", after[0].lower())), out="Bypassed")
    assert scribe.held == []

    def through(chances):
        states = (dict(zip(chances, failed, strict=True)) for failed in product((0, 1), repeat=len(chances)))
        return sum(
            prod(chances[name] if failed else 1 - chances[name] for name, failed in state.items())
            * sum(rate for rate, barriers in lines if all(state[name] for name in (*barriers, *after)))
            for state in states
        )

    compiled = CompiledStudy(scribe.study)
    assert len(scribe.study.models[0].ends) == 4
    assert results(scribe.study)["top/damage"] == close(through(chances) * (0.3e6 + 0.7e4))
    today = compiled.today_for("top").values("top/fatalities")["top/fatalities"]
    assert today == close(through(chances | {after[0]: 1}) * 0.6)


def test_a_barrier_that_shares_equipment_earns_no_credit_on_that_line_only(tmp_path):
    scribe = Scribe(tmp_path)
    scribe.line("Gauge LT-1 sticks = 0.1", "Alarm on LT-1 = 0.1", "Trip XV-2 = 0.01", "Manual close of XV-2 = 0.5")
    scribe.line("Wrong line-up = 0.2", "Alarm on LT-1")
    assert results(scribe.study)["top"] == close(0.1 * 0.01 + 0.2 * 0.1)
    assert warnings_of(scribe.study).count("earns no credit") == 2


def test_a_degraded_barrier_counts_by_its_own_chance_or_not_at_all(tmp_path):
    scribe = Scribe(tmp_path)
    _, trip = scribe.line("Leak = 1", "Trip = 0.01")
    for text, today in (("Test overdue", 1), ("Test overdue = 5%", 0.05)):
        scribe.set(trip, degraded=text)
        compiled = CompiledStudy(scribe.study)
        assert (results(scribe.study)["top"], compiled.value_today(compiled.measure("top"))) == close((0.01, today))


def test_two_alternatives_that_guard_one_bare_threat_combine(tmp_path):
    plans = Alternative(id="x"), Alternative(id="y"), Alternative(id="both", members=("x", "y"))
    scribe = Scribe(tmp_path, put(load("transformer_oil_spill"), *plans))
    before = results(scribe.study)
    for scribe.alternative, text in (("x", "Mast = 0.1"), ("y", "Arrester = 0.2")):
        scribe.new("preventive", text, "threat:lightning")
    assert results(scribe.study) == close(before) and scribe.held == []
    assert results(scribe.study, "both")["transformer"] == close(25 * (1 - 0.998 * (1 - 0.0015 * 0.02)))


def test_a_qualitative_bow_tie_draws_without_numbers(tmp_path):
    scribe = Scribe(tmp_path)
    scribe.line("Corrosion", "Coating @Integrity")
    scribe.new("consequence", "Fire")
    scribe.new("mitigating", "Bund", scribe.new("consequence", "Soil pollution"))
    picture = draw_model(CompiledStudy(scribe.study), "top").svg
    assert scribe.held == [] and all(word in picture for word in ("Coating", "Integrity", "Bund", "Soil pollution"))
    assert "nan" not in picture and "no value" not in picture
    scribe.send(Step(action="remove", row=scribe.outcome("Soil pollution")))
    assert [end.title for end in scribe.study.models[0].ends] == ["Fire"]


def test_a_name_that_exists_is_reused_and_never_doubled(tmp_path):
    scribe = Scribe(tmp_path, trees.add_fault_tree(Study(), "Top"))
    scribe.set("node:top", text="Top = AND")
    for side in ("Left", "Right"):
        gate = scribe.new("input", f"{side} = OR", "node:top")
        scribe.new("input", "Power = 0.1", gate)
        scribe.new("input", f"{side} pump = 10%", gate)
    assert results(scribe.study)["top"] == close(0.109)
    scribe.new("input", "power = 0.5", "node:top")
    assert "exists already" in scribe.held[0].reason
    scribe.send(Step(action="drop", row="node:left_pump", cells={"parent": "node:left", "on": "node:right"}))
    assert results(scribe.study)["top"] == close(0.1)


def test_barriers_are_dragged_into_another_order(tmp_path):
    scribe = Scribe(tmp_path)
    scribe.line("Leak = 1", "One = 0.1", "Two = 0.2")
    scribe.new("mitigating", "Four = 0.5", scribe.new("mitigating", "Three = 0.5"))
    for kind, moved, onto in (
        ("guard", ("leak", "two_fails"), ("leak", "one_fails")),
        ("step", ("four", "1"), ("three", "1")),
    ):
        keys = [str(Selection.of_pair(kind, *pair)) for pair in (moved, onto)]
        assert not scribe.send(Step(action="drop", row=keys[0], cells={"on": keys[1]})).refusals
    assert [one.title for one in scribe.study.barriers] == ["Two", "One", "Four", "Three"]
    assert results(scribe.study)["top/end"] == close(0.005)


def today_of(study, measure="top"):
    compiled = CompiledStudy(study)
    return compiled.value_today(compiled.measure(measure))


def test_a_barrier_before_one_consequence_gives_the_others_no_credit(tmp_path):
    scribe = Scribe(tmp_path, load("transformer_oil_spill"))
    before = results(scribe.study)
    scribe.new("mitigating", "Boom = 0.1", "outcome:large_near")
    after = results(scribe.study)
    assert after["small_near"] == close(before["small_near"])
    assert after["oil_spill"] == close(before["oil_spill"] - 0.9 * 250 * before["large_near"])
    assert "If it holds: Stopped; no loss" in draw_model(CompiledStudy(scribe.study), "transformer").svg


def test_a_new_amount_leaves_the_others_of_that_consequence(tmp_path):
    scribe = Scribe(tmp_path)
    scribe.line("Leak = 1")
    scribe.set("outcome:end", text="Fire = 2 deaths, 3 injuries, 100 m3, $1M")
    receipt = scribe.set("outcome:end", text="Fire = $5M, 1 injury")
    amounts = {"top/fatalities": 2, "top/injuries": 1, "top/amount_in_m3": 100, "top/damage": 5e6}
    assert results(scribe.study) == close(amounts | {"top": 1, "top/end": 1})
    assert "keeps its 2 deaths" in receipt.told[0]
    scribe.set("outcome:end", text="Fire = €3M")
    assert "this study's currency" in scribe.held[0].reason


def test_the_first_consequence_takes_the_place_of_the_unnamed_one(tmp_path):
    scribe = Scribe(tmp_path)
    scribe.line("Leak = 2")
    scribe.new("mitigating", "Bund = 0.1")
    scribe.new("consequence", "Pollution = $1000")
    assert results(scribe.study)["top/damage"] == close(200)


@pytest.mark.parametrize("change", ["and", "gate above", "gate above the line"])
def test_a_bypass_counts_when_its_line_becomes_other_logic(tmp_path, change):
    scribe = Scribe(tmp_path)
    _, trip = scribe.line("Leak = 0.5", "Trip = 0.01")
    scribe.set(trip, out="Bypassed")
    study = scribe.study
    if change == "and":
        study = trees.change_gate(study, study.node("top"), "and")
    else:
        node = "trip_fails" if change == "gate above" else "leak_line"
        study = rearranging.insert_gate_above(study, study.node(node), "Either")
    assert (results(study)["top"], today_of(study)) == close((0.005, 0.5))
    assert "BYPASSED" in draw_model(CompiledStudy(study), "top", LOGIC).svg


def test_a_degraded_barrier_cannot_be_better_than_designed(tmp_path):
    scribe = Scribe(tmp_path)
    _, trip = scribe.line("Leak = 1", "Trip = 0.01")
    scribe.set(trip, degraded="Overdue = 0.001")
    assert "less than the chance" in scribe.held[0].reason and today_of(scribe.study) is None
    scribe.set(trip, degraded="Overdue = 0.05")
    assert "today 0.05" in draw_model(CompiledStudy(scribe.study), "top").svg
    scribe.set(trip, text="Trip = 0.1")
    assert "better than as designed" in warnings_of(scribe.study)


@pytest.mark.parametrize(("kind", "at"), [("preventive", "threat:leak"), ("mitigating", "top:")])
def test_a_frequency_is_refused_as_a_barrier(tmp_path, kind, at):
    scribe = Scribe(tmp_path)
    scribe.line("Leak = 1")
    scribe.new(kind, "Trip = 0.1/yr", at)
    assert "is a frequency" in scribe.held[0].reason and results(scribe.study)["top/end"] == close(1)


def test_a_condition_on_a_threats_line_is_no_barrier(tmp_path):
    scribe = Scribe(tmp_path)
    scribe.line("Leak = 1", "Night? = 0.4", "Trip = 0.1")
    scribe.new("mitigating", "Night")
    assert [one.title for one in scribe.study.barriers] == ["Trip"]
    assert [results(scribe.study)[name] for name in ("top/end", "top/no_night")] == close([0.04, 0])


def test_a_name_that_is_used_again_cannot_overwrite_a_computed_value(tmp_path):
    scribe = Scribe(tmp_path)
    scribe.line("Leak = 1", "Trip")
    study = with_outline(scribe.study, "Loop = OR\n Sensor = 0.02")
    scribe = Scribe(tmp_path, put(study, study.parameter("trip_fails").changed(measure="loop")))
    scribe.line("Surge = 1", "Trip = 0.001")
    assert "exists already" in scribe.held[0].reason
    assert results(scribe.study)["top"] == close(1.02)


def test_a_removal_says_so(tmp_path):
    scribe = Scribe(tmp_path)
    _, trip = scribe.line("Leak = 1", "Trip = 0.01")
    assert 'Removed "Trip"' in scribe.send(Step(action="remove", row=trip)).told[0]
    assert results(scribe.study)["top"] == close(1)


def test_a_barrier_on_both_sides_shows_its_chance_there_and_its_own(tmp_path):
    scribe = Scribe(tmp_path)
    scribe.line("Leak = 1", "Trip = 0.1")
    scribe.line("Surge = 0.1")
    scribe.new("mitigating", "Trip")
    (item,) = read_lines(CompiledStudy(scribe.study), "top", Look()).outcomes[0].items
    assert (item.value, item.remark) == ("0.55", "alone 0.1")


def test_the_register_says_which_barriers_are_only_planned():
    register = Barriers(OVERFILL)
    planned = [cells["name"] for row, cells in register.rows.items() if register.plans_for(row).startswith("Only in")]
    assert sorted(planned) == ["Gas detection", "Second trip"]


def test_a_crowded_bow_tie_keeps_its_bypass_and_the_order_of_its_barriers_in_view(tmp_path):
    scribe = Scribe(tmp_path)
    scribe.line("Long", *(f"Guard {letter}" for letter in "abcdefghijklmn"))
    for letter in "opqrstuvwxyz":
        _, last = scribe.line(f"Threat {letter}", f"Trip {letter}")
    scribe.set(last, out="Bypassed")
    picture = draw_model(CompiledStudy(scribe.study), "top").svg
    assert [words in picture for words in ("Guard a", "Guard n", "Trip y", "Trip z")] == [False, True, False, True]

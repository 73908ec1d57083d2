"""What a reader is told: the rows themselves, and where plain multiplication would be wrong."""

import numpy as np
import pytest

from engine import load
from engine.analysis.monte_carlo import Plan
from engine.decisions.kept import decided
from engine.models.compiled import CompiledStudy
from engine.render.text.working import caution, name_of, remark, rule_words, value_words
from engine.working.quantities import Input
from engine.working.rows import breakdown, shortened
from engine.working.subjects import Result, Saving, Total
from engine.working.terms import NoFormula
from tests.support import close, even_tree, fault, gate, tree


def quantity_of(study, measure, alternative=None, is_today=False):
    return Result(CompiledStudy(study).under(alternative), measure, is_today).quantity()


def lines(quantity):
    return [(sign, name_of(term), value_words(term)) for sign, term in shortened(breakdown(quantity)).rows]


def row(quantity, name):
    return next(term for _, term in breakdown(quantity).rows if name_of(term).startswith(name))


def test_a_shared_event_says_by_how_much_plain_multiplication_is_wrong():
    study = tree(
        dict.fromkeys("ABC", 0.1), gate("top", "and", "x", "y"), gate("x", "or", *"AB"), gate("y", "or", *"AC")
    )
    top = quantity_of(study, "top")
    assert lines(top) == [("", "x", "0.19"), ("×", "y", "0.19"), ("×", "Shared events", "3.0194")]
    assert caution(top) == "Plain multiplication would give 0.0361, which is 3.02 times too low."
    assert '"A" is in more than one of these rows' in row(top, "Shared").note
    assert lines(row(top, "x")) == [("", "A", "0.1"), ("or", "B", "0.1")] and not caution(row(top, "x"))


def test_a_time_average_does_too():
    both = quantity_of(fault("tested_together"), "valves_fail")
    assert both.value == close(1.197352e-3, 1e-6)
    assert caution(both) == "Plain multiplication would give 0.00090257, which is 25 % too low."
    assert rule_words(breakdown(breakdown(both).rows[0].term)) == "= 1 − (1 − exp(−a × b)) ÷ (a × b)"


def test_a_refused_layer_is_a_factor_of_one_with_its_reason():
    study = load("storage_tank")
    scenario = next(model for model in study.models if model.title.startswith("Tank bursts"))
    cause = row(quantity_of(study, scenario.id), "Nitrogen")
    refused = row(cause, "Pressure control")
    assert (refused.value, remark(study, refused)) == (1, 'It earns no credit, as it shares "PICA-1" with the cause.')
    assert caution(cause).endswith("which is 10 times too low.")
    assert remark(study, row(cause, "Relief valve")) == "Source: Illustrative"


def test_today_has_the_bypassed_trip_as_certain_to_fail():
    top = quantity_of(load("tank_overfill"), "overfill", is_today=True)
    line = row(top, "Level gauge")
    assert line.value == close(0.01)
    assert [value for _, _, value in lines(line)] == ["0.1 per year", "0.1", "1"]


def test_under_an_alternative_a_factor_leads_back_to_the_baselines_input():
    study = load("flood_wall")
    found = quantity_of(study, study.models[0].id, "wall")
    while len(breakdown(found).rows) == 1:
        found = breakdown(found).rows[0].term
    assert [(term.parameter, term.alternative, term.value) for _, term in breakdown(found).rows] == [
        ("floods", "", 0.04),
        ("floods", "wall", 0.1),
    ]


def test_a_total_opens_into_its_lines_and_years_and_says_what_the_ranges_add():
    decision = decided(load("flood_wall"), Plan(500))
    averaged = Total(decision, decision.winner).quantity()
    best = row(averaged, "Build a flood wall")
    assert (averaged.value, best.value) == (close(decision.winner.expected.total), close(410_714.7, 1e-6))
    assert lines(row(best, "Capital")) == [("", "Year 1", "£400,000"), ("+", "29 more", "£0")]
    assert lines(row(row(best, "Damage"), "Year 2")) == [
        ("", "Damage", "£2,400 per year"),
        ("×", "Discount factor at the end of the year", "0.93351"),
    ]
    saving = Saving(decision, decision.winner, decision.baseline).quantity()
    assert saving.value == close(decision.baseline.expected.total - averaged.value)


def test_the_leading_cut_sets_open_into_their_events():
    found, count, _ = Result(CompiledStudy(load("tank_overfill")), "overfill").cut_sets()
    assert count == 3 and [cut.value for cut in found] == close([1e-4, 5e-5, 2e-5])
    assert [value for _, _, value in lines(found[0])] == ["0.1 per year", "0.1", "0.01"]


def test_a_wide_gate_is_shortened_and_still_comes_to_its_value():
    names = [f"e{n}" for n in range(200)]
    top = quantity_of(tree({name: 1e-4 * (1 + n) for n, name in enumerate(names)}, gate("top", "or", *names)), "top")
    rows = shortened(breakdown(top)).rows
    assert len(rows) == 61 and name_of(rows[-1].term) == "140 more"
    assert 1 - np.prod([1 - term.value for _, term in rows]) == close(top.value)


def test_a_large_tree_opens_gate_by_gate():
    found = quantity_of(even_tree(1500), "top")
    for level in ("n1", "n4", "n13"):
        found = row(found, level)
        assert (found.name, found.unit) == (level, "probability")
    assert found.value == close(1 - np.prod([1 - term.value for _, term in breakdown(found).rows]))


def test_code_that_branches_on_an_input_cannot_pass_for_a_formula():
    with pytest.raises(NoFormula):
        max(Input("a", "", 1.0), 2)

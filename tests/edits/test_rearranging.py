import pytest

from engine import BowknotError, evaluate, load
from engine.edits import groups as group_edits
from engine.edits import rearranging
from engine.edits.elements import put, rename
from engine.formats.outline import with_outline
from engine.study.parameters import Parameter
from engine.study.schema import Study
from tests.support import close, gate, tree, value_of

OUTLINE = """No cooling = AND
\tTrain A = or
\t\tPower = 0,1
\t\tPump A = 10%
\tTrain B = OR
\t\tPower
\t\tPump B = 1/10
"""


def test_outline_shares_repeated_names():
    assert value_of(with_outline(Study(), OUTLINE), "no_cooling") == close(0.109)


@pytest.mark.parametrize(
    ("outline", "message"),
    [("T\n a = 0.1", "line 2.*no gate"), ("T = or\nU = or", "line 2.*second top"), ("T = or\n a = x", "line 2")],
)
def test_outline_errors(outline, message):
    with pytest.raises(BowknotError, match=message):
        with_outline(Study(), outline)


def test_duplicate_is_independent_but_keeps_what_is_shared():
    study = with_outline(Study(), OUTLINE)
    assert value_of(
        rearranging.duplicate(study, study.node("train_a"), study.node("no_cooling")), "no_cooling"
    ) == close(0.1009)


def test_move_insert_and_rename():
    study = with_outline(Study(), OUTLINE)
    assert value_of(rearranging.move(study, "pump_a", "train_a", "train_b"), "no_cooling") == close(0.1)
    study = rename(rearranging.insert_gate_above(study, study.node("power"), "Supply"), ("node", "power"), "grid")
    assert (study.node("supply").inputs, study.node("train_b").inputs) == (("grid",), ("supply", "pump_b"))
    assert value_of(study, "no_cooling") == close(0.109)


@pytest.mark.parametrize("position", [0, 1])
def test_reordering_barriers_changes_no_result_and_can_be_reversed(position):
    study = load("transformer_oil_spill")
    swapped = rearranging.swap_barriers(study.models[0], position)
    assert swapped.barriers[position] == study.models[0].barriers[position + 1]
    assert evaluate(put(study, swapped)) == close(evaluate(study))
    assert rearranging.swap_barriers(swapped, position) == study.models[0]


@pytest.mark.parametrize(
    ("method", "staggered", "factors", "shares"),
    [
        ("beta", False, [0.1], (9e-4, 0, 1e-4)),
        ("mgl", False, [0.1, 0.3], (9e-4, 3.5e-5, 3e-5)),
        ("alpha", False, [0.95, 0.04, 0.01], (8.962e-4, 3.774e-5, 2.830e-5)),
        ("alpha", True, [0.95, 0.04, 0.01], (9.5e-4, 2e-5, 1e-5)),
    ],
)
def test_common_cause(method, staggered, factors, shares):
    study = group_edits.add_group(tree(dict.fromkeys("ABC", 1e-3), gate("T", "at_least", *"ABC", k=2)), "G", "ABC")
    numbers = [Parameter(id=f"f{n}", value=value) for n, value in enumerate(factors)]
    group = study.groups[0].changed(method=method, staggered=staggered, factors=[p.id for p in numbers])
    one, two, three = shares
    survives = (1 - three) * (1 - two) ** 3 * ((1 - one) ** 3 + 3 * one * (1 - one) ** 2)
    assert value_of(put(study, group, *numbers)) == close(1 - survives, 2e-4)


def test_unlike_events_are_not_grouped():
    with pytest.raises(BowknotError, match="differ"):
        group_edits.add_group(tree({"A": 0.1, "B": 0.2}, gate("T", "and", *"AB")), "G", "AB")

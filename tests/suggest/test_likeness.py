"""One barrier that is listed twice under like names, or pencilled in and then designed."""

import pytest

from engine import answer_check, list_checks
from engine.checks.pencilled import with_others_separate
from engine.edits import lopa as lopa_edits
from engine.edits.elements import put, with_numbers
from engine.suggest.likeness import are_alike
from tests.support import close, value_of
from tests.together.systems import FORMS, Part, System, entered


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("High level trip", "High-level trip", True),
        ("High level trip", "Trip on high level", True),
        ("High level trip", "Hi lvl trip", True),
        ("High level trip", "HL trip", True),
        ("High temperature trip", "High temp. trip", True),
        ("High temperature trip", "High temprature trip", True),
        ("Relief valve", "Releif valves", True),
        ("Emergency shut-down", "Emergency shutdown", True),
        ("Pressure safety valve", "PSV", True),
        ("Vapour detector", "Vapor detector", True),
        ("High level trip", "High high level trip", False),
        ("High level trip", "Low level trip", False),
        ("High level trip", "High level alarm", False),
        ("Relief valve A", "Relief valve B", False),
        ("Relief valve 1", "Relief valve 2", False),
        ("Trip on LT-101", "Trip on LT-102", False),
        ("Inlet valve", "Outlet valve", False),
        ("Barrier II", "Barrier III", False),
        ("PumpA", "PumpB", False),
    ],
)
def test_like_names(first, second, expected):
    assert are_alike(first, second) == are_alike(second, first) == expected


def system(*safeguards):
    return System([Part("c", "Cooling lost", 0.1)], list(safeguards))


@pytest.mark.parametrize("form", [*FORMS[:3], "split"])
def test_like_names_against_one_cause_count_once_until_they_are_said_to_be_two(form):
    study = entered(system(Part("s0", "High level trip", 0.01), Part("s1", "Trip, high-level", 0.01)), form)
    (check,) = list_checks(study)
    assert (value_of(study, "harm"), check["otherwise"]["harm"]) == close((1e-3, 1e-5))
    assert list_checks(answer_check(study, check["id"], as_assumed=False)) == []


@pytest.mark.parametrize("form", FORMS[:3])
def test_one_name_with_and_without_a_tag_is_a_check(form):
    study = entered(system(Part("s0", "High level trip", 0.01), Part("s1", "High-level trip LSHH-101", 0.01)), form)
    (check,) = list_checks(study)
    assert (value_of(study, "harm"), check["otherwise"]["harm"]) == close((1e-5, 1e-3))
    assert list_checks(answer_check(study, check["id"], as_assumed=False)) == []


def designed(name):
    """A pencilled trip of 0.01 and a bund of 0.1, and a function of 0.00438 that is not yet used."""
    study = entered(system(Part("s", "High temperature trip", 0.01), Part("b", "Bund", 0.1)), "lopa")
    study = lopa_edits.add_safety_function(study, name)
    study = put(study, study.models[-1].changed(groups=study.models[-1].groups[:1]))
    study = with_numbers(study, study.voted_groups[0], {"rate": 1e-6, "repair_time": 0})
    return study, study.models[-1], study.models[0]


@pytest.mark.parametrize("name", ["High temperature SIF", "High temp trip"])
def test_a_function_replaces_the_layer_that_is_named_for_it(name):
    study = lopa_edits.use_as_layer(*designed(name))
    assert (value_of(study, "harm"), list_checks(study)) == (close(4.38e-5), [])


def test_the_user_says_which_layer_a_function_replaces():
    unused = designed("SIF-3")
    assert lopa_edits.likeliest_replaced(*unused).id == "s"
    study = lopa_edits.use_as_layer(*unused, replacing="s")
    assert (value_of(study, "harm"), list_checks(study)) == (close(4.38e-5), [])
    study = with_others_separate(lopa_edits.use_as_layer(*unused, replacing=""), *unused[1:])
    assert (value_of(study, "harm"), list_checks(study)) == (close(4.38e-7), [])


@pytest.mark.parametrize("form", [*FORMS[:3], "split"])
def test_a_function_beside_a_typed_layer_that_may_be_it_is_a_check(form):
    function = Part("s0", "Reactor temperature SIF", 0.004, chance="function")
    others = Part("s2", "Temperature alarm", 0.1), Part("s3", "Temperature relief valve", 0.1)
    study = entered(system(function, Part("s1", "Temp cut-out", 0.01), *others), form)
    (check,) = list_checks(study)
    assert check["id"].startswith("pencilled/") and check["otherwise"]["harm"] == close(4e-6)
    assert list_checks(answer_check(study, check["id"], as_assumed=False)) == []

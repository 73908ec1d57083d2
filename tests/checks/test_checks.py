import json
from datetime import date, timedelta

import pytest

from engine import BowknotError, answer_check, list_checks, load
from engine.analysis.monte_carlo import Plan
from engine.checks import answered
from engine.cli import main
from engine.edits import lopa as lopa_edits
from engine.edits.elements import put, with_numbers
from engine.edits.notices import notices
from engine.formats.study_json import read_study, write_study
from engine.render.report.document import write_report
from engine.resources import samples
from engine.study import validation
from engine.study.schema import Study
from tests.support import ROOT, close, fault, value_of
from tests.together.systems import FORMS, Part, System, entered


def lopa(cause, *layers):
    return entered(System([Part("c", cause, 0.1)], list(layers)), "lopa")


def kinds(study):
    return [check["id"].partition("/")[0] for check in list_checks(study)]


@pytest.mark.parametrize("name", samples())
def test_a_sample_has_none_open(name):
    assert list_checks(load(name)) == []


def test_a_clean_lopa_of_fifty_scenarios_has_one():
    study = Study()
    for number in range(101, 151):
        study = lopa_edits.add_scenario(study, f"Rupture of V-{number}")
        study = with_numbers(study, study.models[-1], {"tolerable": 1e-5})
        study = lopa_edits.add_cause(study, study.models[-1], f"Outlet of V-{number} is blocked", 0.1)
        for name, pfd in ((f"PSV-{number} on V-{number}", 0.01), (f"Operator answers PAH-{number}", 0.1)):
            study = lopa_edits.add_layer(study, (study.causes[-1].id,), name, pfd)
    assert kinds(study) == ["protected"]
    assert {value_of(study, model.id) for model in study.models[::10]} == {0.1 * 0.01 * 0.1}


def test_a_doubt_that_changes_nothing_is_not_asked():
    assert kinds(lopa("LT-1 fails", Part("s", "Trip on LT-1", 0.01))) == ["equipment"]
    assert kinds(lopa("LT-1 fails", Part("s", "Trip on LT-1", 1))) == []


def test_what_the_user_has_said_outlasts_saving_and_later_edits():
    study = lopa("LIC-101 fails", Part("s", "Trip on LSHH-101", 0.01))
    study = answer_check(study, list_checks(study)[0]["id"], as_assumed=False)
    study = lopa_edits.add_layer(read_study(write_study(study), "saved"), ("c",), "Bund", 0.1)
    study = put(study, study.layers[0].changed(name="High-high trip on LSHH-101"))
    assert (value_of(study, "harm"), list_checks(study)) == (close(1e-4), [])


@pytest.mark.parametrize(
    ("name", "pfd", "is_asked"),
    [
        ("Operator responds", 0.001, True),
        ("BPCS level loop", 0.01, True),
        ("Operator responds", 0.1, False),
        ("Operator presses ESD", 0.001, True),
        ("Response to alarm, then shutdown", 0.001, True),
        ("High level trip", 0.01, False),
    ],
)
def test_much_credit_for_a_person_or_a_control_loop(name, pfd, is_asked):
    checks = list_checks(lopa("Overfill", Part("s", name, pfd)))
    assert [check["otherwise"]["harm"] for check in checks] == close([0.01] if is_asked else [])


def test_one_barrier_listed_twice():
    study = lopa("Overfill", Part("s", "Bund", 0.1), Part("t", "bund", 0.1))
    assert (value_of(study, "harm"), kinds(study)) == (close(0.01), ["same barrier"])


@pytest.mark.parametrize(("days", "expected"), [(10, []), (40, ["long outage"])])
def test_a_barrier_that_has_been_out_for_long(days, expected):
    care = {"status": "out", "since": (date.today() - timedelta(days)).isoformat()}
    assert kinds(lopa("Overfill", Part("s", "Bund", 0.1, care))) == expected


def test_high_demand_is_asked_about_and_can_only_be_accepted():
    study = fault("high_demand")
    (check,) = list_checks(study)
    assert "50 times a year" in check["question"]
    with pytest.raises(BowknotError, match="more than one step"):
        answer_check(study, check["id"], as_assumed=False)
    assert list_checks(answer_check(study, check["id"])) == []


@pytest.mark.parametrize("form", FORMS[:3])
@pytest.mark.parametrize(
    ("name", "chance", "is_dormant"),
    [("Relay", "tested", True), ("Guard", "function", True), ("SIL 2 trip", "number", True), ("Bund", "number", False)],
)
def test_high_demand_on_any_trip_or_tested_barrier(form, name, chance, is_dormant):
    def with_demands(each):
        causes = [Part("c", "Surge", each), Part("d", "Dip", each)]
        return entered(System(causes, [Part("s", name, 0.01, chance=chance)]), form)

    assert kinds(with_demands(0.6)) == (["high demand"] if is_dormant else [])
    assert kinds(with_demands(0.4)) == []


@pytest.mark.parametrize(("layer", "pfd"), [("LAH-{} alarm", 0.1), ("Operator {}", 0.01)])
def test_answering_all_like_it_validates_the_study_once(monkeypatch, layer, pfd):
    study = Study()
    for number in range(101, 109):
        study = lopa_edits.add_scenario(study, f"Burst {number}")
        study = with_numbers(study, study.models[-1], {"tolerable": 1e-5})
        study = lopa_edits.add_cause(study, study.models[-1], f"LIC-{number} fails" if pfd == 0.1 else "Surge", 0.1)
        study = lopa_edits.add_layer(study, (study.causes[-1].id,), layer.format(number), pfd)
    ids, validated, faults = [check["id"] for check in list_checks(study)], [], validation.faults
    monkeypatch.setattr(validation, "faults", lambda study: validated.append(study) or faults(study))
    study = answered(study, ids, as_assumed=True)
    assert (len(ids), len(validated), list_checks(study)) == (8, 1, [])


def test_all_like_it_are_answered_at_once_and_an_unknown_one_is_refused():
    study = fault("tags_give_credit")
    ids = [check["id"] for check in list_checks(study) if check["id"].startswith("equipment")]
    assert len(ids) == 4 and "equipment" not in kinds(answered(study, ids, as_assumed=True))
    with pytest.raises(BowknotError, match='no open check "other"'):
        answer_check(study, "other")


def test_the_command_line_and_the_report_list_them(capsys):
    path = ROOT / "tests/fixtures/faults/tags_give_credit.json"
    assert main(["run", str(path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["checks"] == list_checks(load(path))
    assert main(["run", str(path)]) == 0
    assert "Then: l0 = 0.001" in capsys.readouterr().out
    assert "Would one failure of" in write_report(load(path), Plan(100))


def test_a_new_pfd_for_a_shared_layer_says_what_else_it_moves():
    study = lopa_edits.add_scenario(lopa("Overfill", Part("s", "Bund", 0.1)), "Leak")
    study = lopa_edits.add_cause(study, study.models[-1], "Corrosion", 0.01)
    study = lopa_edits.add_layer(study, (study.causes[-1].id,), "Bund")
    (told,) = notices(study, with_numbers(study, study.layers[0], {"pfd": 0.01}))
    assert 'holds in "harm", "Leak"' in told
    with pytest.raises(BowknotError, match=r'Is this the same one\?.*would hold in "harm", "Leak" too'):
        lopa_edits.add_layer(study, ("c",), "Bund", 0.5)

"""What must hold of any study, tried on seeded random ones and on those that are saved."""

import json
import string
from dataclasses import replace
from random import Random

import pytest

from engine import BowknotError, answer_check, decide, list_checks, load
from engine.edits.lopa import add_layer
from engine.formats.study_json import read_study, write_study
from engine.models.compiled import CompiledStudy
from engine.resources import samples
from tests.support import ROOT, close, today, value_of
from tests.together.systems import FORMS, System, entered, random_safeguard, random_system

pytestmark = pytest.mark.filterwarnings("ignore")
SAVED = [*samples().values(), ROOT / "tests/fixtures/study_v3.json", *sorted(ROOT.glob("tests/fixtures/faults/*.json"))]
RANDOM = [(seed, form) for seed in range(8) for form in FORMS]
# The names of a risk matrix's classes and of a scale's words are their ids.
NAMED_BY_WORDS = ("matrix", "terms")
UNORDERED = ("inputs", "layers", "causes", "conditions", "modifiers", "events", "gates", "parameters", "voted_groups")


def study_of(case):
    return entered(random_system(Random(case[0])), case[1]) if isinstance(case, tuple) else load(case)


def named(case):
    return f"{case[1]} {case[0]}" if isinstance(case, tuple) else case.stem


def every_number(study):
    """As designed, today, and under each alternative."""
    found = {}
    for alternative in (None, *(one.id for one in study.alternatives)):
        for model in study.models:
            try:
                compiled = CompiledStudy(study).under(alternative)
                measures = [measure.id for measure in compiled.models[model.id].measures]
                for when, case in (("designed", compiled), ("today", compiled.today_for(model.id) or compiled)):
                    found |= {(alternative, when, name): value for name, value in case.values(*measures).items()}
            except BowknotError:
                found[alternative, "refused", model.id] = 1
    return found


def rewritten(study, change):
    def visit(held, field=""):
        if field in NAMED_BY_WORDS:
            return held
        if isinstance(held, dict):
            return {name: visit(value, name) for name, value in held.items()}
        return change(field, [visit(item) for item in held] if isinstance(held, list) else held)

    return read_study(json.dumps(visit(json.loads(write_study(study)))), "rewritten")


@pytest.mark.parametrize("case", [*SAVED, *RANDOM], ids=named)
def test_neither_names_nor_order_change_a_number(case):
    study, random = study_of(case), Random(1)

    def renamed(field, held):
        return "".join(random.choices(string.ascii_letters, k=9)) if field == "name" else held

    def shuffled(field, held):
        return random.sample(held, len(held)) if field in UNORDERED else held

    def reversed_(field, held):
        return held[::-1] if field in UNORDERED else held

    expected = close(every_number(study))
    assert every_number(rewritten(study, renamed)) == expected
    assert every_number(rewritten(study, reversed_)) == expected
    assert every_number(rewritten(study, shuffled)) == expected


@pytest.mark.parametrize("seed", range(30))
def test_one_system_has_one_answer_however_and_in_whatever_order_it_is_entered(seed):
    random = Random(seed)
    system = random_system(random)
    shuffled = System(*(random.sample(parts, len(parts)) for parts in (system.causes, system.safeguards)))
    studies = [entered(one, form) for one in (system, shuffled) for form in FORMS]
    answers = [(value_of(study, "harm"), today(study, "harm")) for study in studies]
    assert answers == [close(answers[0])] * len(studies)


@pytest.mark.parametrize("form", [*FORMS, "split"])
@pytest.mark.parametrize("seed", range(15))
def test_less_protection_never_lowers_the_risk_and_more_never_raises_it(seed, form):
    random = Random(seed)
    system = random_system(random)
    system = system.with_safeguards(replace(safeguard, care=None) for safeguard in system.safeguards)
    designed, place = value_of(entered(system, form), "harm"), random.randrange(len(system.safeguards))
    risks = [designed]
    for care in ({"status": "degraded", "while_degraded": random.random()}, {"status": "out"}):
        weakened = [replace(one, care=care) if at == place else one for at, one in enumerate(system.safeguards)]
        risks.append(today(entered(system.with_safeguards(weakened), form), "harm"))
    more = [*system.safeguards[:place], random_safeguard(random, 5, impaired=False), *system.safeguards[place:]]
    risks.insert(0, value_of(entered(system.with_safeguards(more), form), "harm"))
    assert risks == close(sorted(risks))


@pytest.mark.parametrize("seed", range(20))
def test_typing_one_more_layer_never_raises_the_risk(seed):
    random = Random(seed)
    system = random_system(random)
    study = entered(system.with_safeguards([]), "lopa")
    risks = [value_of(study, "harm")]
    for number in range(6):
        safeguard = random_safeguard(random, number)
        study = add_layer(study, study.models[0].causes, safeguard.name, safeguard.value)
        risks.append(value_of(study, "harm"))
    assert risks == close(sorted(risks, reverse=True))


@pytest.mark.parametrize("case", [*SAVED, *RANDOM], ids=named)
def test_answering_a_check_gives_the_numbers_that_it_promised_and_closes_it(case, monkeypatch):
    # On a busy machine a check would otherwise be given without its numbers.
    monkeypatch.setattr("engine.checks._SECONDS_FOR_ONE", 600)
    study = study_of(case)
    checks = list_checks(study)
    before = every_number(study) if checks else {}
    for check in checks:
        confirmed = answer_check(study, check["id"])
        assert every_number(confirmed) == close(before)
        assert check["id"] not in [again["id"] for again in list_checks(confirmed)]
        if decision := check.get("otherwise_decision"):
            overruled = answer_check(study, check["id"], as_assumed=False)
            found = decide(overruled)
            assert (found.attrs["best"], found["total"].dropna().to_dict()) == (
                decision["best"],
                close(decision["totals"]),
            )
            assert check["id"] not in [again["id"] for again in list_checks(overruled)]
            continue
        if check["id"].startswith("range follows/"):
            assert every_number(answer_check(study, check["id"], as_assumed=False)) == close(before)
            continue
        if not any(check.get(key) for key in ("otherwise", "otherwise_today", "otherwise_under")):
            with pytest.raises(BowknotError, match="more than one step"):
                answer_check(study, check["id"], as_assumed=False)
            continue
        overruled = answer_check(study, check["id"], as_assumed=False)
        cases = {(None, "designed"): check["otherwise"], (None, "today"): check.get("otherwise_today", {})}
        cases |= {(name, "designed"): results for name, results in check.get("otherwise_under", {}).items()}
        promised = {(*case, name): value for case, results in cases.items() for name, value in results.items()}
        after = every_number(overruled)
        assert promised and {key: after[key] for key in promised} == close(promised)
        unsaid = [key for key in before if key[:2] == (None, "designed") and key not in promised]
        assert [after[key] for key in unsaid] == close([before[key] for key in unsaid])
        assert check["id"] not in [again["id"] for again in list_checks(overruled)]

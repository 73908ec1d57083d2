"""Alternatives whose dates or prices can be read in two ways are asked about, or refused."""

import pytest

from engine import decide, list_checks
from engine.edits.elements import put
from engine.sheets.entry import Step
from engine.study.alternatives import Alternative, Override, Renewal
from engine.study.parameters import Parameter
from tests.decisions.test_whole_life import FLOOD, overruled, setting, totals
from tests.sheets.typist import Typist
from tests.support import close, fault

pytestmark = pytest.mark.filterwarnings("ignore")
TRANSFORMER = setting(fault("replacement_charged_twice").changed(alternatives=()), counts_wear=True)
(UNIT,) = TRANSFORMER.components
PRICE = TRANSFORMER.parameter(UNIT.replacement_cost)
SITE = FLOOD.changed(alternatives=())


def replacing(*dates, study=TRANSFORMER, **fields):
    return put(study, Alternative(id="new", renewals=[Renewal(component=UNIT.id, after=at) for at in dates], **fields))


def fewer_floods(name, factor, **costs):
    return Alternative(id=name, overrides=[Override(parameter="floods", factor=factor)], **costs)


def test_a_replacement_before_its_alternative_starts():
    study = replacing(0, starts_after=10)
    assert totals(study)["new"] == close(totals(replacing(0))["new"])
    assert totals(overruled(study, "early replacement"))["new"] == close(totals(replacing(10))["new"])


@pytest.mark.parametrize(("field", "value"), [("scale", 80), ("age", 0)])
def test_a_new_life_before_its_replacement(field, value):
    study = replacing(10, overrides=[Override(parameter=getattr(UNIT, field), value=value, uncertainty="replace")])
    answered, same_life = totals(overruled(study, "early new life"))["new"], totals(replacing(10))["new"]
    # A longer life from year 10 on can save no more than the few failures of a young unit.
    assert 0.9 * same_life < answered <= same_life * (1 + 1e-9) and totals(study)["new"] < 0.5 * answered


def test_a_quote_somewhat_below_the_listed_price():
    study = replacing(0, capital_cost=190_000.0, capital_is_extra=True)
    assert totals(overruled(study, "replacement"))["new"] == close(totals(replacing(0))["new"] - PRICE.value + 190_000)
    assert not list_checks(replacing(0, capital_cost=5000.0, capital_is_extra=True))


def test_a_capital_that_cannot_hold_its_replacements_is_refused():
    twice = replacing(0, 35, study=replacing(0, capital_cost=PRICE.value), capital_cost=PRICE.value)
    assert "several years" in decide(twice)["unfinished"]["new"]
    growing = put(TRANSFORMER, Parameter(id="rise", value=0.03), PRICE.changed(id="quote", growth="rise"))
    assert "grows" in decide(replacing(10, study=growing, capital_cost="quote"))["unfinished"]["new"]


def test_a_price_that_grows_in_both_places_grows_once():
    price = PRICE.changed(growth="rise")
    study = put(TRANSFORMER, Parameter(id="rise", value=0.03), price, price.changed(id="quote"))
    with_capital = replacing(None, study=study, capital_cost="quote", starts_after=10)
    assert totals(with_capital)["new"] == close(totals(replacing(10, study=study))["new"])


def test_a_small_capital_does_not_cancel_that_of_doing_nothing_unasked():
    study = put(
        SITE, Alternative(id="as_is", is_baseline=True, capital_cost=5e5), fewer_floods("sign", 0.99, capital_cost=5e3)
    )
    assert totals(overruled(study, "cost goes on"))["sign"] == close(505_000 + 0.99 * 819_703.5, 1e-6)


def test_a_combinations_own_price_and_life():
    members = fewer_floods("wall", 0.1, capital_cost=4e5), fewer_floods("pump", 0.5, capital_cost=1e5)
    both = Alternative(id="both", members=["wall", "pump"])
    study = put(SITE, *members, both.changed(capital_cost=450_000.0))
    assert totals(overruled(study, "package price"))["both"] == close(450_000 + 0.05 * 819_703.5, 1e-6)
    assert "give it to the members" in decide(put(SITE, *members, both.changed(life=15.0)))["unfinished"]["both"]


@pytest.mark.parametrize("at_once", [True, False])
@pytest.mark.parametrize(("name", "reason"), [("As is", "stands for doing nothing"), ("Zzz", "not one of the choices")])
def test_a_change_for_a_refused_alternative_goes_to_no_other(tmp_path, name, reason, at_once):
    as_is = Alternative(id="as_is", name="As is", is_baseline=True, running_cost=20_000.0)
    typist = Typist(tmp_path, put(SITE, as_is, Alternative(id="wall")), "changes")
    before, cells = typist.study, {"alternative": name, "subject": "River overtops", "change": "+50%"}
    if at_once:
        typist.send(Step(row="+1", cells=cells))
    else:
        typist.add(**cells)
    assert typist.study == before and any(reason in held.reason for held in typist.held)

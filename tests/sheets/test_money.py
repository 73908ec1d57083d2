"""Money as people type it."""

import pytest

from engine import BowknotError, decide, evaluate, list_checks, load
from engine.checks import answered
from engine.formats.files import open_contents
from engine.formats.quantities import read_quantity
from engine.sheets.entry import Step
from engine.study.schema import Study
from tests.sheets.test_diagram import Scribe
from tests.sheets.typist import Typist
from tests.support import close, fault, results

pytestmark = pytest.mark.filterwarnings("ignore")


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("=4000*8760", "$ per year", 35_040_000),
        ("= (80k + 2*1.5e3) / 2 ^ 2", "$", 20_750),
        ("=10%*3", "probability", 0.3),
        ("500k a year", "$ per year", 500_000),
        ("4000 per hour", "$ per hour", 4000),
        ("MTBF 2 years", "per hour", 1 / 17_520),
        ("18 months MTBF", "per year", 2 / 3),
    ],
)
def test_quantities(text, unit, value):
    assert read_quantity(text, unit, "").value == close(value)


@pytest.mark.parametrize(
    "text", ["=", "=1/0", "=9^9^9", "=__import__('os')", "=(-8)^0.5", "=2 3", "MTBF 2", "=" + "(" * 999]
)
def test_what_is_no_sum_is_refused(text):
    with pytest.raises(BowknotError):
        read_quantity(text, "per year", "")


@pytest.mark.parametrize(
    "typed",
    [
        ["Flood = £600k damage, £400k lost production growing 2%"],
        ["Flood = £600k damage + £400k of lost production, growing 2% a year"],
        ["Damage = £600k", "Lost production = £400k +2%/yr"],
    ],
)
def test_a_second_loss_adds_to_the_first_in_the_currency_that_is_typed(tmp_path, typed):
    scribe = Scribe(tmp_path)
    scribe.line("River overtops = 1 in 25 years")
    for text in typed:
        scribe.new("consequence", text)
    study = scribe.study.changed(economics=scribe.study.economics.changed(years=30, discount_rate=0.035))
    assert (scribe.held, study.economics.currency) == ([], "£")
    assert decide(study)["total"]["baseline"] == close(819_703.5, 1e-6)
    row, cells = next((row, cells) for row, cells in scribe.rows.items() if row.startswith("outcome"))
    scribe.set(row, text=cells["text"] + " ")
    assert (scribe.held, scribe.study.parameters) == ([], study.parameters)
    scribe.set(row, text="Flood = €5k damage")
    assert "currency" in scribe.held[0].reason


def test_a_second_outcome_that_is_made_certain_is_a_check(tmp_path):
    scribe = Scribe(tmp_path)
    scribe.line("Leak = 0.1/yr")
    scribe.new("consequence", "Spill = $600k")
    scribe.new("consequence", "Fire = $400k damage")
    scribe.set("barrier:leads_to_fire", text="Leads to fire = 1")
    assert '"Spill" never does' in list_checks(scribe.study)[0]["question"]


@pytest.mark.parametrize(
    "text", ["0.02/yr, tested every 2 years, 3000 a test", "MTBF 50 years tested every 24 months at $3k"]
)
def test_a_tested_barrier_in_one_line_reads_back(tmp_path, text):
    scribe = Scribe(tmp_path)
    scribe.line("Fault = 0.3/yr", f"Relay = {text}")
    scribe.new("consequence", "Transformer lost = =8*$100k")
    assert decide(scribe.study)["total"]["baseline"] == close(6236.63 * (1 - 1.04**-20) / 0.04, 1e-6)
    row, before = next(row for row in scribe.rows if row.startswith("guard")), results(scribe.study)
    assert scribe.rows[row]["text"] == "Relay = 0.02/yr, tested 2 yr, 3000 a test"
    scribe.set(row, text="Main relay = 0.02/yr, tested 2 yr, 6000 a test")
    assert results(scribe.study) == before


def test_a_cost_by_the_hour_goes_to_the_hours_and_no_share_of_the_time_is_offered(tmp_path):
    study = load("pumping_station")
    typist = Typist(tmp_path, study.changed(economics=study.economics.changed(valuations=())), "money_values")
    assert list(typist.rows) == ["downtime", "outages"]
    typist.set("outages", value="4000 per hour")
    assert decide(typist.study)["total"]["baseline"] == close(59_830.7, 1e-6)
    typist.set("outages", value="$10k per outage")
    assert decide(typist.study)["total"]["baseline"] == close(
        59_830.7 + 1e4 * evaluate(study)["outages"] * 13.590326, 1e-6
    )


def test_the_sheet_of_alternatives(tmp_path):
    typist = Typist(tmp_path, load("flood_wall"), "alternatives")
    typist.add(name="Do nothing", value="5k a year growing 1%")
    assert typist.held == [] and typist.rows["do_nothing"]["running_cost"] == "5000 growing 1%"
    assert decide(typist.study)["total"]["do_nothing"] == close(
        819_703.5 + 5000 * (1 - (1.01 / 1.035) ** 30) / 0.025, 1e-6
    )
    typist.set("do_nothing", running_cost="5000")
    typist.set("wall", life="60 years")
    assert not any("Do nothing: running cost: growth" in parameter.name for parameter in typist.study.parameters)


@pytest.mark.parametrize(("capital", "spend", "checks"), [("", 220_000, 0), ("220k", 220_000, 1), ("12k", 232_000, 0)])
def test_a_replacement_fills_the_capital(tmp_path, capital, spend, checks):
    typist = Typist(tmp_path, fault("replacement_charged_twice").changed(alternatives=()), "alternatives")
    typist.add(name="New one", value=capital)
    typist.address = ("changes",)
    typist.send(Step(row="+1", cells={"subject": "Transformer", "change": "replace now"}))
    assert decide(typist.study, budget=300_000).attrs["portfolio"]["spend"] == spend
    assert len(list_checks(typist.study)) == checks
    typist.address = ("alternatives",)
    assert typist.rows["new_one"]["replacements"].startswith("$220,000")


def test_a_value_typed_for_an_alternative_is_exact(tmp_path):
    typist = Typist(tmp_path, load("flood_wall"), "changes")
    typist.send(Step(row="+1", cells={"alternative": "Build", "subject": "Damage: Works flooded", "change": "£100k"}))
    assert typist.study.under("wall").parameter("damage").shape is None


@pytest.mark.parametrize("heading", ["Repair cost (EUR)", "Repair cost €", "Repair cost (€)"])
def test_a_table_gives_a_new_study_its_currency(heading):
    study = open_contents([("parts.csv", f"Component,Failures per year,{heading}\nPump,0.5,1000\n".encode())]).study
    assert study.economics.currency in ("€", "EUR") and study != Study()
    assert decide(study)["total"]["baseline"] == close(500 * 13.590326, 1e-6)


def test_a_cost_by_the_hour_is_no_consequence_and_one_sign_serves_a_line(tmp_path):
    scribe = Scribe(tmp_path)
    scribe.line("Trip = 1/yr")
    scribe.set("outcome:end", text="Outage = £4000 per hour")
    assert "one occurrence" in scribe.held[0].reason
    scribe.set("outcome:end", text="Outage = £600k damage, 400k lost production")
    assert decide(scribe.study)["total"]["baseline"] == close(1e6 * 13.590326, 1e-6)


def with_consequences(tmp_path, *typed):
    scribe = Scribe(tmp_path)
    scribe.line("Flood = 0.04/yr")
    for text in typed:
        scribe.new("consequence", text)
    return scribe


def outcomes(scribe):
    return [cells["text"] for row, cells in scribe.rows.items() if row.startswith("outcome")]


@pytest.mark.parametrize("name", ["Stock loss", "Lost profit", "Legal costs", "Equipment damage", "Produktionsausfall"])
def test_a_second_loss_adds_whatever_its_name_and_that_is_a_check(tmp_path, name):
    study = with_consequences(tmp_path, "Damage = £600k", f"{name} = £400k").study
    (check,) = list_checks(study)
    confirmed = answered(study, [check["id"]], True)
    assert list_checks(confirmed) == []
    assert [decide(one)["total"]["baseline"] for one in (study, confirmed)] == close([40_000 * 13.590326] * 2, 1e-6)


def test_one_click_makes_it_an_outcome_whose_chance_is_then_needed(tmp_path):
    scribe = with_consequences(tmp_path / "typed", "Spill = £100k")
    scribe.new("mitigating", "Bund = 0.5")
    scribe.new("consequence", "Fire = £5M growing 2%")
    scribe = Scribe(tmp_path / "answered", answered(scribe.study, [list_checks(scribe.study)[0]["id"]], False))
    assert outcomes(scribe)[1:] == ["Spill = £100,000", "Fire = £5,000,000 growing 2%"]
    with pytest.raises(BowknotError, match="Leads to fire"):
        evaluate(scribe.study)
    scribe.set("barrier:leads_to_fire", text="Leads to fire = 0.1")
    assert results(scribe.study)["top/damage"] == close(0.04 * 0.5 * (0.9 * 1e5 + 0.1 * 5e6))
    assert list_checks(scribe.study) == []


@pytest.mark.parametrize("text", ["Fire", "Fire = 1 death, £5M", "Fire = £5M damage", "Large spill = 900 litres"])
def test_what_is_plainly_an_outcome_gets_its_own_line(tmp_path, text):
    assert len(outcomes(with_consequences(tmp_path, "Spill = £100k, 20 litres", text))) == 2


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        (["£600k damage"], "Damage = £600,000"),
        (["600k"], "Damage = $600,000"),
        (["2 deaths"], "Fatalities = 2 deaths"),
        (["Flood: £600k"], "Flood = £600,000"),
        (["Works = £600k", "£400k stock"], "Works = Damage: £600,000; Stock: £400,000"),
        (["Spill = 5000 litres"], "Spill = 5000 litres"),
        (["Spill = 5k litres"], "Spill = 5000 litres"),
        (["Loss over £1M ="], "Loss over £1M ="),
        (["3 tanks burn"], "3 tanks burn"),
    ],
)
def test_amounts_are_understood_with_or_without_a_name(tmp_path, typed, shown):
    scribe = with_consequences(tmp_path, *typed)
    assert (outcomes(scribe), scribe.held, list_checks(scribe.study)) == ([shown], [], [])


def test_an_amount_typed_over_a_consequence_leaves_its_name(tmp_path):
    scribe = with_consequences(tmp_path, "Works flooded")
    scribe.set("outcome:end", text="£600k damage")
    assert outcomes(scribe) == ["Works flooded = £600,000"]


@pytest.mark.parametrize(
    "text",
    [
        *(f"Outage = {rate}" for rate in ("4000 per hour", "4000/h", "4000 hourly", "500k a year", "£50 per litre")),
        *("Fire = 2 deaths per year", "Spill = 100 litres a day", "Spill = 50k fines", "Spill = £1M, 5k tonnes"),
        *("Flood £600k", "Fire, 2 deaths", "£4000 per hour"),
    ],
)
def test_what_is_no_amount_of_one_occurrence_is_refused(tmp_path, text):
    scribe = with_consequences(tmp_path, text)
    assert (len(scribe.held), scribe.study.models[0].categories, outcomes(scribe)) == (1, (), ["Consequence"])

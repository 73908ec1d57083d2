"""Ageing pumps that threaten a bow-tie, and measures of every kind, typed into the sheets and checked by simulation."""

import json
from datetime import date
from functools import cache
from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest

import engine
from engine.cli import main
from engine.decisions.decision import Decision
from engine.decisions.replacement import replacements
from engine.edits.elements import put, with_currency
from engine.formats.imports import KINDS, import_tables, read_as
from engine.formats.study_json import write_study
from engine.formats.tables.reader import read_tables
from engine.formats.workbook import read_workbook, write_workbook
from engine.models.compiled import CompiledStudy
from engine.outbox import deliver
from engine.render.text import verdict
from engine.sheets.entry import Step
from engine.study.alternatives import Alternative, Override
from engine.study.criteria import Economics
from tests.decisions.plant import DAMAGE, DEATHS, loading_bay
from tests.sheets.typist import Typist
from tests.support import close

pytestmark = pytest.mark.filterwarnings("ignore")
PUMPS = b"""System,Component,Scale (years),Shape,Age (years),Repair cost,Replacement cost,On failure
Pumps,Old pump,15,2.5,14,60000,18000,replace
Pumps,Young pump,12,2,3,20000,9000,patch"""
YEARS, LIFE_VALUE = 20, 5e6
MEASURES = {
    # capital, running cost, start
    "coupling": (30_000, 0, 0),
    "training": (5000, 1500, 3),
    "valve": (70_000, 0, 0),
    "renew": (0, 0, 4),
    "rule": (0, 0, 0),
    "booster": (8000, 0, 6),
    "spares": (12_000, 0, 2),
}


@cache
def old_pump_failures(renewed_after):
    """A year, from 200,000 simulated histories."""
    rng, counts = np.random.default_rng(1), np.zeros(YEARS)
    for start, end, age in [(0, renewed_after, 14), (renewed_after, YEARS, 0)]:
        times = start - age + 15 * ((age / 15) ** 2.5 + rng.exponential(size=200_000)) ** 0.4
        while len(times := times[times < end]):
            counts += np.bincount(times.astype(int), minlength=YEARS)
            times = times + 15 * rng.weibull(2.5, len(times))
    return counts / 200_000


def total_by_hand(chosen):
    years = np.arange(YEARS)
    on = {name: (name in chosen) & (years >= start) for name, (_, _, start) in MEASURES.items()}
    old = old_pump_failures(4 if "renew" in chosen else YEARS)
    ages = (years + 3) % 8 if "rule" in chosen else years + 3
    young = ((ages + 1) ** 2 - ages**2) / 144
    booster = on["booster"] * ((years - 5) ** 2 - (years - 6) ** 2) / 400
    trucks = 0.2 * 0.1 * np.where(on["coupling"], 0.05, 1) * np.where(on["training"], 0.7, 1)
    fires = (trucks + (old + young + booster) * 0.2) * np.where(on["valve"], 0.02, 0.1)
    yearly = fires * (DEATHS * LIFE_VALUE + DAMAGE) + 1500 * on["training"]
    yearly += old * np.where(on["spares"], 30_000, 60_000) + young * 20_000 + booster * 7000
    capital = 9000.0 * (ages == 0)
    capital[4] += 18_000 * ("renew" in chosen)
    for name in chosen:
        capital[MEASURES[name][2]] += MEASURES[name][0]
    return capital @ 1.04**-years + yearly @ 1.04 ** -(years + 1.0)


def type_into(typist, address, alternative="", before=None, **cells):
    typist.address = address
    edit = typist.edit(Step(row=cells.pop("row", f"+{typist.head.revision}"), cells=cells, before=before))
    next(deliver(typist.workspace, [edit.model_copy(update={"alternative": alternative})]))
    assert not typist.held


@pytest.fixture(scope="module")
def typist(tmp_path_factory):
    study, _ = import_tables(loading_bay(), [read_as(*read_tables("pumps.csv", PUMPS), KINDS["components"])])
    surges = study.parameter(study.event("pump_surges").law.frequency)
    study = put(study, surges.changed(value=None, measure="pumps/failure_rate"))
    study = study.changed(economics=study.economics.changed(counts_wear=False))
    typist = Typist(tmp_path_factory.mktemp("plant"), study)
    type_into(typist, ("money_values",), row="hose_bursts/deaths", value="5M")
    for name, (capital, running, start) in MEASURES.items():
        costs = {"value": str(capital), "running_cost": f"{running / 12}/month"}
        type_into(typist, ("alternatives",), name=name, starts_after=str(start), **costs)
    for name, subject, change in (
        ("training", "Truck drives off", "-30%"),
        ("valve", "Shut-off valve", "2%"),
        ("renew", "Old pump", "replace"),
        ("rule", "Young pump", "replace every 96 months"),
        ("spares", "old pump repair cost", "50%"),
    ):
        typist.address = ("changes",)
        typist.add(alternative=name, subject=subject, change=change)
        assert not typist.held
    type_into(
        typist, ("components", "pumps"), "booster", name="Booster", scale="20", shape="2", cost="7k", on_failure="patch"
    )
    type_into(
        typist, ("diagram", "hose_bursts"), "coupling", before="threat:truck_drives_off", preventive="Coupling = 5%"
    )
    type_into(typist, ("alternatives",), name="coupling + training")
    type_into(typist, ("alternatives",), name="renew + booster + spares + rule")
    return typist


def test_each_total_is_that_of_a_simulation(typist):
    study, found = typist.study, engine.decide(typist.study)["total"]
    expected = {one.id: total_by_hand(one.members or [one.id]) for one in study.alternatives}
    assert dict(found) == close({"baseline": total_by_hand([])} | expected, 3e-3)


@pytest.mark.parametrize("budget", [0, 20_000, 60_000, 95_000, 200_000])
def test_the_best_set_is_that_of_trying_all_by_hand(typist, budget):
    sets = [chosen for size in range(8) for chosen in combinations(MEASURES, size)]
    spends = {chosen: sum(MEASURES[name][0] + 18_000 * (name == "renew") for name in chosen) for chosen in sets}
    best = min((chosen for chosen in sets if spends[chosen] <= budget), key=total_by_hand)
    found = engine.decide(typist.study, budget=budget).attrs["portfolio"]
    assert (found["chosen"], found["spend"]) == (list(best), spends[best])
    assert found["total"] == close(total_by_hand(best), 3e-3)


def test_a_workbook_keeps_it_all(typist):
    assert read_workbook(read_tables("plant.xlsx", write_workbook(typist.study)))[0] == typist.study


def test_another_currency_is_only_another_label(typist):
    assert dict(engine.decide(with_currency(typist.study, "€"))["total"]) == close(
        dict(engine.decide(typist.study)["total"])
    )


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        (f"replace at {date.today().year + 4}", "replace after 4 years"),
        (f"Replace in {date.today().year + 4}", "replace after 4 years"),
        ("replace next year", "replace after 1 year"),
        ("replace at 12", "replace at age 12"),
        ("replace in 2001", "is in the past"),
        ("replace soon", "does not say when"),
    ],
)
def test_a_calendar_year_is_no_age(tmp_path, typed, shown):
    typist = Typist(tmp_path, engine.load("pump_renewal").changed(alternatives=[Alternative(id="plan")]), "changes")
    typist.add(subject="Pump 1", change=typed)
    assert shown in (typist.held[-1].reason if typist.held else next(iter(typist.rows.values()))["change"])


def test_a_consequence_keeps_its_row_when_it_gets_a_value(tmp_path):
    typist = Typist(tmp_path, loading_bay(), "money_values")
    before = list(typist.rows)
    typist.set("hose_bursts/deaths", value="5M")
    assert list(typist.rows) == before and typist.rows["hose_bursts/deaths"]["counts"] == "Yes"


@pytest.mark.parametrize(("factor", "asks"), [(1, False), (3, True)])
def test_doing_nothing_is_not_advised_without_a_word_where_alarp_asks_for_more(factor, asks):
    """The valve averts 0.0024 fires a year, worth 65,234 in all."""
    valve = Alternative(
        id="valve", capital_cost=1e5, overrides=[Override(parameter="shut_off_valve_fails", factor=0.2)]
    )
    economics = Economics(disproportion=factor).marking("hose_bursts/damage", is_harm=True)
    words, _ = verdict.verdict(Decision(put(loading_bay(), valve).changed(economics=economics)))
    assert words.startswith("Do nothing. It costs $34,770 less")
    assert ('as low as reasonably practicable (ALARP): "valve"' in words) == asks


@pytest.mark.parametrize(("today", "year"), [(date(2026, 1, 10), 2027), (date(2026, 12, 19), 2028)])
def test_the_year_of_a_replacement_counts_from_today(monkeypatch, today, year):
    monkeypatch.setattr(verdict, "date", SimpleNamespace(today=lambda: today))
    plan = replacements(CompiledStudy(engine.load("pump_renewal")), "pumps")[1].undiscounted
    assert verdict.replacement_words(plan, 2026) == f"In 1.6 years ({year})"


def test_the_command_line_does_not_deny_that_a_cost_varies(typist, tmp_path, capsys):
    cost = typist.study.parameter(typist.study.find(Alternative, "valve").capital_cost)
    (file := tmp_path / "plant.json").write_text(write_study(put(typist.study, cost.changed(low=6e4, high=1.1e5))))
    main(["run", str(file), "--decide", "--samples", "500", "--latin-hypercube", "--json"])
    printed = json.loads(capsys.readouterr().out)
    valve = printed["decision"]["alternatives"]["valve"]
    assert valve["expected_total"] - valve["total"] == close(10_000, 1e-2)
    assert not any("same result" in text for text in printed["warnings"])


def test_a_missing_age_is_pointed_out():
    pumps = engine.load("pump_renewal")
    ageless = put(pumps, pumps.components[0].changed(age=None))
    told = [
        f'for want of an age: "{pumps.components[0].title}".' in " ".join(Decision(one).warnings)
        for one in (pumps, ageless)
    ]
    assert told == [False, True]

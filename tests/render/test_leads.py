"""The verdicts and key figures that pages lead with."""

import re

import pytest

from engine import load
from engine.analysis.monte_carlo import Plan
from engine.decisions.decision import Decision
from engine.edits import lopa as lopa_edits
from engine.edits.elements import put
from engine.edits.lines import with_care
from engine.formats.numbers import format_number, in_style
from engine.models.compiled import CompiledStudy
from engine.render.text.choice import choice_lead
from engine.render.text.lead import MOST_FIGURES, Status
from engine.render.text.model_leads import scenario_lead, tree_lead
from engine.render.text.standing import Standing
from engine.resources import samples
from engine.study.alternatives import Alternative, Override
from engine.study.care import Care
from engine.study.criteria import Economics
from engine.study.schema import Study
from pages.ui.table_markup import table_html
from tests.render.sites import site
from tests.support import gate, tree

pytestmark = pytest.mark.filterwarnings("ignore")
PLAN = Plan(500)


def standing(study):
    return Standing(CompiledStudy(study), PLAN)


def figures(lead):
    return {figure.label: f"{figure.value} {figure.unit}".strip() for figure in lead.figures}


def with_a_trip_bypassed(study):
    """The last scenario meets its target only through that trip."""
    study = lopa_edits.add_cause(study, study.models[-1], "Surge", 1e-3)
    study = lopa_edits.add_layer(study, (study.causes[-1].id,), "Trip", 0.01)
    return with_care(study, study.barriers[0], Care(status="out"))


@pytest.mark.parametrize(
    ("scenarios", "missed", "verdict"),
    [
        (1, 0, "The target is met"),
        (1, 1, "The target is missed"),
        (2, 0, "Both targets are met"),
        (6, 0, "All 6 targets are met"),
        (6, 1, "1 of 6 targets is missed"),
        (6, 5, "5 of 6 targets are missed"),
    ],
)
def test_the_verdict_counts_every_target(scenarios, missed, verdict):
    lead = standing(site(scenarios, missed)).lead()
    assert (lead.verdict, lead.status.tone) == (verdict, "bad" if missed else "good")


def test_the_worst_comes_first_and_a_bypass_is_told_apart():
    found = standing(with_a_trip_bypassed(site()))
    assert [(result.title[-1], str(result.judgement.status)) for result in found.results[:5]] == [
        ("3", "✕ Missed, × 4"),
        ("2", "✕ Missed, × 3"),
        ("1", "✕ Missed, × 2"),
        ("7", "▲ Missed today"),
        ("4", "✓ Met"),
    ]
    assert found.lead().verdict == "3 of 7 targets are missed, and 1 more while a barrier is impaired"
    assert figures(found.lead()).items() >= {"Worst gap": "× 10.1", "Barriers out or degraded": "1 of 1"}.items()


def test_an_unfinished_scenario_is_never_counted_as_met():
    lead = standing(lopa_edits.add_scenario(site(2, 0), "New")).lead()
    assert (lead.verdict, lead.status) == ("1 of 3 targets cannot be checked yet", Status("Unchecked", "doubt"))


def test_a_scenario_that_is_missed_only_today_says_so():
    study = with_a_trip_bypassed(site(1, 0))
    lead = scenario_lead(CompiledStudy(study), study.models[0], PLAN)
    assert lead.verdict == "The target is missed today, and met as designed"
    assert figures(lead)["Risk reduction still needed"] == "× 10.5"


def test_a_tree_leads_with_today():
    study = load("tank_overfill")
    lead = tree_lead(CompiledStudy(study), None, study.models[0])
    assert lead.verdict == "Fatalities today: 6.8e-6 deaths per year"
    assert figures(lead)["As designed"] == "6.8e-8 deaths per year"


@pytest.mark.parametrize("name", [*samples(), None])
def test_every_study_has_a_short_lead(name):
    lead = standing(load(name) if name else Study()).lead()
    assert 0 < len(lead.verdict) < 70 and bool(name) <= len(lead.figures) <= MOST_FIGURES


def leaks(**costs):
    """One a year at 1,000, for ten years and undiscounted. The seal halves them."""
    study = tree({}, gate("g", "or", "leak"), frequencies={"leak": 1})
    seal = Alternative(id="seal", name="Seal", overrides=[Override(parameter="leak", factor=0.5)], **costs)
    return put(study, seal).changed(economics=Economics(years=10, discount_rate=0).valuing("top", 1000))


def test_a_choice_gives_its_saving_its_price_and_the_loss_once_it_is_in_place():
    lead = choice_lead(Decision(leaks(capital_cost=1500.0, running_cost=100.0, starts_after=2)))
    assert lead.verdict == 'Choose "Seal"'
    assert [figure[:3] for figure in lead.figures[:3]] == [
        ("It saves", "$1,700", "over 10 years, at 0 %"),
        ("It costs", "$1,500", "after 2 years, plus $100 a year"),
        ("Yearly loss", "$1,000 → $500", "in year 3"),
    ]


@pytest.mark.parametrize(
    ("capital", "settings", "verdict", "first"),
    [
        (6000.0, {}, "Do nothing", ("It costs in all", "$10,000")),
        (5000.0, {}, '"Do nothing" and "Seal" cost the same', ("It costs in all", "$10,000")),
        (6000.0, {"must_act": True}, 'Choose "Seal"', ("It costs in all", "$11,000")),
        (2000.0, {"budget": 3000.0}, 'With $3,000, fund "Seal"', ("It saves", "$3,000")),
        (2000.0, {"budget": 1000.0}, "With $1,000, fund nothing", ("Yearly loss", "$1,000")),
    ],
)
def test_other_verdicts_on_a_choice(capital, settings, verdict, first):
    study = leaks(capital_cost=capital)
    lead = choice_lead(Decision(study.changed(economics=study.economics.changed(**settings))))
    assert (lead.verdict, lead.figures[0][:2]) == (verdict, first)


@pytest.mark.parametrize("style", ["point", "comma"])
def test_a_table_is_sorted_by_its_numbers_and_keeps_its_text_as_text(style):
    values = [1234.5, 2e-7, 0.25]
    with in_style(style):
        rows = [
            {"<i>": "<b>", "Whole": format_number(value, 6), "Plain": str(format_number(value, 6))} for value in values
        ]
        html = table_html(rows, {"Whole": '"><u>'})
    assert [float(number) for number in re.findall(r'data-order="(.*?)"', html)] == [v for v in values for _ in "ab"]
    assert not re.search("<[biu]>", html)

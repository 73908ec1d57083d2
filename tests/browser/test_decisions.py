"""Three whole jobs, each within a count of actions: a click, or one typed field. The numbers are illustrative."""

import re
from datetime import date, timedelta

import numpy as np
from scipy import integrate, optimize, stats

import engine
from engine.edits.elements import put
from engine.edits.money import with_money_value
from engine.study.alternatives import Alternative, Override
from engine.study.schema import Study
from tests.browser.test_review import press
from tests.decisions.plant import DAMAGE, DEATHS, loading_bay
from tests.support import close

ANNUITY = sum(1.04**-year for year in range(1, 21))
FIRE = DEATHS * 5e6 + DAMAGE

# Counted in the browser, so that no step can be left out: each click, and each field that a key ends.
COUNT_ACTIONS = """() => {
  window.actions = 0;
  let typed = false;
  addEventListener("pointerdown", (event) => { window.actions += event.isTrusted; }, true);
  addEventListener("keydown", ({ key }) => {
    if (key.length === 1 && !typed) window.actions += 1;
    typed = key.length === 1;
  }, true);
}"""


def start(app, study):
    app.open_study(study)
    app.page.evaluate(COUNT_ACTIONS)


def assert_done_within(app, aim):
    assert aim / 2 < app.page.evaluate("window.actions") <= aim


def test_a_barrier_for_one_alternative_is_weighed_on_deaths_and_money_in_twelve_actions(app):
    start(app, before := loading_bay())
    app.go("Loss comparison")
    app.sees('for want of a money value: "Deaths"')
    app.type_cells("Alternatives", 1, "Alternative", "Coupling\t90k")
    app.click('Add a part to "Coupling" under Trees')
    app.sees("Only Coupling")
    app.page.locator('[data-add="preventive"][data-at="threat:truck_drives_off"]').click()
    app.keys("Breakaway = 0.05\n")
    app.stored()
    app.go("Loss comparison")
    app.leads_with("Do nothing")
    app.tab("Alternatives")
    app.type_cells("What counts", 1, "Worth of one ($)", "5M")
    saving = 0.2 * 0.1 * 0.95 * 0.1 * FIRE * ANNUITY - 90_000
    app.leads_with('Choose "Coupling"')
    app.shows_figure("It saves", f"${round(saving, -2):,.0f}")
    assert_done_within(app, 12)
    assert engine.evaluate(app.server.saved())["hose_bursts"] == close(engine.evaluate(before)["hose_bursts"])

    app.click("Undo")
    app.leads_with("Do nothing")


def test_three_aged_pumps_each_get_a_year_in_25_actions(app):
    def present_value(age):
        """But for a constant factor. A planned replacement is paid at the start of its year, a failure at the end."""
        failures = integrate.quad(lambda t: 1.04**-t * stats.weibull_min.pdf(t, 2.5, scale=15), 0, age)[0]
        planned = 1.04**-age * np.exp(-((age / 15) ** 2.5))
        return (18_000 * 1.04 * planned + 60_000 * failures) / (1 - planned - failures)

    best_age = optimize.minimize_scalar(present_value, bounds=(1, 30)).x
    start(app, Study())
    app.go("Equipment losses")
    app.field("Name of the system").click()
    app.keys("Cooling water\n")
    app.cell("Components", 1, "Name").click()
    for name, age in (("P-1", 14), ("P-2", 7), ("P-3", 2)):
        app.keys(f"{name}\t\t15\t2.5\t{age}\t60k\t18k\n")
    app.stored()
    app.sees('Replace "P-1" now')
    for name, age in (("P-2", 7), ("P-3", 2)):
        due = date.today() + timedelta(days=365.25 * (best_age - age))
        # Within days of New Year, either year is right.
        years = "|".join(str((due + timedelta(days=days)).year) for days in (-3, 3))
        app.sees(re.compile(rf'"{name}" in {round(best_age - age, 1):g} years \(({years})\)'))
    app.tab("When to replace")
    app.sees(f"{best_age:.3g}")
    assert_done_within(app, 25)


def test_measures_are_fitted_to_a_budget_with_an_uncertain_cost_and_a_second_consequence_in_ten_actions(app):
    measures = (
        ("Interlock", 30_000, "wheel_chocks_fails", 0.1),
        ("Faster valve", 45_000, "shut_off_valve_fails", 0.2),
        ("Surge drum", 12_000, "pump_surges", 0.2),
    )
    alternatives = (
        Alternative(
            id=f"for_{changed}", name=name, capital_cost=cost, overrides=[Override(parameter=changed, factor=by)]
        )
        for name, cost, changed, by in measures
    )
    start(app, put(loading_bay(), *alternatives))
    app.go("Loss comparison")
    app.tab("Alternatives")
    app.type_cells("Alternatives", 1, "Low", "27k\t42k")
    app.type_cells("What counts", 1, "Worth of one ($)", "5M")
    app.tab("Budget")
    app.field("Budget for capital").click()
    app.keys("50k\n")
    # The interlock's triangle has the mean 33,000, and is above 38,000 with the chance 4² / (15 × 12).
    saving = (0.03 - 0.002 - 0.002) * 0.1 * FIRE * ANNUITY - 33_000 - 12_000
    app.sees(f'fund "Interlock" and "Surge drum". That spends $42,000 and saves ${round(saving, -3):,.0f}')
    app.sees("exceeds the budget in 9 % of trials")
    assert_done_within(app, 10)


def test_with_a_budget_every_page_speaks_of_the_best_set(app):
    study = with_money_value(engine.load("transformer_oil_spill"), "oil_spill", 6000)
    app.open_study(study.changed(economics=study.economics.changed(budget=100_000.0)), "loss_comparison")
    both = '"Fit oil collectors" and "Improve earthing"'
    app.sees(f"With $100,000, fund {both}")
    app.sees("The best set")
    app.go("Review")
    press(app, "What if…?")
    app.choose("What if this input", "No oil collector")
    app.type("Were instead", "0.001")
    app.sees("The best choice within the budget changes")
    app.click("Back to the study")
    press(app, "Decisions and actions")
    app.submit("Record decision", {"Reasons": "It is the best set"})
    app.sees("Decided: Fit oil collectors and Improve earthing.")
    app.click("Undo")
    app.go("Overview")
    app.unfold("History")
    app.sees("undone")


def test_the_worst_cases_in_money(app):
    app.open_study(engine.load("tank_overfill"), "trees")
    app.tab("Worst cases")
    app.choose("Consequence", "Damage")
    app.sees("The worst event, $")
    app.sees("Criterion lines")

"""An asset manager's three jobs, each within a count of actions. The numbers are illustrative."""

from engine import decide
from engine.study.schema import Study
from tests.browser.test_decisions import COUNT_ACTIONS, assert_done_within
from tests.support import close


def start_on_trees(app):
    app.open_study(Study(), "trees")
    app.page.evaluate(COUNT_ACTIONS)


def totals(app):
    return list(decide(app.server.saved())["total"])


def test_duty_and_standby_pumps_and_a_third_against_a_spare_in_30_actions(app):
    start_on_trees(app)
    app.page.get_by_text("Duty and standby", exact=True).click()
    app.field("What is down").click()
    app.settle()
    app.keys("Station down\tPump\t\t2 years\t3 days\t2%\n")
    app.box("Add an input to Station down").click()
    app.keys("No power = AND\nMains = MTBF 6 months, repair 4 h\nGenerator = 3%\n\n\n")
    app.stored()
    app.shows_figure("Time down", "1.101 hours per year")
    app.go("Loss comparison")
    app.type_cells("Alternatives", 1, "Alternative", "Spare\t25k\nThird pump\t90k")
    app.type_cells("Changes", 1, "Alternative", "Spare\tPump: mean repair time\t8 h")
    app.click('Add a part to "Third pump" under Trees')
    app.box("Add an input to No Pump runs").click()
    app.keys("Third pump is out = 2.4%\n\n")
    app.stored()
    app.go("Loss comparison")
    app.tab("Alternatives")
    app.type_cells("What counts", 1, "Worth of one ($)", "4000 per hour")
    app.leads_with('Choose "Spare"')
    app.shows_figure("It saves", "$17,400")
    assert_done_within(app, 30)
    assert totals(app) == close([59_830.7, 42_478.8, 104_157.9], 1e-6)


def test_the_best_interval_for_a_relay_in_12_actions(app):
    start_on_trees(app)
    app.field("The unwanted event").click()
    app.keys("Fault not cleared\n")
    app.box("Add: threat").click()
    app.keys("Network fault = 0.3/yr\nRelay = 0.02/yr, tested every 2 years, 3000 a test\n")
    app.page.keyboard.press("Escape")
    app.stored()
    app.box("Consequence").click()
    app.keys("Transformer lost = $800k\n")
    app.stored()
    app.sees('It is cheapest to test "Relay" every 1.13 years: $5,347 per year in all, against $6,237')
    assert_done_within(app, 12)


def test_a_flood_wall_or_insurance_in_30_actions(app):
    start_on_trees(app)
    app.field("The unwanted event").click()
    app.keys("Flooding\n")
    app.box("Add: threat").click()
    app.keys("River overtops = 1 in 25 years\n")
    app.page.keyboard.press("Escape")
    app.stored()
    app.box("Consequence").click()
    app.keys("Flood = £600k damage, £400k lost production growing 2%\n")
    app.stored()
    app.go("Loss comparison")
    app.type_cells("Alternatives", 1, "Alternative", "Wall\t400k\t\t\t\t60\nInsurance\t30k a year")
    changes = ["Wall\tRiver overtops\ta tenth", "\tDamage: Flood\t100k", "\tLost production: Flood\t0"]
    app.type_cells("Changes", 1, "Alternative", "\n".join(changes))
    for label, text in {"Years to count": "30", "Discount rate": "3.5%"}.items():
        app.field(label).click(click_count=1)
        app.page.keyboard.press("Control+a")
        app.keys(f"{text}\n")
        app.settle()
    app.leads_with('Choose "Wall"')
    app.shows_figure("It saves", "£409,000")
    assert totals(app) == close([819_703.5, 410_714.7, 625_329.5], 1e-6)
    assert_done_within(app, 30)
    app.tab("Over time")
    app.sees("Value left of purchases")

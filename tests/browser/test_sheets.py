"""A sheet holds still while it is typed in, sorts only its view, and fits its page."""

from playwright.sync_api import expect

from engine import load
from engine.formats.outline import with_outline
from engine.study.care import Care, DegradationFactor
from engine.study.lopa import Cause, Layer, Scenario
from engine.study.parameters import Parameter
from engine.study.schema import Study


def column(app, title, name):
    at = app.sheet(title).get_by_role("columnheader").all_inner_texts().index(name)
    return app.sheet(title).locator(f"[aria-rowindex] > :nth-child({at + 2})")


def test_typing_pasting_and_undo_reach_their_rows_in_a_sorted_sheet(app):
    app.open_study(with_outline(Study(), "Top = OR\n Pump = 0.2\n Valve = 1e-5\n Power = 1/12"), "uncertainty")
    names, best = column(app, "Inputs", "Input"), column(app, "Inputs", "Best")
    heading = app.sheet("Inputs").get_by_role("columnheader", name="Best")

    def values():
        app.stored()
        return [parameter.value for parameter in app.server.saved().parameters]

    heading.click()
    expect(best).to_have_text(["1e-5", "1/12", "0.2"])
    app.type_cells("Inputs", 1, "Best", "0.9")
    assert values() == [0.2, 0.9, 1 / 12]
    app.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    for key in ("Control+c", "ArrowDown", "Control+v"):
        app.page.keyboard.press(key)
    expect(best).to_have_text(["0.9", "1/12", "1/12"])
    assert values() == [1 / 12, 0.9, 1 / 12]
    app.page.keyboard.press("Control+z")
    expect(best).to_have_text(["0.9", "1/12", "0.2"])
    expect(names).to_have_text(["Valve", "Power", "Pump"])
    heading.click()
    expect(names).to_have_text(["Valve", "Pump", "Power"])
    heading.click()
    expect(names).to_have_text(["Pump", "Valve", "Power"])


def test_a_row_neither_moves_nor_turns_red_until_it_is_left(app):
    app.open_study(load("storage_tank"), "hazop_lopa")
    app.tab("LOPA")
    names, red = column(app, "LOPA", "Name"), app.sheet("LOPA").locator("[aria-invalid=true]")
    app.cell("LOPA", 5, "Name").click()
    app.keys("Hose bursts\t0.1\t")
    app.sees("Not stored yet. The row needs its kind.")
    expect(red).to_have_count(0)
    app.keys("cause\n")
    app.stored()
    expect(names.nth(4)).to_have_text("Hose bursts")
    app.keys("Half a row\n")
    expect(red).to_have_text(["Half a row"])
    app.page.keyboard.press("Escape")
    app.stored()
    app.page.get_by_role("tab", name="Causes and credit").click()
    expect(names.nth(2)).to_have_text("Hose bursts")


def test_a_field_shows_a_rate_as_it_was_typed_and_does_not_guess_its_unit(app):
    app.open_study(load("pumping_station"), "trees")
    app.pick(f"node:{load('pumping_station').events[0].id}")
    rate = app.field("Failure rate (per hour)")
    expect(rate).to_have_value("0.5 per year")
    app.type("Failure rate (per hour)", "0.6")
    app.sees('"0.6" could mean 0.6 per year or 0.6 per hour')
    app.type("Failure rate (per hour)", "0.5 per year")
    expect(app.page.get_by_text("could mean")).to_have_count(0)
    assert app.server.saved().parameters == load("pumping_station").parameters


def twenty_barriers():
    factors = [DegradationFactor(name=name, controls=("Yearly review",)) for name in ("Alarm flooding", "Fouling")]
    care = Care(owner="Maintenance", type="Active hardware", factors=factors)
    layers = [
        Layer(id=f"l{n}", name=f"High-level trip LSHH-{n}", pfd="pfd", care=care, notes="Tested at each stop. " * 5)
        for n in range(20)
    ]
    causes = [Cause(id=f"c{n}", name=f"Loop {n} fails", frequency="often", layers=(f"l{n}",)) for n in range(20)]
    return Study(
        parameters=[Parameter(id=name, value=0.1) for name in ("pfd", "often", "target")],
        layers=layers,
        causes=causes,
        models=[Scenario(id="spill", name="Tank overfills", causes=[one.id for one in causes], tolerable="target")],
    )


def test_twenty_barriers_take_a_line_each_and_do_not_scroll(app):
    app.open_study(twenty_barriers(), "hazop_lopa")
    app.tab("Barrier register")
    rows = app.sheet("Barriers").locator("[aria-rowindex]")
    expect(rows).to_have_count(20)
    assert max(rows.evaluate_all("rows => rows.map((row) => row.offsetHeight)")) < 35
    hidden = "box => [box.scrollWidth - box.clientWidth, box.scrollHeight - box.clientHeight]"
    assert app.page.locator(".scroller").evaluate(hidden) == [0, 0]
    app.cell("Barriers", 3, "Degraded by").click()
    app.sees("Fouling: Yearly review")

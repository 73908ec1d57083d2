"""Nothing that is typed is lost."""

import random
import re

from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from engine.formats.outline import with_outline
from engine.study.hazop import HazopRow
from engine.study.schema import Study
from tests.browser.driver import Dashboard
from tests.support import close, gate, tree, value_of

# Streamlit says in a dialog that the server is away. The courier closes it at once.
NOTE_DIALOG = """() => new MutationObserver((changes) => {
    const added = changes.flatMap((change) => [...change.addedNodes]);
    window.hasShownDialog ||= added.some((node) => node.matches?.("[role=dialog], :has([role=dialog])"));
}).observe(document.body, { subtree: true, childList: true })"""


def many_events(count):
    names = [f"e{n}" for n in range(count)]
    return tree(dict.fromkeys(names, 1e-4), gate("T", "or", *names))


def test_200_cells_survive_a_slow_server_a_page_switch_a_reload_and_a_kill(app):
    app.open_study(many_events(200))
    values = [round(0.001 + n * 1e-5, 5) for n in range(200)]

    def type_fifty(first):
        app.cell("Inputs", 1, "Best").click()
        app.keys("\n" * first + "".join(f"{value}\n" for value in values[first : first + 50]))

    app.go("Uncertainty")
    with app.server.slowed():
        type_fifty(0)
        app.link("Overview")
        expect(app.page.get_by_role("heading", name="Overview", exact=True)).to_be_visible()
        app.link("Uncertainty")
        expect(app.sheet("Inputs")).to_be_visible()
        app.page.get_by_label("Inputs: ").press("Control+Home")
        type_fifty(50)
        app.page.reload()
        type_fifty(100)
    app.page.evaluate(NOTE_DIALOG)
    app.server.stop()
    app.page.wait_for_function("window.hasShownDialog && !document.querySelector('[role=dialog], [inert]')")
    app.keys("".join(f"{value}\n" for value in values[150:]))
    app.sees("Not saved yet")
    app.server.start()
    app.page.reload()
    app.stored()
    assert [parameter.value for parameter in app.server.saved().parameters] == values
    assert len(app.server.history()) == 201


def test_no_value_typed_just_before_a_page_switch_is_lost(app):
    app.open_study(many_events(300))
    hours = [str(1000 + n) for n in range(30)]
    app.unfold("Name, question and settings")
    for text in hours:
        app.field("Operating period (hours)").fill(text)
        app.link("Pipeline")
        expect(app.page.get_by_role("heading", name="Pipeline", exact=True)).to_be_visible()
        assert app.server.saved().mission_time == float(text)
        app.link("Overview")
        app.page.locator("summary", has_text="Name, question and settings").click()


def test_six_hazop_rows_are_scribed_and_one_gets_its_sil_without_a_mouse(app):
    app.open_study(Study(), "hazop_lopa")
    expect(app.sheet("HAZOP")).to_be_visible()
    deviations = [(word, what) for what in ("flow", "pressure", "level") for word in ("less", "more")]
    for n, (word, what) in enumerate(deviations, start=1):
        causes, node = f"Loop {n} fails; Valve {n} is left open", "Separator" if n == 1 else ""
        app.keys(f"{node}\t{word}\t{what}\t\t{causes}\tHarm {n}\tAlarm {n}\t{n % 5 + 1}\t4\t")
        app.keys(f"Study {n}\tProcess\t{n} Mar 2031\n")
    app.page.keyboard.press("ArrowUp")
    app.page.keyboard.press("Alt+l")
    expect(app.page.get_by_label("LOPA: ")).to_be_focused()
    app.keys("\t1 in 100,000 years\n\t0.1/yr\n\tonce in 20 years\n\t10%\n")
    app.leads_with("it calls for SIL 3")
    app.shows_figure("Risk reduction still needed", "× 1,500")
    rows = app.server.saved().hazop_rows
    assert [(row.guide_word.lower(), row.parameter.lower()) for row in rows] == deviations
    assert [(len(row.causes), row.severity, row.actions[0].due) for row in rows] == [
        (2, "Major", f"2031-03-0{n}") for n in range(1, 7)
    ]


def test_named_values_pasted_in_another_order_find_their_rows(app):
    chances = {f"Part {n} fails": n / 100 for n in range(1, 11)}
    pairs = [list(chances)[at : at + 2] for at in range(0, 10, 2)]
    outline = "Top = OR\n" + "".join(f" Pair {n} = AND\n  {a}\n  {b}\n" for n, (a, b) in enumerate(pairs))
    app.open_study(with_outline(Study(), outline), "trees")
    app.tab("Edit as table")
    lines = [f"{name.upper()}\t{chance}" for name, chance in (chances | {"Stranger": 0.5}).items()]
    random.Random(1).shuffle(lines)
    app.cell("Events and gates", 3, "Name").click()
    app.paste("\r\n".join(lines))
    app.sees('Not pasted: "STRANGER"')
    app.stored()
    survives = 1
    for a, b in pairs:
        survives *= 1 - chances[a] * chances[b]
    assert value_of(app.server.saved()) == close(1 - survives)
    app.page.keyboard.press("Control+z")
    app.sees("No result yet")
    assert all(parameter.value is None for parameter in app.server.saved().parameters)


def test_two_tabs_both_succeed_and_a_clash_shows_both_values(app):
    other = Dashboard(app.page.context.new_page(), app.server)
    app.open("uncertainty")
    other.open("uncertainty")
    other.type_cells("Inputs", 1, "Best", "0.0025")
    app.cell("Inputs", 1, "Best").click()
    app.keys("0.0015\n0.0016\n")
    app.sees('Another tab has changed this to "0.0025". You typed "0.0015".')
    expect(app.page.get_by_text("1 typed entry is not stored")).to_be_visible()
    assert [parameter.value for parameter in app.server.saved().parameters[:2]] == [0.0025, 0.0016]
    app.page.get_by_role("button", name="Keep mine").click()
    app.stored()
    assert app.server.saved().parameters[0].value == 0.0015


def test_a_sheet_of_2000_rows_finds_inserts_and_fills(app):
    app.open_study(Study(hazop_rows=[HazopRow(id=f"r{n}", name=f"Case {n}") for n in range(2000)]), "hazop_lopa")
    app.cell("HAZOP", 1, "Deviation").click()
    press = app.page.keyboard.press
    press("Control+f")
    app.keys("case 1500\t")
    press("Alt+i")
    app.keys("<b>New</b>\tPump trips\t")
    for key in ("ArrowLeft", "Shift+ArrowDown", "Control+d"):
        press(key)
    app.stored()
    expect(app.cell("HAZOP", 1501, "Deviation")).to_have_text("<b>New</b>")
    rows = app.server.saved().hazop_rows
    assert [(row.name, row.causes) for row in rows[1499:1503]] == [
        ("Case 1499", ()),
        ("<b>New</b>", ("Pump trips",)),
        ("Case 1500", ("Pump trips",)),
        ("Case 1501", ()),
    ]
    assert app.sheet("HAZOP").get_by_role("row").count() < 300


def test_pasted_blocks_land_where_they_are_meant(app):
    app.open_study(with_outline(Study(), "Top = OR\n Pump = 0.1\n Valve = 0.1\n Power = 0.1"), "uncertainty")

    def pasted(title, row, column, text):
        app.cell(title, row, column).click()
        app.paste(text.replace("|", "\t"))
        app.settle()
        app.stored()
        return [(one.low, one.value, one.source) for one in app.server.saved().parameters]

    headed = "Event|Unit|Probability|Checked\nPower|%|40|yes\nPump|probability|0.2|no"
    assert pasted("Inputs", 1, "Input", headed) == [(None, 0.2, ""), (None, 0.1, ""), (None, 0.4, "")]
    app.sees('Not pasted: the column "Checked"')
    assert pasted("Inputs", 1, "Low", "0.01|0.5\n|\n0.03|0.5") == [(0.01, 0.2, ""), (None, 0.1, ""), (0.03, 0.4, "")]
    assert pasted("Inputs", 1, "Input", "Valve|0.2|0.1|0.3|Logs")[1] == (0.1, 0.2, "Logs")
    app.go("Trees")
    app.tab("Edit as table")
    pasted("Events and gates", 5, "Name", "Cooling||||AND|Top\nFan|0.1||||Cooling")
    assert app.server.saved().node("cooling").inputs == ("fan",)


def test_a_click_that_crosses_the_servers_answer_does_not_bring_back_an_old_value(app):
    held, is_holding = [], False

    def relay(browser_end):
        server_end = browser_end.connect_to_server()
        server_end.on_message(lambda one: held.append((browser_end, one)) if is_holding else browser_end.send(one))

    app.page.route_web_socket(re.compile("/stream$"), relay)
    app.open_study(with_outline(Study(), "Top = OR\n  Rust = 0.5\n  Impact = 0.2"), "trees")
    app.box("Rust").click()
    expect(app.field("Probability")).to_have_value("0.5")
    app.settle()
    is_holding = True
    app.keys("0.1\n")
    app.until(lambda: any(ForwardMsg.FromString(message).HasField("script_finished") for _, message in held))
    assert app.server.saved().parameter("rust").value == 0.1
    answered = len(held)
    app.page.get_by_role("tab", name="Importance").click()
    app.until(lambda: any(ForwardMsg.FromString(message).HasField("script_finished") for _, message in held[answered:]))
    is_holding = False
    for browser_end, message in held:
        browser_end.send(message)
    app.stored()
    assert app.server.saved().parameter("rust").value == 0.1
    expect(app.field("Probability")).to_have_value("0.1")
    app.page.close()

"""Diagrams are built where they are drawn, and can be read. All numbers are illustrative."""

from math import prod

from playwright.sync_api import expect

from engine import load
from engine.models.compiled import CompiledStudy
from engine.resources import samples
from engine.study.bow_ties import BowTie
from engine.study.schema import Study
from tests.support import close, results, value_of

SMALLEST_TEXT_AND_WHAT_IS_CROPPED = """paper => {
  const drawing = paper.querySelector("svg");
  const frames = [paper.parentElement, drawing].map((one) => one.getBoundingClientRect());
  const texts = [...drawing.querySelectorAll("text")].filter((text) => text.getBoundingClientRect().width);
  const isCropped = (text) => {
    const { left, right, top, bottom } = text.getBoundingClientRect();
    const sticksOutOf = (one) => Math.max(one.left - left, right - one.right, one.top - top, bottom - one.bottom) > 2;
    return frames.some(sticksOutOf);
  };
  const size = (text) => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a;
  return [Math.min(...texts.map(size)), texts.filter(isCropped).map((text) => text.textContent)];
}"""


class User:
    """Counts actions: a click, a key, or a typed line. An empty line counts too."""

    def __init__(self, app):
        self.app, self.actions = app, 0

    def click(self, target, **how):
        self.actions += 1
        (self.app.box(target) if isinstance(target, str) else target).click(**how)

    def type(self, *lines):
        self.actions += len(lines)
        self.app.keys("".join(f"{line}\n" for line in lines))

    def press(self, key):
        self.actions += 1
        self.app.page.keyboard.press(key)

    def menu(self, name, entry):
        self.actions += 2
        self.app.menu(name, entry)

    def create(self, name):
        self.actions += 1
        self.app.type("The unwanted event", name)


def assert_readable(app, place=""):
    smallest, cropped = app.page.locator(".paper").evaluate(SMALLEST_TEXT_AND_WHAT_IS_CROPPED)
    assert (round(smallest, 2) >= 12, cropped) == (True, []), f"{place}: {smallest} px"


def assert_whole(app):
    assert_readable(app)
    expect(app.page.locator('[data-fold], [data-is="folded"]')).to_have_count(0)
    expect(app.page.locator(".paper svg")).to_be_in_viewport(ratio=0.999)


def test_the_overfill_bow_tie_is_drawn_in_50_actions(app):
    app.open_study(Study(), "trees")
    user = User(app)
    user.create("Tank overfills")
    user.click("Add: threat")
    user.type(
        "Level gauge sticks = 0.1/yr", "High-level alarm = 0.1 @Operations", "High-high trip = 1% @Instruments", ""
    )
    user.type("Wrong tank lined up = 1 in 20 years", "Line-up checklist = 0.1 @Operations", "High-high trip", "")
    user.type("Delivery larger than the room = 0.2", "Room check = 0.1 @Planning", "High-level alarm", "High-high trip")
    user.press("Escape")
    app.stored()
    user.click("Add: barrier after")
    user.type("Bund = 0.01 @Civil", "Ignition? = 0.1", "People near? = 0.2", "")
    for box, line in {
        "Hazard": "Gasoline in T-101",
        "No ignition": "Spill outside = $1 million",
        "No people near": "Fire = $20 million",
        "Consequence": "Fatal fire = 2 deaths, $25 million",
    }.items():
        app.stored()
        user.click(box)
        user.type(line)
    app.stored()
    user.menu("Bund", "If it holds")
    user.type("Contained = $50,000")
    app.stored()
    user.menu("High-high trip", "It is out or bypassed")
    user.press("Enter")
    app.leads_with("today: 6.8e-6 deaths per year")
    app.shows_figure("As designed", "6.8e-8")
    app.stored()

    assert user.actions <= 50
    compiled = CompiledStudy(app.server.saved())
    for name, designed in {"": 1.7e-4, "/fatalities": 6.8e-8, "/damage": 13.515}.items():
        measure = compiled.measure(f"tank_overfills{name}")
        assert (value_of(compiled.study, measure.id), compiled.value_today(measure)) == close(
            (designed, 100 * designed)
        )
    owners = [one.care.owner for one in compiled.study.barriers]
    assert owners == ["Operations", "Instruments", "Operations", "Planning", "Civil"]
    expect(app.page.locator(".paper").get_by_text("Bypassed", exact=True)).to_have_count(3)
    assert_whole(app)


def test_a_tree_of_15_events_takes_a_line_a_box_and_is_mended_and_filled(app):
    app.open_study(Study(), "trees")
    user = User(app)
    user.click(app.page.get_by_text("Fault tree", exact=True))
    app.settle()
    user.create("No cooling")
    user.click("Add an input to No cooling")
    # Two mistakes: the pumps' gate should be AND, and valve B belongs to train B.
    lines = [
        *("Power is lost = AND", "Grid fails", "Diesel fails = OR", "No start", "No fuel", "Flat battery", "", ""),
        *("Both trains fail = OR", "Train A fails = OR", "Pump A", "Valve A", "Strainer A", "Valve B", ""),
        *("Train B fails = OR", "Pump B", "Strainer B", "", ""),
        *("Too few fans = 2 of 3", "Fan 1 = 2%", "Fan 2 = 2%", "Fan 3 = 2%", ""),
        *("Pipe bursts = 1e-4", "Tank is empty = 0.001", ""),
    ]
    user.type(*lines)
    app.stored()
    study = app.server.saved()
    assert (len(study.events), len(study.events) + len(study.gates)) == (15, 1 + sum(map(bool, lines)))

    user.click("Both trains fail")
    user.press("Control+g")
    app.stored()
    app.box("Valve B").drag_to(app.box("Train B fails"))
    user.actions += 1
    app.sees('Moved "Valve B"')
    names = ["Valve B", "No fuel", "Pump A", "Grid fails", "Strainer B", "No start", "Valve A", "Pump B"]
    chances = {name: n / 100 for n, name in enumerate([*names, "Flat battery", "Strainer A"], start=1)}
    user.click(app.page.get_by_role("tab", name="Edit as table"))
    user.click(app.cell("Events and gates", 1, "Name"))
    app.paste("\n".join(f"{name}\t{chance}" for name, chance in chances.items()))
    user.actions += 1
    app.sees("No cooling: 0.0")
    app.stored()

    def either(*inputs):
        return 1 - prod(1 - chances.get(one, one) for one in inputs)

    power = chances["Grid fails"] * either("No start", "No fuel", "Flat battery")
    trains = prod(either(f"Pump {side}", f"Valve {side}", f"Strainer {side}") for side in "AB")
    fans = 3 * 0.02**2 * 0.98 + 0.02**3
    assert value_of(app.server.saved(), "no_cooling") == close(either(power, trains, fans, 1e-4, 0.001))
    assert user.actions <= len(lines) + 9
    app.page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
    assert_whole(app)


def test_keys_menu_and_refusals_on_a_bow_tie(app):
    app.open_study(load("tank_overfill"), "trees")
    press = app.page.keyboard.press

    def overfills():
        app.stored()
        return results(app.server.saved())["overfill"]

    app.box("Room check").dblclick(delay=150)
    app.keys("Ullage check = 0.12\n")
    assert overfills() == close(1.74e-4)
    press("Delete")
    app.sees('Removed "Ullage check"')
    assert overfills() == close(3.5e-4)
    press("Control+z")
    assert overfills() == close(1.74e-4)

    app.box("Wrong tank").click()
    app.keys("\tHigh-lev")
    app.page.get_by_role("button", name='Use "High-level alarm" here too').click()
    app.paste("Dip = 0.5\nWatch = 0.1")
    app.sees("one line at a time")
    app.keys("Dip = 5\n\n")
    app.sees('"Dip = 5" is not stored')
    app.click("Correct it")
    app.keys("0%\n\n")
    assert overfills() == close(1e-4 + 0.25e-5 + 2.4e-5)

    app.menu("High-high trip", "It is degraded")
    app.keys("Test overdue = 0.1\n")
    app.sees("today 0.1")
    app.click("Full screen")
    expect(app.page.locator(".canvas:fullscreen")).to_be_visible()


def test_every_samples_diagrams_can_be_read_with_the_panel_shut_and_open(app):
    for study in filter(lambda study: study.trees, map(load, samples())):
        app.open_study(study, "trees")
        for model in study.trees:
            if model is not study.trees[0]:
                app.choose("Model", model.title)
            for view in ("Barriers", "Fault and event tree", "Event tree") if isinstance(model, BowTie) else ("",):
                if view:
                    app.view(view)
                assert_readable(app, f"{model.title}, {view}")
                app.click("Settings")
                expect(app.field("Model name")).to_be_visible()
                assert_readable(app, f"{model.title}, {view}, beside the panel")
                app.click("Close")


def test_every_samples_diagrams_can_be_read_on_overview_and_review(app):
    for study in filter(lambda study: study.trees, map(load, samples())):
        app.open_study(study)
        if study.models[1:]:
            app.choose("Picture of", f"{study.trees[0].title} ({study.trees[0].noun})")
        assert_readable(app, f"Overview, {study.name}")
        if study.models[0] in study.trees:
            app.go("Review")
            for choice in ("How it happens", "What if…?"):
                app.page.get_by_role("radio", name=choice).click()
                app.settle()
                assert_readable(app, f"{choice}, {study.name}")


def test_a_number_typed_on_a_question_goes_to_the_answer_that_lights_up(app):
    app.open_study(load("transformer_oil_spill"), "trees")
    app.box("Size of spill: Small").click()
    app.keys("3")
    app.sees("follows from the others")
    app.page.get_by_role("button", name="Size of spill", exact=True).click()
    expect(app.box("Size of spill: Large")).to_have_class("selected")
    app.keys("0.7\n")
    app.stored()
    assert app.server.saved().parameter("large_spill").value == 0.7

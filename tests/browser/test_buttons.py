"""Every button does something."""

from playwright.sync_api import expect

from engine import load
from engine.resources import samples
from engine.study.schema import Study
from tests.browser import presser
from tests.browser.presser import Presser
from tests.browser.test_whole_product import FAULTS, PAGES

ADD_DEAD_BUTTON = """() => {
    const button = Object.assign(document.createElement("button"), { textContent: "Dead" });
    button.dataset.testid = "stBaseButton-secondary";
    document.querySelector(".lead").after(button);
}"""


def test_every_button_on_every_page_of_every_sample_has_an_effect(app):
    buttons = Presser(app)
    for study in (*map(load, samples()), Study()):
        for title in PAGES:
            buttons.show(study, title)
            expect(app.page.locator(FAULTS)).to_have_count(0)
            buttons.press_all()
    assert (buttons.dead, buttons.out_of_reach) == ([], [])
    assert {title for title, _ in buttons.pressed} == set(PAGES)


def test_a_dead_button_would_be_found(app, monkeypatch):
    monkeypatch.setattr(presser, "EFFECT_PATIENCE_SECONDS", 1)
    buttons = Presser(app)
    buttons.show(Study(), "Pipeline")
    app.page.evaluate(ADD_DEAD_BUTTON)
    assert not buttons.has_effect("button Dead")

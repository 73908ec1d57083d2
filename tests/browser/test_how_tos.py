"""The how-tos, done as they are written. With BOWKNOT_PICTURES=1 this also renews their pictures."""

import os
import re

from engine import load
from engine.render.text.decisions import change_rows
from tests.render.sites import site
from tests.support import ROOT


def picture(app, name):
    if os.environ.get("BOWKNOT_PICTURES"):
        app.page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
        app.page.mouse.move(0, 0)
        app.settle()
        app.page.screenshot(path=ROOT / f"docs/pictures/{name}.png")


def start(app, task, prompt, name):
    app.open()
    app.page.locator(f".st-key-task_{task}").get_by_role("button", name="Start").click()
    app.type(prompt, name)
    app.leads_with("No result yet")
    app.settle()


def test_drawing_a_bow_tie(app):
    text = (ROOT / "docs/how-to-bow-tie.md").read_text(encoding="utf-8")
    start(app, "bow_tie", "The unwanted event", "Hose bursts")
    app.box("Add: threat").click()
    app.keys(
        "".join(f"{line.strip()}\n" for line in re.search(r"```threats\n(.*?)\n *```", text, re.DOTALL)[1].split("\n"))
    )
    app.page.keyboard.press("Escape")
    app.stored()
    app.box("Add: barrier after").click()
    app.keys("Sump = 0.1\nIgnition? = 0.05\n\n")
    for box, line in (("Consequence", "Fire = 1 death, $5M"), ("No ignition", "Spill = $100k")):
        app.stored()
        app.box(box).click()
        app.keys(f"{line}\n")
    loss = (0.1 * 0.1 + 0.5 * 0.01) * 0.02 * 0.1 * (0.05 * 5e6 + 0.95 * 1e5)
    assert f"`${loss:.2f} per year`" in text
    app.sees(f"${loss:.2f} per year")
    app.stored()
    app.menu("Shut-off valve", "It is out or bypassed")
    app.page.keyboard.press("Enter")
    app.shows_figure("Damage today", f"${50 * loss:.0f} per year")
    app.stored()
    app.click("Close")
    picture(app, "bow-tie")


def test_choosing_between_investments(app):
    start(app, "ageing", "The equipment", "Cooling water")
    app.type_cells("Components", 1, "Name", "P-1\t\t15\t2.5\t14\t60k\t18k\nP-2\t\t15\t2.5\t7\t60k\t18k")
    app.sees('Replace "P-1" now and "P-2" in')
    picture(app, "replacement")
    app.open_study(study := load("transformer_oil_spill"), "loss_comparison")
    app.tab("Alternatives")
    app.type_cells("Alternatives", 6, "Alternative", "Inspect gaskets\t10k")
    app.type_cells(
        "Changes",
        1 + len(change_rows(study)),
        "Alternative",
        "Inspect gaskets\tCasing degrades and leaks\thalf",
    )
    app.leads_with('Choose "Fit oil collectors"')
    app.shows_figure("Chance that it is best", re.compile(r"^(5[5-9]|6\d|7[0-4])\b"))
    app.tab("Answer")
    picture(app, "decision")
    app.tab("Budget")
    app.type("Budget for capital", "40k")
    app.sees('fund "Improve earthing" and "Inspect gaskets"')


def test_chairing_a_review(app):
    app.open("review")
    app.page.get_by_text("Present", exact=True).click()
    for _ in range(5):
        app.settle()
        app.page.keyboard.press("ArrowRight")
    app.sees('Choose "Fit oil collectors"')
    picture(app, "presenting")
    app.page.get_by_text("What if…?").click()
    app.choose("What if this input", "No oil collector")
    app.type("Were instead", "half the time")
    app.sees("The best choice becomes")
    picture(app, "what-if")


def test_the_pictures_of_the_readme_and_of_the_dashboards_manual(app):
    for study, page, verdict, name in (
        (load("tank_overfill"), "trees", "Fatalities today", "tank"),
        (load("flood_wall"), "loss_comparison", 'Choose "Build a flood wall"', "flood"),
        (site(), "", "3 of 7 targets are missed", "overview"),
    ):
        app.open_study(study, page)
        app.leads_with(verdict)
        picture(app, name)
    app.go("Start")
    app.sees('Choose "Build a flood wall"')
    picture(app, "start")

"""Charts and diagrams as Chromium sets them: no text overlaps, is clipped or changes places. They need no server."""

import json
from random import Random

import pytest
from plotly.offline import get_plotlyjs

from engine import load
from engine.edits.elements import put
from engine.models.compiled import CompiledStudy
from engine.render.charts.screen import for_screen
from engine.render.diagrams import svg
from engine.render.diagrams.look import BESIDE_PANEL, SCREEN, Look
from engine.render.diagrams.model import BARRIERS, LOGIC, draw_model
from engine.render.diagrams.placement import draw_placement
from engine.render.text.headlines import placement_of
from tests.brute_force import random_bow_tie
from tests.render.charts.gallery import ARABIC, crowded, of_sample

# A box of text is higher than its letters, so that of neighbouring lines overlap a little.
FAULTS = """root => {
  const frame = root.getBoundingClientRect();
  const texts = [...root.querySelectorAll("text")].filter((text) => text.textContent.trim())
    .map((text) => [text.textContent, text.getBoundingClientRect(), text]).filter(([, box]) => box.width);
  const sticksOut = (box, of) =>
    Math.max(of.left - box.left, box.right - of.right, of.top - box.top - 2, box.bottom - of.bottom - 2) > 1;
  const boxOf = (text) => text.closest("[data-key]")?.querySelector("rect.frame")?.getBoundingClientRect();
  const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 5;
  return texts.flatMap(([words, box, text], at) => [
    ...(sticksOut(box, frame) ? [`"${words}" is clipped`] : []),
    ...(text.matches("rect.frame ~ text") && sticksOut(box, boxOf(text) ?? box) ? [`"${words}" leaves its box`] : []),
    ...texts.slice(0, at).filter(([, other]) => overlap(box, other)).map(([other]) => `"${words}" is on "${other}"`),
  ]);
}"""
# WCAG's contrast ratio, of each text against the last filled shape that is drawn under its middle.
FAINT = """root => {
  const light = (element) => {
    const [r, g, b] = getComputedStyle(element).fill.match(/[\\d.]+/g).map((part) => part / 255)
      .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const shapes = [...root.querySelectorAll("rect, circle, path")]
    .filter((shape) => !["none", "transparent"].includes(shape.getAttribute("fill")));
  return [...root.querySelectorAll("text")].filter((text) => {
    const { x, y, width, height } = text.getBoundingClientRect();
    const [across, down] = [x + width / 2, y + height / 2];
    const ground = shapes.findLast((shape) => {
      const { left, right, top, bottom } = shape.getBoundingClientRect();
      return left < across && across < right && top < down && down < bottom;
    });
    return (ground ? light(ground) : 1.05) / light(text) < 4.5;
  }).map((text) => text.textContent);
}"""


@pytest.fixture(scope="module")
def blank(browser):
    page = browser.new_page()
    page.set_content('<div id="picture" style="display: inline-block"></div>')
    page.add_script_tag(content=get_plotlyjs())
    yield page
    page.close()


def chart_faults(page, figure, width):
    drawn = json.loads(for_screen(figure).update_layout(width=width).to_json())
    page.evaluate("async ({ data, layout }) => void (await Plotly.newPlot('picture', data, layout))", drawn)
    faults = page.locator("#picture .main-svg").first.locator("..").evaluate(FAULTS)
    page.evaluate("Plotly.purge('picture')")
    return faults


def show(page, drawing):
    page.evaluate("source => { document.getElementById('picture').innerHTML = source }", drawing.svg)
    return page.locator("#picture svg")


def test_crowded_charts_in_half_a_page_and_in_a_presentation(blank):
    faults = {}
    for name, figure in crowded():
        faults[name] = chart_faults(blank, figure, 520)
        faults[f"{name}, presented"] = chart_faults(blank, figure.update_layout(height=400, font_size=20), 1300)
    assert {name: found for name, found in faults.items() if found} == {}


@pytest.mark.parametrize("sample", ["transformer_oil_spill", "storage_tank"])
def test_a_samples_charts_in_half_a_page(blank, sample):
    faults = {name: chart_faults(blank, figure, 520) for name, figure in of_sample(sample)}
    assert {name: found for name, found in faults.items() if found} == {}


@pytest.mark.parametrize("name", [None, ARABIC])
@pytest.mark.parametrize("sample", ["transformer_oil_spill", "tank_overfill"])
def test_a_samples_diagrams(blank, sample, name):
    study = load(sample)
    if name:
        study = put(study, *(node.changed(name=name) for node in (*study.events, *study.gates)))
    for room in (SCREEN, BESIDE_PANEL):
        for view in (BARRIERS, LOGIC):
            drawing = draw_model(CompiledStudy(study), study.trees[0].id, view, Look(room=room))
            assert show(blank, drawing).evaluate(FAULTS) == []


def test_text_stands_out_from_every_fill(blank):
    overfill, spill = CompiledStudy(load("tank_overfill")), CompiledStudy(load("transformer_oil_spill"))
    for drawing in (
        draw_model(overfill, "overfill"),
        draw_model(overfill, "overfill", LOGIC, Look(colour_by="overfill")),
        draw_placement(placement_of(spill, spill.measure("oil_spill")), SCREEN),
    ):
        assert show(blank, drawing).evaluate(FAINT) == []


@pytest.mark.parametrize("seed", range(8))
def test_any_bow_tie(blank, seed):
    assert show(blank, draw_model(CompiledStudy(random_bow_tie(Random(seed))), "m")).evaluate(FAULTS) == []


@pytest.mark.parametrize("line", ["If it holds: {}; 250 litres", "{}: 250 to 300", "{} 2: 250", "{} (250)"])
def test_a_number_stays_to_the_right_of_an_arabic_name(blank, line):
    text = show(blank, svg.Drawing(svg.text(300, 20, line.format(ARABIC)), 600, 30)).locator("text")
    name, *digits = text.evaluate(
        """(text, letter) => [letter, "250", "50", "0"].map((part, at) =>
          text.getExtentOfChar(at ? text.textContent.indexOf("250") + at - 1 : text.textContent.indexOf(part)).x)""",
        ARABIC[0],
    )
    assert name < digits[0] < digits[1] < digits[2]

"""A click on a figure shows how it is made, and the working can be handed on."""

from playwright.sync_api import expect
from pptx import Presentation

from engine import load
from tests.browser.test_decisions import assert_done_within, start
from tests.browser.test_how_tos import picture
from tests.browser.test_look import serious_faults
from tests.browser.test_review import download
from tests.render.workbook.recomputing import named_cells, recomputed, texts, with_inputs
from tests.support import close, even_tree


def line(app, name):
    return app.page.locator(".working .line:visible", has_text=name).first


def open_figure(app, place, figure):
    app.page.locator(place).get_by_role("button", name=figure, exact=True).first.click()
    expect(app.page.locator(".working .result")).to_be_visible()
    app.settle()


def test_a_lopa_opens_down_to_an_input_with_its_source(app):
    app.open_study(load("storage_tank"))
    open_figure(app, ".results", "3.91e-6")
    app.sees("With credit for all, plain multiplication would give 2.4437e-7 per year, which is 10 times too low.")
    picture(app, "working")
    for name in ("High-pressure trip", "Final elements"):
        line(app, name).click()
    expect(line(app, "Final elements: dangerous failures")).to_contain_text("Source: Illustrative")
    assert serious_faults(app) == []
    app.close_dialog()
    open_figure(app, ".lead", "3.91e-6")
    app.page.keyboard.press("Escape")
    expect(app.page.get_by_test_id("stDialog")).to_have_count(0)


def test_a_total_opens_into_its_ledger_by_year(app):
    app.open_study(load("flood_wall"), "loss_comparison")
    app.tab("Over time")
    open_figure(app, ".results", "819,703")
    line(app, "Lost production").click()
    line(app, "Year 2").click()
    expect(line(app, "Discount factor")).to_contain_text("0.93351")


def test_a_deep_row_of_a_large_tree_opens_afresh_and_leads_back(app):
    app.open_study(even_tree(1500), "trees")
    app.page.locator(".lead button.opens").click()
    expect(line(app, "n1")).to_be_visible()
    app.page.evaluate("document.querySelectorAll('.working details').forEach((row) => (row.open = true))")
    deep = app.page.locator(".working .line button.opens").first
    name = deep.inner_text()
    deep.click()
    expect(app.page.locator(".working .result .name")).to_have_text(f"{name}At the best estimates.")
    app.page.locator(".working nav button").first.click()
    expect(app.page.locator(".working nav")).to_have_count(0)
    app.tab("Leading cut sets")
    app.sees("The largest of")


def test_slides_for_a_board_and_a_workbook_for_a_director_in_three_actions(app, tmp_path):
    start(app, load("flood_wall"))
    app.click("Export")
    slides = Presentation(download(app, "Slides for a board"))
    workbook = download(app, "The working in Excel").read_bytes()
    assert_done_within(app, 3)
    assert "Build a flood wall" in slides.slides[1].shapes.title.text
    (book,) = recomputed([with_inputs(workbook, {"in_floods": 0.25})], tmp_path)
    assert named_cells(book)["total_baseline"].value == close(819_703.5 / 4, 1e-6)
    assert "At the best estimates, the best choice is: Do nothing" in texts(book["Verdict"])

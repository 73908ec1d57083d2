"""Chairing a review, and sending a report."""

import re
import sqlite3
import struct

import pytest
from playwright.sync_api import expect
from pptx import Presentation
from pypdf import PdfReader

from engine import load
from engine.analysis.monte_carlo import Plan
from engine.edits.elements import put
from engine.formats.study_json import write_study
from engine.render.briefing import steps_of
from engine.render.report.document import write_report
from engine.resources import samples
from engine.study.alternatives import Alternative, Override
from engine.workspace import Workspace
from tests.render.report.looking import company_template, with_missed_targets
from tests.render.report.reading import read_word

SMALLEST_TEXT = """() => {
    const sizes = [];
    const visit = (root) => root.querySelectorAll("*").forEach((one) => {
        if (one.shadowRoot) visit(one.shadowRoot);
        const hasText = [...one.childNodes].some((node) => node.nodeType === 3 && node.data.trim());
        if (!hasText || !one.getClientRects().length || !one.matches("p, text, tspan, h2, dt, dd, td, .badge")) return;
        const { a, b } = one.getScreenCTM?.() ?? { a: 1, b: 0 };
        sizes.push(parseFloat(getComputedStyle(one).fontSize) * Math.hypot(a, b));
    });
    visit(document.querySelector(".st-key-step"));
    return Math.min(...sizes);
}"""


def press(app, words):
    app.page.get_by_test_id("stMain").get_by_text(words, exact=True).locator("visible=true").first.click()
    app.settle()


def download(app, label):
    with app.page.expect_download() as started:
        app.click(label)
    return started.value.path()


def open_after_a_months_work(app):
    """Forty days ago one transformer in five had a collector, and collectors cost more."""
    study, workspace = load("transformer_oil_spill"), Workspace(app.server.home)
    cost = study.parameter(study.alternatives[1].capital_cost)
    earlier = put(study, study.parameter("no_collector").changed(value=0.8, low=0.75), cost.changed(value=90_000.0))
    head = workspace.create(earlier, "Started")
    with sqlite3.connect(workspace.path) as store:
        store.execute("UPDATE revisions SET saved = saved - 40 * 86400")
    workspace.save(head.study_id, head.revision, study, "Updated")
    app.open(f"review?study={head.study_id}")
    return earlier, study


def test_each_of_the_rooms_questions_takes_three_actions_at_most(app, tmp_path):
    earlier, study = open_after_a_months_work(app)
    press(app, "What if…?")
    app.choose("What if this input", "No oil collector")
    app.type("Were instead", "half the time")
    app.sees("The result falls from 12.1 to 6.7 litres per year")
    app.sees("The best choice becomes")
    app.click("Back to the study")

    press(app, "What if…?")
    press(app, "How it happens")
    app.page.locator('[data-key="threat:lightning"] .frame').click(force=True)
    app.sees("company experts put it at 2 to 3 of 1,500")

    press(app, "What changed?")
    app.sees("rises from 10.7 to 12.1 litres per year")
    app.sees('and is now "Fit oil collectors"')
    expect(app.page.get_by_role("row").filter(has_text="capital cost")).to_contain_text(re.compile("90,000.*60,000"))
    (tmp_path / "theirs.json").write_text(write_study(earlier.changed(economics=earlier.economics.changed(years=30))))
    app.choose("Compare with", "A colleague's file")
    app.page.locator("input[type=file]").set_input_files(tmp_path / "theirs.json")
    app.sees("Costs, years")

    press(app, "Chance of exceeding…?")
    app.type("Limit (litres per year)", "15 litres")
    app.sees(re.compile(r"long-run average exceeds 15 litres per year with a chance of [67]"))
    app.sees("A single year brings more than 15 litres with a chance of 6.1 %")
    assert app.server.saved() == study


def test_sliders_show_and_move_the_chosen_alternatives_values(app):
    older = Alternative(id="older", name="Older units", overrides=[Override(parameter="degradation", factor=2)])
    app.open_study(put(load("transformer_oil_spill"), older), "review")
    press(app, "What if…?")
    app.page.get_by_role("slider").first.press("End")
    app.sees("rises from 12.1 to 15.5 litres per year")
    app.click("Back to the study")
    app.choose("Alternative shown", "Older units")
    expect(app.page.get_by_test_id("stSlider").first.locator("p")).to_contain_text(
        ["Casing", "0.004", "0.002", "0.006"]
    )


def test_a_meeting_leaves_with_actions_a_decision_slides_and_a_report(app):
    app.open_study(load("tank_overfill"), "review")
    press(app, "Decisions and actions")
    app.type_cells("Actions", 1, "Action", "Put the trip back in service\tInstruments\t15 Jan 2027")
    app.choose("Choice", "Add a second trip")
    app.submit("Record decision", {"Reasons": "The trip is often bypassed"})
    app.sees("The model is unchanged since")
    press(app, "Slides and report")
    app.field("Approver").fill("Site manager")
    with app.page.expect_download() as started:
        app.page.get_by_role("button", name="Download the report").click()
    assert "Site manager" in started.value.path().read_text(encoding="utf-8")
    tables = [
        shape.table
        for slide in Presentation(download(app, "Download the slides")).slides
        for shape in slide.shapes
        if shape.has_table
    ]
    assert ["Put the trip back in service", "Instruments", "2027-01-15", "open", "Review"] in [
        [cell.text for cell in row.cells] for table in tables for row in table.rows
    ]
    conclusion, _, rest = download(app, "Download the report").read_text(encoding="utf-8").partition("<nav>")
    for words in ("Site manager", "is out of service", "today, 6.8e-8 as designed", "The trip is often bypassed"):
        assert words in conclusion
    assert "Put the trip back in service" in rest and "Alarm flooding" in rest
    app.go("Overview")
    app.sees("1 open action")
    app.go("Uncertainty")
    app.type_cells("Inputs", 1, "Best", "0.12")
    app.go("Review")
    press(app, "What changed?")
    expect(app.page.get_by_role("row").filter(has_text="Level gauge sticks")).to_contain_text(
        re.compile("0.1.*0.12.*100 %")
    )


@pytest.mark.parametrize("name", samples())
def test_every_step_is_reached_by_key_and_can_be_read_at_60_percent(app, name):
    app.open_study(load(name), "review")
    press(app, "Present")
    expect(app.page.get_by_test_id("stSidebar")).to_be_hidden()
    expect(app.page.locator(".st-key-bar")).to_be_hidden()
    for title in steps_of(load(name)):
        expect(app.page.get_by_role("radio", name=title, exact=True)).to_be_checked()
        app.settle()
        expect(app.page.get_by_test_id("stAlertContentError")).to_have_count(0)
        assert 0.6 * app.page.evaluate(SMALLEST_TEXT) >= 11.5, title
        box = app.page.locator(".st-key-step").bounding_box()
        assert box["y"] + box["height"] <= 768 + 10, title
        app.page.keyboard.press("ArrowRight")
    app.page.keyboard.press("Escape")
    expect(app.page.get_by_test_id("stSidebar")).to_be_visible()


def test_escape_closes_a_menu_before_it_leaves_present(app):
    app.open("review")
    press(app, "Present")
    sidebar = app.page.get_by_test_id("stSidebar")
    for opener, menu in (
        (app.page.get_by_role("button", name="Result"), app.page.get_by_test_id("stPopoverBody")),
        (app.page.get_by_role("combobox", name="Alternative", exact=True), app.page.get_by_role("listbox")),
    ):
        opener.click()
        expect(menu).to_be_visible()
        app.page.keyboard.press("Escape")
        expect(menu).to_be_hidden()
        app.settle()
        expect(sidebar).to_be_hidden()
    app.page.keyboard.press("Escape")
    expect(sidebar).to_be_visible()


def test_no_step_hides_the_missed_targets_behind_one_that_is_met(app):
    app.open_study(with_missed_targets(5), "review")
    verdict = app.page.locator(".st-key-step .verdict h2")
    expect(verdict).to_have_text("5 of 7 targets are missed")
    expect(app.page.locator(".st-key-step tbody tr").first).to_contain_text("Scenario 5")
    press(app, "The risk")
    expect(verdict).to_contain_text("Scenario 5: the target is missed")
    app.page.get_by_role("button", name="Result").click()
    app.choose("Result", "Tank bursts with someone near")
    expect(verdict).to_contain_text("the target is met")
    app.sees("The whole study: 5 of 7 targets are missed")


def test_the_slides_take_a_companys_template(app, tmp_path):
    app.open_study(load("cooling_system.csv"), "review")
    press(app, "Slides and report")
    (tmp_path / "broken.pptx").write_bytes(b"Not slides")
    (tmp_path / "ours.potx").write_bytes(company_template(as_potx=True))
    app.page.locator(".st-key-template_upload input[type=file]").set_input_files(tmp_path / "broken.pptx")
    app.sees("it is damaged, locked, or not a PowerPoint file")
    app.page.locator(".st-key-template_upload input[type=file]").set_input_files(tmp_path / "ours.potx")
    app.sees("Download the slides")
    press(app, "What changed?")
    press(app, "Slides and report")
    slides = Presentation(download(app, "Download the slides"))
    assert slides.slide_width / slides.slide_height == 4 / 3
    app.click("Stop using ours.potx")
    assert Presentation(download(app, "Download the slides")).slide_width > slides.slide_width


def test_a_chart_downloads_in_the_size_of_a_slide(app):
    app.open("monte_carlo")
    app.page.locator(".js-plotly-plot").first.hover()
    with app.page.expect_download() as started:
        app.page.locator('[data-title^="Download plot"]').first.click()
    assert struct.unpack(">II", started.value.path().read_bytes()[16:24]) == (1920, 1080)
    assert "Expected_oil_spill" in started.value.suggested_filename


def test_the_reports_links_lead_to_their_sections_in_print_too(browser, tmp_path):
    (tmp_path / "r.html").write_text(write_report(load("tank_overfill"), Plan(200)), encoding="utf-8")
    page = browser.new_page()
    page.goto((tmp_path / "r.html").as_uri())
    links = page.eval_on_selector_all("nav a", "all => all.map((link) => [link.hash, link.dataset.number, link.text])")
    page.pdf(path=tmp_path / "r.pdf", prefer_css_page_size=True)
    page.close()
    printed = PdfReader(tmp_path / "r.pdf")
    texts = ["".join(sheet.extract_text().split()) for sheet in printed.pages]
    assert len(links) > 5
    for target, number, title in links:
        place = printed.named_destinations[target.replace("#", "/")]
        assert number + title.replace(" ", "") in texts[printed.get_destination_page_number(place)]
    assert f"Page2of{len(printed.pages)}" in texts[1]


def test_the_word_file_has_what_was_typed_just_before(app):
    app.open_study(load("cooling_system.csv"), "review")
    press(app, "Slides and report")
    for name in ("slides", "report", "Word file"):
        expect(app.page.get_by_role("button", name=f"Download the {name}")).to_be_in_viewport(ratio=1)
    app.field("Approver").fill("Site manager")
    with app.page.expect_download() as started:
        app.page.get_by_role("button", name="Download the Word file").click()
    assert started.value.suggested_filename == "cooling_system.docx"
    kind, (names, values) = read_word(started.value.path().read_bytes())[1]
    assert kind == "table" and values[names.index("Approver")] == "Site manager"


def test_a_shared_input_is_tried_for_all_alternatives_unless_asked(app):
    app.open("review")
    press(app, "Fit oil collectors")
    press(app, "What if…?")
    app.choose("What if this input", "Transformers in the basin")
    app.type("Were instead", "double")
    app.sees('The best choice is still "Fit oil collectors"')
    app.click("Back to the study")
    press(app, 'Only under "Fit oil collectors"')
    app.type("Were instead", "100")
    app.sees("The value was not tried for all of them")

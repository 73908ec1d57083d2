import json

from playwright.sync_api import expect

from engine import load
from engine.edits.elements import put
from engine.formats.outline import with_outline
from engine.formats.study_json import write_study
from engine.study.schema import Study
from tests.support import ROOT, close


def test_from_the_sample_to_a_choice(app):
    app.open_sample("transformer_oil_spill")
    app.leads_with('Choose "Fit oil collectors"')
    expect(app.page.get_by_role("row", name="Expected oil spill")).to_contain_text("12.1")
    app.go("Trees")
    app.pick("threat:degradation")
    app.keys("0,003\n")
    app.sees("Expected oil spill: 15.5 litres per year")
    app.page.get_by_role("tab", name="Cut sets").click()
    app.sees("8 minimal cut sets")
    app.page.get_by_role("tab", name="Importance").click()
    app.sees("Risk reduction worth")
    app.go("Uncertainty")
    expect(app.cell("Inputs", 1, "Best")).to_have_text("0.003")

    app.go("Monte Carlo and tornado")
    app.unfold("Trials and sampling")
    app.type("Trials", "2e5")
    app.sees("200,000 trials")
    # The result is linear in this input, whose mean is now (1 + 3 + 3)/3 per thousand.
    mean = app.page.locator(".figure", has_text="Mean").locator(".value").inner_text().split()[0]
    assert float(mean) == close(12.0605 + 3443.63 * (7 / 3 - 2) * 1e-3, 3e-3)

    app.go("Loss comparison")
    app.leads_with('Choose "Fit oil collectors"')
    app.unfold("Trials and sampling")
    expect(app.field("Trials")).to_have_value("2e5")
    app.go("Overview")
    app.unfold("History")
    app.sees("Casing degrades and leaks: 0.002 → 0.003")


def test_an_empty_study_offers_a_sample(app):
    app.open("trees")
    app.go("Overview")
    app.new_study()
    for page in ("Uncertainty", "Monte Carlo and tornado", "Loss comparison", "Overview"):
        app.go(page)
        app.sees("Open the transformer oil spill sample")


def test_typing_numbers_every_way(app):
    app.open_study(with_outline(Study(), "Leak = OR\n  Rust = 5%\n  Impact = .2"), "trees")
    app.sees("Leak: 0.24")
    app.pick("node:rust")
    for text, meant in {"1e-7": 1e-7, ".01": 0.01, "0,02": 0.02, "3/1500": 0.002, "5%": 0.05}.items():
        app.type("Probability", text)
        assert app.server.saved().parameter("rust").value == meant
    app.type("Probability", "1.2")
    app.sees("is above 1")
    expect(app.field("Probability")).to_have_value("1.2")


def test_table_and_distribution_form(app):
    app.open("uncertainty")
    app.type_cells("Inputs", 1, "Low", "1e-7\n0,001\n5%")
    assert [parameter.low for parameter in app.server.saved().parameters[:3]] == [1e-7, 0.001, 0.05]
    app.cell("Inputs", 3, "Best").click()
    app.sees("This range spans a decade or more")
    app.choose("Distribution", "Lognormal")
    app.type("Error factor", "3")
    app.choose("The best estimate is the", "median")
    app.sees("is cut off")
    assert app.server.saved().parameter("no_collector").distribution.best == "median"


def test_a_file_opens_and_downloads_whole(app, tmp_path):
    name = "P*A*B <b>x</b> ![i](x.png) $1$"
    study = load("transformer_oil_spill").changed(name=name, question=name)
    study = put(study, *(element.changed(name=name) for element in study.elements()))
    (tmp_path / "marked.json").write_text(write_study(study), encoding="utf-8")
    app.open_sample("transformer_oil_spill")
    app.study_menu()
    app.tab("A file")
    app.page.get_by_role("tabpanel", name="A file").locator("input[type=file]").set_input_files(
        tmp_path / "marked.json"
    )
    app.click("Open the file")
    app.sees("P*A*B")
    app.click("Export")
    with app.page.expect_download() as download:
        app.click("Download study")
    downloaded = json.loads(download.value.path().read_bytes())
    assert len(downloaded.pop("came_from")) == 1
    assert downloaded == json.loads(write_study(study))


def test_a_long_computation_says_so_and_blocks_no_click(app):
    app.open_study(load(ROOT / "tests/fixtures/study_v3.json"), "fit_data")
    links = app.page.get_by_test_id("stSidebarNav")
    links.get_by_text("Loss comparison").click()
    app.sees("At the best estimates, until the ranges are in")
    app.page.get_by_role("button", name="Cancel").click()
    app.sees("This takes long, and was cancelled")
    app.page.get_by_role("button", name="Work it out after all").click()
    app.sees("You can go on meanwhile")
    links.get_by_text("Uncertainty").click()
    app.sees("No source given")

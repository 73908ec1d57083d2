"""Review, the slides and the report tell one story."""

import html
import io
import re
import zipfile

import pytest
from pptx import Presentation

from engine import load
from engine.analysis.monte_carlo import Plan, simulate
from engine.cli import main
from engine.edits.elements import put, with_values
from engine.edits.lines import with_care
from engine.edits.money import with_money_value
from engine.edits.trying import Tried, with_tried
from engine.formats.changes import read_tried
from engine.formats.numbers import format_number
from engine.formats.tables.exports import result_rows
from engine.models.compiled import CompiledStudy
from engine.render.briefing import CAUSES, DECISION, OPTIONS, RISK, SURENESS, Briefing
from engine.render.charts.axes import with_plain_axes
from engine.render.charts.figures import build_bars, new_figure
from engine.render.diagrams.look import Look
from engine.render.report.document import write_report
from engine.render.report.slides import write_slides
from engine.render.text.changes import account
from engine.render.text.grounds import grounds
from engine.render.text.history import revision_words
from engine.render.text.tables import in_one_notation
from engine.render.text.uncertainty import exceedance_sentences
from engine.resources import samples
from engine.study.alternatives import Alternative, Override
from engine.study.care import Care
from engine.study.errors import BowknotError
from engine.study.lopa import Scenario
from engine.study.parameters import Parameter
from engine.study.schema import Study
from tests.render.report.looking import words_on
from tests.support import ROOT, close, gate, tree, value_of

PLAN = Plan(500)


def slides_of(study, plan=PLAN, measure=None):
    return list(Presentation(io.BytesIO(write_slides(study, plan, measure)[0])).slides)


def charts_of(slide):
    return [shape.chart for shape in slide.shapes if shape.has_chart]


@pytest.mark.parametrize("name", samples())
def test_the_papers_say_what_review_says(name):
    study = load(name)
    briefing, titles = Briefing(study, PLAN), " | ".join(slide.shapes.title.text for slide in slides_of(study))
    report = html.unescape(write_report(study, PLAN))
    for title in set(briefing.titles) - {RISK}:
        assert briefing.step(title).lead.verdict in titles or not briefing.step(title).picture
    if study.alternatives:
        assert report.index(briefing.step(DECISION).finding.words) < report.index("<nav>")
    assert "cannot be given" not in report and not re.search(r"SIL 0|none needed", report.partition("<script>")[0])


def test_the_first_samples_steps():
    briefing = Briefing(load("transformer_oil_spill"), Plan())
    said = {title: briefing.step(title).finding.words for title in briefing.titles}
    assert "12.1 litres per year" in said[RISK] and "category is III" in said[RISK]
    # 0.002 of 0.0035, and 0.9 x 0.8 x 0.6 x 250 litres of 137.95.
    assert "(57 % of the risk)" in said[CAUSES] and '"Large, near water" (78 %)' in said[CAUSES]
    assert "from 9 to 15 litres" in said[SURENESS] and "from 12.1 to 0 litres" in said[OPTIONS]
    assert said[DECISION].endswith("It saves $20,600 over 20 years, and comes out best in 9 cases of 10.")
    assert "6 are at least partly illustrative" in briefing.step(DECISION).points[-1]


def test_a_slides_chart_holds_the_verdicts_numbers():
    study = load("transformer_oil_spill")
    slide = next(one for one in slides_of(study) if one.shapes.title.text.startswith("Recommendation: Choose"))
    (chart,) = charts_of(slide)
    totals = [sum(values) for values in zip(*(series.values for series in chart.series), strict=True)]
    assert totals == close([one.expected.total for one in Briefing(study, PLAN).decision().ranking])


def test_every_result_of_every_kind_of_model_makes_slides():
    study = load(ROOT / "tests/fixtures/study_v2.json")
    study = put(study, removing=[one.key for one in study.alternatives])
    for model in Briefing(study, PLAN).baseline.models.values():
        slides = slides_of(study, Plan(100), model.main.id)
        assert not any("cannot be given" in words_on(slide) for slide in slides), model.model.kind


def test_a_name_is_no_formula_in_a_charts_workbook():
    study = load("transformer_oil_spill")
    study = put(study, study.alternatives[1].changed(name="=1+1 <b>x</b>"))
    charts = [chart for slide in slides_of(study) for chart in charts_of(slide)]
    books = [zipfile.ZipFile(io.BytesIO(chart.part.chart_workbook.xlsx_part.blob)) for chart in charts]
    assert any(b"=1+1 &lt;b&gt;x" in book.read("xl/sharedStrings.xml") for book in books)
    assert not any(b"<f>" in book.read("xl/worksheets/sheet1.xml") for book in books)


@pytest.mark.parametrize("study", [Study(), tree({"a": None}, gate("g", "or", "a"))], ids=["empty", "unfinished"])
def test_slides_of_a_study_without_results(study):
    assert slides_of(study)[0].shapes.title.text == study.name


def test_the_command_writes_slides(tmp_path):
    assert main(["report", "tank_overfill", "-o", str(tmp_path / "s.PPTX"), "--samples", "200"]) == 0
    assert "6.8e-6 deaths per year 6.8e-8 deaths per year" in words_on(Presentation(tmp_path / "s.PPTX").slides[2])


def test_a_target_met_by_the_best_estimates_alone_does_not_reassure():
    study = load("storage_tank")
    words = Briefing(study, Plan(), "fire").step(RISK).finding.words
    assert "1 in 133,000 years" in words and "only 55" in words and "no further" not in words
    missed = with_values(study, {study.find(Scenario, "fire").tolerable: 2.5e-6})
    assert (
        "factor of 3, which calls for a better layer, or one more"
        in Briefing(missed, PLAN, "fire").step(RISK).finding.words
    )
    assert "missed by a factor of 3" in " ".join(Briefing(missed, PLAN, "burst").step(RISK).points)


def test_grounds():
    inputs = [Parameter(id=str(at), source=text) for at, text in enumerate(("Plant records", "", " ", "Synthetic"))]
    assert grounds(inputs[:1]) == ""
    assert (
        grounds(inputs) == "Of the 4 inputs behind this, 1 is at least partly illustrative and 2 are without a source."
    )
    assert "not validated" in Briefing(load("pipeline_damage"), Plan(100)).step(DECISION).points[-1]


def test_a_value_tried_for_an_alternative_leaves_the_baseline_alone():
    study = load("transformer_oil_spill")
    chosen = next(one.id for one in study.alternatives if "collectors" in one.title)
    tried, whole = with_tried(study, {(chosen, "no_collector"): Tried(0.45)})[0], value_of(study, "oil_spill")
    assert value_of(tried, "oil_spill") == whole and value_of(tried.under(chosen), "oil_spill") == close(whole / 2)


@pytest.mark.parametrize(
    ("text", "value"),
    [("half the time", 0.5), ("20 % of the time", 0.2), ("half", 0.05), ("50%", 0.5), ("never", 0), ("always", 1)],
)
def test_what_if_as_it_is_said(text, value):
    assert read_tried(text, 0.1, "probability", "$") == (close(value), text == "half")


def test_a_column_has_one_notation_and_downloads_in_full():
    rows = [{"Name": "1e-4", "Value": format_number(value)} for value in (0.002, 7.42567e-5)]
    assert [row["Value"] for row in in_one_notation(rows)] == ["2e-3", "7.426e-5"]
    assert [row[1] for row in result_rows(rows)[1:]] == [0.002, 7.42567e-5]


def test_an_axis_has_one_notation():
    assert with_plain_axes(build_bars(["a"], [6e-8], "")).layout.xaxis.ticktext[:3] == ("0", "1e-8", "2e-8")
    figure = new_figure("", "").add_scatter(x=[2, 30], y=[1, 2]).update_xaxes(type="log")
    assert with_plain_axes(figure).layout.xaxis.ticktext[:5] == ("1", "2", "5", "10", "20")


def test_a_value_tried_for_a_combination_is_the_value_that_it_gets():
    quarter = Alternative(id="quarter", overrides=[Override(parameter="a", factor=0.25)])
    fixed = Alternative(id="fixed", overrides=[Override(parameter="b", value=0.1)])
    both = Alternative(id="both", members=["quarter", "fixed"])
    study = tree({"a": 0.2, "b": 0.5}, gate("g", "and", "a", "b"), alternatives=[quarter, fixed, both])
    tried, _ = with_tried(study, {("both", "a"): Tried(0.1)})
    assert (value_of(tried.under("both")), value_of(tried.under("quarter"))) == close((0.01, 0.025))
    with pytest.raises(BowknotError, match="Try the value there"):
        with_tried(study, {("both", "b"): Tried(0.3)})


@pytest.mark.parametrize("owner", ["", "own"])
def test_a_tried_factor_takes_its_range_along_unless_that_passes_one(owner):
    own = Alternative(
        id="own", overrides=[Override(parameter="a", value=0.2, uncertainty="replace", low=0.1, high=0.4)]
    )
    study = tree({"a": (0.1, 0.2, 0.4)}, gate("g", "or", "a"), alternatives=[own])
    for value, ends in ((0.2, (0.1, 0.4)), (0.4, (0.2, 0.8)), (0.6, None)):
        tried, exact = with_tried(study, {(owner, "a"): Tried(value, scales_range=True)})
        assert (tried.under(owner or None).parameter("a").range, bool(exact)) == (ends, ends is None)


def test_a_single_years_chance_allows_for_an_uncertain_size():
    study = load("tank_overfill")
    deaths = next(one for one in study.parameters if one.value == 2)
    compiled = CompiledStudy(put(study, deaths.changed(low=1.0, high=6.0)))
    run = simulate(compiled.function("fatalities"), PLAN)["fatalities"]
    year, at_best = exceedance_sentences(compiled, run, 4)[1:]
    # A fifth of that triangle lies above 4.
    assert float(re.search(r"chance of ([\de.-]+)", year)[1]) == close(3.4e-8 / 5, 0.2)
    assert at_best.startswith("The best estimates alone")


def test_todays_sentence_stands_over_todays_staircase():
    study = load("storage_tank")
    layer = next(one for one in study.barriers if "high-level trip" in one.title)
    briefing = Briefing(with_care(study, layer, Care(status="out"), None), PLAN, "fire")
    step = briefing.step(CAUSES)
    staircase = step.picture(Look()).data[0]
    assert "to 7.5e-5 per year" in step.finding.words and staircase.base + staircase.x[-2] == close(7.5e-5)
    assert briefing.step(SURENESS).points[0].startswith("Today it lies from")


def test_a_choice_that_still_misses_a_target_says_so():
    study = load("storage_tank")
    study = with_values(study, {study.find(Scenario, "fire").tolerable: 1e-6})
    assert any("Even so" in text and "factor of 7.5" in text for text in Briefing(study, PLAN).step(DECISION).points)


def test_a_budget_decides_where_there_is_one():
    study = load("transformer_oil_spill")
    study = study.changed(economics=study.economics.changed(budget=50_000.0))
    step = Briefing(study, PLAN).step(DECISION)
    assert step.finding.words.startswith('With $50,000, fund "Improve earthing"')
    assert step.points[0].startswith('"Expected oil spill" falls from 12.1 to 8.62')
    assert step.points[1].endswith('add "Fit oil collectors", and drop "Improve earthing".')
    assert 'Left out, yet reasonably practicable: "Fit oil collectors"' in step.points[2]
    assert charts_of(next(one for one in slides_of(study) if one.shapes.title.text.endswith(step.lead.verdict)))
    report = write_report(study, PLAN)
    assert "Within the budget" in report and "It is over the budget of $50,000" in report and "Choose &" not in report


def test_with_a_budget_what_changed_speaks_of_the_best_set():
    study = load("transformer_oil_spill")
    before = study.changed(economics=study.economics.changed(budget=100_000.0))
    after = with_money_value(before, "oil_spill", 6000)
    words = account(before, Briefing(after, PLAN), None).words
    both = '"Fit oil collectors" and "Improve earthing"'
    assert 'within the budget has changed: add "Improve earthing". Its lead over "Fit oil collectors"' in words
    assert f'Best choice: "Fit oil collectors" → {both}' in revision_words(before, after)

"""Slides that a board can be shown unedited, on our template or a company's."""

import io
import re
from functools import cache
from zipfile import ZipFile

import openpyxl
import pytest
from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.dml import MSO_THEME_COLOR
from pptx.util import Inches

import engine
from engine import load
from engine.analysis.monte_carlo import Plan
from engine.checks import open_checks
from engine.cli import main
from engine.edits import review as review_edits
from engine.edits.elements import put
from engine.edits.money import with_money_value
from engine.render.briefing import RISK, SUMMARY, Briefing
from engine.render.report.document import write_report
from engine.render.report.slides import write_slides
from engine.render.report.template import TemplateFile
from engine.resources import samples
from engine.study.alternatives import Alternative
from engine.study.errors import BowknotError
from engine.study.hazop import Action
from engine.study.schema import Study
from tests.render.report.looking import (
    company_template,
    faults,
    opened,
    saved,
    titles_of,
    with_missed_targets,
    with_parts_changed,
    words_on,
)
from tests.support import ROOT, even_tree, gate, tree

PLAN = Plan(500)
LONG = "a name that goes on and on about the northern pumping station and its standby generator "


@cache
def slides(study, template=None):
    return opened(write_slides(study, PLAN, template=template and TemplateFile("ours.pptx", template))[0])


def with_budget(budget):
    study = with_money_value(load("transformer_oil_spill"), "oil_spill", 6000)
    return study.changed(economics=study.economics.changed(budget=budget))


def wordy():
    study = load("flood_wall")
    study = put(
        study, *(held.changed(name=f"{held.title}, {LONG}") for held in (*study.alternatives, *study.parameters))
    )
    study = review_edits.record_decision(study, "Build", "Because of the water. " * 200, "The board", "", 1)
    return study.changed(name=LONG * 2, question=LONG * 6, actions=[Action(action=f"{at} {LONG}") for at in range(23)])


def all_kinds():
    """Without its alternatives, as the search for what would flip them is long."""
    study = load(ROOT / "tests/fixtures/study_v2.json")
    return put(study, removing=[alternative.key for alternative in study.alternatives])


def two_events(**fields):
    return tree({"a": 0.1, "b": (0.1, 0.2, 0.3)}, gate("g", "or", "a", "b"), **fields)


ODD = {
    "empty": Study,
    "unfinished": lambda: tree({"a": None}, gate("g", "or", "a")),
    "one event": lambda: tree({"a": 0.1}, gate("g", "or", "a")),
    "never": lambda: tree({"a": 0.0, "b": 0.5}, gate("g", "and", "a", "b")),
    "two events": two_events,
    "an idle alternative": lambda: two_events(alternatives=[Alternative(id="idle")]),
    "a large tree": lambda: even_tree(120),
    "only actions": lambda: Study(actions=[Action(action="Test the trip")]),
    "a table": lambda: load("cooling_system.csv"),
    "a budget": lambda: with_budget(100_000.0),
    "too small a budget": lambda: with_budget(10.0),
    "many misses": lambda: with_missed_targets(14),
    "wordy": wordy,
    "all kinds": all_kinds,
}


@pytest.mark.parametrize("name", [*samples(), *ODD])
def test_no_slide_is_mostly_blank_and_nothing_overlaps_or_is_cut_off(name):
    file = slides(ODD[name]() if name in ODD else load(name))
    assert faults(file) == []
    assert name in ODD or max(map(len, titles_of(file))) <= 100


def test_the_recommendation_comes_first_and_the_rest_is_an_appendix():
    file = slides(load("flood_wall"))
    topics = [re.split(":| –", title)[0] for title in titles_of(file)[1:]]
    assert topics[:6] == [
        "Recommendation",
        "The whole risk",
        "The price",
        "Assumptions",
        "How sure",
        "What would flip it",
    ]
    assert set(topics[6:]) == {"Appendix"}
    cover, choice, risk, price, _, _, flips = map(words_on, list(file.slides)[:7])
    assert 'Choose "Build a flood wall"' in cover and "It costs, at the best estimate £400,000" in choice
    assert "Damage £24,000 per year £2,400 per year" in risk and "Lost production £16,000 per year" in risk
    # 30,000 a year for 30 years at 3.5 %.
    assert "£400,000 of capital" in price and "Running costs 551,800" in price
    assert "Insure: running cost" in flips


def test_missed_targets_lead_the_slides_the_review_and_the_report_with_the_worst_first():
    study = with_missed_targets(5)
    briefing, verdict, file = Briefing(study, PLAN), "5 of 7 targets are missed", slides(study)
    assert briefing.titles[0] == SUMMARY and briefing.step(SUMMARY).lead.verdict == verdict
    assert briefing.step(RISK).lead.verdict.startswith("Scenario 5: the target is missed")
    assert titles_of(file)[1] == f"The whole risk: {verdict}" and titles_of(file)[2].startswith("Recommendation")
    assert re.findall(r"Missed, × \d+", words_on(file.slides[1]))[:3] == ["Missed, × 15"] * 2 + ["Missed, × 12"]
    assert "Recommendation:" in words_on(file.slides[1]) and verdict in words_on(file.slides[2])
    report = write_report(study, PLAN)
    assert report.index(verdict) < report.index("Scenario 5") < report.index("Scenario 1")


def test_without_alternatives_the_risk_comes_first():
    assert titles_of(slides(load("marine_logistics")))[1].startswith("The whole risk")


def test_what_has_no_room_on_its_slide_is_in_the_appendix():
    file = slides(with_missed_targets(14))
    assert re.search(r"The appendix has \d+ more rows", words_on(file.slides[1]))
    appendix = " ".join(words_on(slide) for slide in file.slides if slide.shapes.title.text.startswith("Appendix"))
    assert all(f"Scenario {number} " in appendix for number in range(1, 15))
    assert " ".join(map(words_on, slides(wordy()).slides)).count("water.") >= 200


def test_open_checks_are_stated_beside_every_result():
    study = all_kinds()
    checks, texts = open_checks(study), list(map(words_on, slides(study).slides))
    assert checks and all(f"{len(checks)} open check" in text for text in texts[1:5])
    assert all(check.doubt.question in " ".join(texts) for check in checks)


def test_abbreviations_are_explained_where_they_appear():
    assert "SIL: safety integrity level" in words_on(slides(load("storage_tank")).slides[2])
    report = write_report(load("storage_tank"), PLAN)
    assert all(report.count(words) == 1 for words in ("HAZOP: hazard and", "LOPA: layer of", "SIL: safety integrity"))


@pytest.mark.parametrize(
    ("name", "width", "height"), [("tank_overfill", 10, 7.5), ("flood_wall", 10, 5.625), ("storage_tank", 13.333, 7.5)]
)
def test_a_companys_template_gives_its_size_and_keeps_its_logo_clear(name, width, height):
    file = slides(load(name), company_template(width, height))
    assert (file.slide_width, file.slide_height) == (Inches(width), Inches(height))
    assert [slide.slide_layout.name for slide in file.slides][:2] == ["Title Slide", "Title Only"]
    assert faults(file, first=1) == [] and [fault for fault in faults(file) if fault[1] != "mostly blank"] == []
    assert "Confidential" in words_on(file.slides[1])


def test_a_templates_fonts_and_colours_are_used_and_its_slides_dropped(tmp_path):
    (tmp_path / "ours.potx").write_bytes(company_template(as_potx=True))
    engine.report(load("flood_wall"), tmp_path / "s.pptx", template=tmp_path / "ours.potx", samples=500)
    with ZipFile(tmp_path / "s.pptx") as archive:
        names, parts = archive.namelist(), {name: archive.read(name) for name in archive.namelist()}
    assert len(names) == len(parts) and not any(b"secrets" in part for part in parts.values())
    assert b"Georgia" in parts["ppt/theme/theme1.xml"] and b"template.main" not in parts["[Content_Types].xml"]
    assert not any(b"typeface" in part for name, part in parts.items() if re.match("ppt/(slides|charts)/", name))
    (chart,) = (shape.chart for shape in Presentation(tmp_path / "s.pptx").slides[1].shapes if shape.has_chart)
    assert chart.series[0].format.fill.fore_color.theme_color == MSO_THEME_COLOR.ACCENT_1


def only_layouts(*names):
    file = Presentation()
    for layout in [layout for layout in file.slide_layouts if layout.name not in names]:
        file.slide_layouts.remove(layout)
    return saved(file)


def test_one_layout_with_a_title_is_enough():
    file = slides(load("flood_wall"), only_layouts("Title and Content"))
    assert faults(file) == [] and 'Choose "Build a flood wall"' in words_on(file.slides[0])


def test_a_template_as_libreoffice_saves_it():
    """Its layouts have stock places, its text's colour is on the master alone, and its properties have another type."""
    file = Presentation(io.BytesIO(only_layouts("Title Only")))
    title = file.slide_layouts[0].placeholders[0]
    title.left, title.top, title.width, title.height = map(Inches, (2, 2, 6, 2))
    (styles,) = file.slide_master.element.xpath("p:txStyles")
    styles.getparent().remove(styles)
    for shape in list(file.slide_master.placeholders)[:2]:
        shape.text_frame.paragraphs[0].runs[0].font.color.rgb = RGBColor(0xFE, 0xFE, 0xFE)
    template = with_parts_changed(
        saved(file),
        lambda _, part: part.replace(b"package/2006/relationships/meta", b"officedocument/2006/relationships/meta"),
    )
    content = write_slides(two_events(), PLAN, template=TemplateFile("ours.pptx", template))[0]
    assert ZipFile(io.BytesIO(content)).namelist().count("docProps/core.xml") == 1 and faults(opened(content)) == []
    texts = [shape for shape in opened(content).slides[1].shapes if shape.has_text_frame][:3]
    inks = [shape.element.xpath(".//a:rPr/a:solidFill/*/@val") for shape in texts]
    assert {ink for found in inks for ink in found} == {"FEFEFE"} and inks[0]


def with_macros():
    plain, enabled = (
        b"openxmlformats-officedocument.presentationml.presentation",
        b"ms-powerpoint.presentation.macroEnabled",
    )
    return with_parts_changed(company_template(), lambda _, part: part.replace(plain + b".main", enabled + b".main"))


def workbook():
    content = io.BytesIO()
    openpyxl.Workbook().save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("old.ppt", lambda: b"\xd0\xcf\x11\xe0", "must be a .pptx or .potx"),
        ("empty.pptx", bytes, "damaged"),
        ("cut.potx", lambda: company_template()[:9000], "damaged"),
        ("sheet.pptx", workbook, "not a PowerPoint file"),
        ("macros.pptx", with_macros, "macros"),
        ("tall.pptx", lambda: company_template(7.5, 10), "taller than they are wide"),
        ("blank.pptx", lambda: only_layouts("Blank"), "a place for a slide's title"),
        ("crowded.pptx", lambda: only_layouts("Section Header"), "room for a title and a chart"),
    ],
)
def test_an_unsuitable_template_is_refused_with_a_cure(name, content, cause):
    with pytest.raises(BowknotError) as refusal:
        write_slides(Study(), PLAN, template=TemplateFile(name, content()))
    (problem,) = refusal.value.problems
    assert problem.place == name and cause in problem.cause and problem.cure


def test_the_command_takes_a_template_for_slides_only_and_never_overwrites_it(tmp_path, capsys):
    template, content = tmp_path / "ours.pptx", company_template()
    template.write_bytes(content)

    def run(output, given=template):
        status = main(["report", "cooling_system.csv", "-o", str(output), "--template", str(given), "--samples", "50"])
        return status, capsys.readouterr().err

    assert run(tmp_path / "s.pptx")[0] == 0 and Presentation(tmp_path / "s.pptx").slide_width == Inches(10)
    for words, arguments in {
        "a template is for slides": [tmp_path / "r.html"],
        "would be lost": [template],
        "gone.potx": [tmp_path / "t.pptx", tmp_path / "gone.potx"],
    }.items():
        status, message = run(*arguments)
        assert status == 2 and words in message
    assert template.read_bytes() == content and sorted(path.name for path in tmp_path.iterdir()) == [
        "ours.pptx",
        "s.pptx",
    ]

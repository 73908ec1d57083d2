"""Every writer takes any text, and the slides' diagrams are legible or say that they are not."""

import io
import re
from functools import partial
from unittest.mock import patch
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

import openpyxl
import pytest
import resvg_py
from PIL import Image
from streamlit.testing.v1 import AppTest

from engine.analysis.monte_carlo import Plan
from engine.cli import main
from engine.formats.files import WRITERS, open_contents, open_paths
from engine.formats.tables.exports import write_csv, write_xlsx
from engine.render.diagrams import svg
from engine.render.report.document import describe_report, write_report
from engine.render.report.raster import font_warnings, png
from engine.render.report.slides import write_slides
from engine.render.report.web_page import write_html
from engine.render.report.word.file import write_word
from engine.render.report.word.text import runs
from engine.study.records import Record
from pages.views.review import papers
from tests.render.report.reading import read_html, read_word, word_file
from tests.support import ROOT, SAMPLES

CONTROLS = "".join(map(chr, (*range(32), 0x7F, 0x85, 0xFFFE, 0xFFFF)))
FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
NOT_FREE = ("id", "formula", "measure", "fingerprint", "category", "word", "operator")


def with_texts(held, change):
    """Change every text that is neither an id, a reference nor a choice."""
    if isinstance(held, tuple):
        return tuple(with_texts(item, change) for item in held)
    if not isinstance(held, Record):
        return held
    fields = {}
    for name, field in type(held).model_fields.items():
        is_free = field.annotation is str and not field.metadata and name not in NOT_FREE
        fields[name] = change(getattr(held, name)) if is_free else with_texts(getattr(held, name), change)
    return type(held)(**fields)


def xml_parts(package):
    with ZipFile(io.BytesIO(package)) as archive:
        for name in archive.namelist():
            if name.endswith(".xlsx"):
                yield from xml_parts(archive.read(name))
            elif name.endswith(".xml"):
                yield fromstring(archive.read(name))


def spoiled(path):
    return with_texts(open_paths([path]).study, lambda text: text and f"{text}{CONTROLS}end")


@pytest.fixture(scope="module")
def study():
    return spoiled(SAMPLES / "tank_overfill.json")


@pytest.fixture(scope="module")
def everything():
    """It has every kind of record, and so its papers would take long."""
    return spoiled(ROOT / "tests/fixtures/study_v3.json")


def test_slides_show_a_mark_for_each_control_character(study):
    parts = list(xml_parts(write_slides(study, Plan(50))[0]))
    for kind in ("sld", "chartSpace", "sst", "coreProperties"):
        words = "".join(text for part in parts if part.tag.endswith(f"}}{kind}") for text in part.itertext())
        assert "\ufffd\ufffdend" in words and "_x00" not in words, kind


def test_so_do_the_report_and_its_diagrams(study):
    page = write_report(study, Plan(50)).partition("<script>")[0]
    assert "\ufffd\ufffdend" in page and not FORBIDDEN.search(page)
    diagrams = [fromstring(source) for source in re.findall(r"<svg.*?</svg>", page, re.DOTALL)]
    assert any("\ufffd" in "".join(diagram.itertext()) for diagram in diagrams)


def test_so_does_the_word_report(study):
    parts = list(xml_parts(write_word(describe_report(study, Plan(50)))))
    for kind in ("document", "hdr", "coreProperties"):
        words = "".join(text for part in parts if part.tag.endswith(f"}}{kind}") for text in part.itertext())
        assert "\ufffd\ufffdend" in words and not FORBIDDEN.search(words), kind


def test_markup_and_other_scripts_stay_text_in_both_reports():
    added = ' </w:t><b>&amp;"{{ x }}]]> 泵站 مضخة الماء'
    study = with_texts(open_paths([SAMPLES / "storage_tank.json"]).study, lambda text: text and text + added)
    report = describe_report(study, Plan(50))
    content = write_word(report)
    assert read_word(content) == read_html(write_html(report))
    assert read_word(content)[0] == ("h1", study.name) and word_file(content).core_properties.title == study.name


def test_a_right_to_left_name_leaves_the_number_after_it_alone():
    found = fromstring(f'<p xmlns:w="w">{runs("\u202eمضخة 2 الماء: 0.25")}</p>')
    assert [("".join(run.itertext()), run.find(".//{w}rtl") is not None) for run in found] == [
        ("مضخة 2 الماء", True),
        ("\u200e", False),
        (": 0.25", False),
    ]


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_a_saved_study_keeps_them_exactly(everything, suffix):
    assert open_contents([("study", WRITERS[suffix](everything)[0])]).study == everything


def test_open_psa_stays_well_formed(everything):
    assert any(label.text.endswith(" end") for label in fromstring(WRITERS[".xml"](everything)[0]).iter("label"))


def test_downloads_take_half_a_surrogate_pair_too():
    text = "a\x00\ud800\uffffb"
    assert write_csv([[text]]).decode("utf-8-sig") == "a\ufffd\ufffd\ufffdb\r\n"
    sheet = openpyxl.load_workbook(io.BytesIO(write_xlsx({"s": [[text]]})))["s"]
    assert sheet["A1"].value == "a_x0000__xD800__xFFFF_b"
    drawing = svg.Drawing(svg.text(0, 0, text), 9, 9, (svg.Vertex("box", (text,), None),))
    assert "a\ufffd\ufffd\ufffdb" in drawing.svg and "a\ufffd\ufffd\ufffdb" in drawing.dot


def test_a_file_name_that_is_not_unicode_makes_a_study_that_can_be_saved():
    study = open_contents([("k\udcf8ling.csv", (SAMPLES / "cooling_system.csv").read_bytes())]).study
    assert '"k\ufffdling"' in WRITERS[".json"](study)[0].decode()


@pytest.fixture
def no_system_font(monkeypatch):
    monkeypatch.setattr(resvg_py, "svg_to_bytes", partial(resvg_py.svg_to_bytes, skip_system_fonts=True))


def written(words, bold=False):
    return svg.Drawing(svg.text(100, 20, words, bold=bold), 200, 30)


def test_diagrams_need_no_system_font(no_system_font):
    drawings = [written(words, bold) for words in ("", "Pump", "Tank", "Насос", "Αντλία") for bold in (False, True)]
    assert len({Image.open(io.BytesIO(png(drawing))).tobytes() for drawing in drawings}) == len(drawings) - 1
    assert font_warnings([*drawings, written("Død\u00a0pumpe × 10⁻³ … ▸ ● \x01")]) == []


@pytest.mark.parametrize(
    ("name", "place"), [("slides.pptx", "the slides' diagrams"), ("report.docx", "the Word report's pictures")]
)
def test_letters_that_no_font_has_are_named(no_system_font, tmp_path, capsys, name, place):
    source = tmp_path / "tree.csv"
    source.write_text((SAMPLES / "cooling_system.csv").read_text().replace("Pump", "泵 é"), encoding="utf-8")
    assert main(["report", str(source), "-o", str(tmp_path / name), "--samples", "50"]) == 0
    assert f"Warning: No font on this machine has 1 character of {place}, such as 泵." in capsys.readouterr().err


def test_the_review_page_warns_of_them_too(no_system_font):
    def page():
        import streamlit as st

        from engine.analysis.monte_carlo import Plan
        from pages.views.review.papers import papers_view
        from tests.support import gate, tree

        st.session_state.update(warned=set(), cards=0)
        papers_view(tree({"泵": 0.1, "b": 0.1}, gate("g", "or", "泵", "b")), Plan(50), None)

    with patch.object(papers, "title_block_fields"), patch.object(papers.session, "version", return_value=1):
        shown = AppTest.from_function(page, default_timeout=120).run()
    assert ["泵" in warning.value for warning in shown.warning] == [True, True] and not shown.error

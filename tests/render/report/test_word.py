"""The Word report says what the HTML one does, and is made of Word's own parts."""

import io
import re
from functools import cache
from zipfile import ZipFile

import pytest
from docx.enum.section import WD_ORIENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml.ns import qn
from lxml import etree
from PIL import Image

import engine
from engine import load
from engine.analysis.monte_carlo import Plan
from engine.cli import main
from engine.render.diagrams import svg
from engine.render.report.blocks import Contents, Pointer, Report
from engine.render.report.document import describe_report
from engine.render.report.outline import MOST_ROWS, Outline, finished
from engine.render.report.web_page import write_html
from engine.render.report.word.file import write_word
from engine.resources import samples
from engine.study.schema import Study
from tests.render.report.reading import plain, printed_by_libreoffice, read_html, read_word, word_file
from tests.support import gate, tree

BOX = svg.Drawing(svg.box(0, 0, 50, 20), 50, 20)


@cache
def papers(name):
    report = describe_report(load(name).changed(author="Ada", revision="B"), Plan(100))
    return write_html(report), write_word(report)


def report_of(fill):
    outline = Outline()
    outline.section("Only")
    fill(outline)
    return Report("Title", tuple(finished((Contents(), *outline.blocks))), "", "", "", None)


def instructions(element):
    return [code.text.strip() for code in element.iter(qn("w:instrText"))]


@pytest.fixture(scope="module")
def document():
    return word_file(papers("storage_tank")[1])


@pytest.mark.parametrize("name", samples())
def test_both_reports_have_the_same_headings_sentences_cells_and_figures(name):
    page, content = papers(name)
    in_word = read_word(content)
    assert in_word == read_html(page)
    assert {"h1", "h2", "h3", "text", "table", "caption", "picture", "figcaption"} <= {kind for kind, _ in in_word}


@pytest.mark.parametrize("study", [Study(), tree({"a": None}, gate("g", "or", "a"))], ids=["empty", "unfinished"])
def test_so_do_those_of_a_study_without_a_result(study):
    report = describe_report(study, Plan(100))
    assert ("text", "No model gives a result yet.") in read_word(write_word(report)) == read_html(write_html(report))


def test_all_formatting_is_by_styles_that_the_file_defines(document):
    body, defined = document.element.body, {style.style_id for style in document.styles}
    assert set(body.xpath(".//w:pStyle/@w:val | .//w:rStyle/@w:val | .//w:tblStyle/@w:val")) <= defined
    assert not body.xpath(".//w:p[not(w:pPr/w:pStyle)] | .//w:tbl[not(w:tblPr/w:tblStyle)]")
    direct = {etree.QName(setting).localname for setting in body.xpath(".//w:pPr/* | .//w:rPr/*")}
    assert direct == {"pStyle", "rStyle", "keepNext", "sectPr"}
    assert document.styles["Heading 1"].element.xpath("w:pPr[w:numPr]/w:outlineLvl/@w:val") == ["0"]
    assert document.styles["Table Caption"].base_style.name == "Caption"


def test_the_contents_are_a_field_of_links_without_page_numbers(document):
    (contents,) = document.element.body.xpath("w:sdt")
    assert instructions(contents) == [r'TOC \o "1-1" \h \z \u']
    headings = [paragraph for paragraph in document.paragraphs if paragraph.style.name == "Heading 1"]
    assert [(link.anchor, link.text) for link in contents.iter(qn("w:hyperlink"))] == [
        (heading._p.xpath("w:bookmarkStart/@w:name")[0], f"{number}\t{heading.text}")
        for number, heading in enumerate(headings, start=1)
    ]
    marks = "".join(kind[0] for kind in document.element.body.xpath(".//w:fldChar/@w:fldCharType"))
    assert len(headings) > 10 and re.fullmatch("(bse)+", marks)


@pytest.mark.parametrize(("style", "kind"), [("Caption", "Figure"), ("Table Caption", "Table")])
def test_captions_are_counted_by_fields(document, style, kind):
    captions = [paragraph for paragraph in document.paragraphs if paragraph.style.name == style]
    assert len(captions) > 10
    for number, caption in enumerate(captions, start=1):
        assert caption.text.startswith(f"{kind} {number}. ") and instructions(caption._p) == [rf"SEQ {kind} \* ARABIC"]


def test_a_caption_points_to_another_figure_by_a_field():
    def fill(outline):
        outline.picture(BOX, "The top.", [Pointer("It goes on in", 2)])
        outline.picture(BOX, "The rest.")

    top, rest = (block for block in word_file(write_word(report_of(fill))).paragraphs if block.style.name == "Caption")
    assert top.text == "Figure 1. The top. It goes on in figure 2."
    assert instructions(top._p)[1].split()[:2] == ["REF", *rest._p.xpath("w:bookmarkStart/@w:name")]


def test_the_footer_and_the_properties_say_which_report_it_is(document):
    about = document.core_properties
    assert (about.title, about.author, about.subject) == ("Storage tank", "Ada", load("storage_tank").question)
    for section in document.sections:
        (footer,) = section.footer.paragraphs
        assert instructions(footer._p) == ["PAGE", "NUMPAGES"] and "Revision: B" in footer.text
        assert section.header.paragraphs[0].text == "Storage tank"


def test_pictures_fit_the_page_and_have_alternative_text(document):
    page = document.sections[0]
    for shape in document.inline_shapes:
        part = document.part.related_parts[shape._inline.xpath(".//a:blip/@r:embed")[0]]
        picture = Image.open(io.BytesIO(part.blob))
        assert shape.width <= page.page_width - page.left_margin - page.right_margin + 1000
        assert picture.width / shape.width.inches > 200
        assert picture.width / picture.height == pytest.approx(shape.width / shape.height, rel=1e-3)
    texts = document.element.body.xpath(".//wp:docPr/@descr")
    assert len(texts) == len(document.inline_shapes) and all(texts)
    assert any("Added: shutdown on gas detection: 7.5e-6. Tolerable: 1e-5." in text for text in texts)


def test_a_table_has_a_repeating_header_numbers_to_the_right_a_total_and_notes():
    rows = [{"Cause": "A long name for a cause " * 3, "Per year": "1e-6"}, {"Cause": "All", "Per year": "1,234.5"}]
    report = report_of(lambda outline: outline.table(rows, "Causes", totals=[-1], notes=["Rounded."]))
    content = write_word(report)
    (table,) = word_file(content).tables
    assert [bool(row._tr.xpath("w:trPr/w:tblHeader")) for row in table.rows] == [True, False, False]
    styles = [[cell.paragraphs[0].style for cell in row.cells] for row in table.rows]
    assert [[style.paragraph_format.alignment for style in row] for row in styles] == [
        [None, WD_ALIGN_PARAGRAPH.RIGHT]
    ] * 3
    assert [row[0].font.bold for row in styles] == [True, None, True]
    assert table.columns[0].width > 4 * table.columns[1].width
    # A plain hyphen, so that the number can be copied into a spreadsheet.
    assert not table._tbl.xpath(".//w:noBreakHyphen")
    assert read_word(content)[-1] == ("note", "Rounded.") and '<tr class="total">' in write_html(report)


def test_a_table_that_is_cut_says_so_and_keeps_its_total():
    rows = [{"Row": str(number)} for number in range(MOST_ROWS + 5)]
    table = report_of(lambda outline: outline.table([*rows, {"Row": "Total"}], "Long", totals=[-1])).blocks[-1]
    assert [(row.cells[0].words, row.is_total) for row in table.rows[-2:]] == [("1999", False), ("Total", True)]
    assert table.notes == ("The first 2,000 of 2,006 rows are shown. Totals are of all rows.",)


def test_a_wide_table_turns_the_page_with_its_heading():
    def fill(outline):
        outline.section("Wide")
        outline.say("An introduction.")
        outline.table([{f"Year {year}": "123,456,789" for year in range(11)}], "By year")
        outline.section("After")

    document = word_file(write_word(report_of(fill)))
    upright, sideways = WD_ORIENT.PORTRAIT, WD_ORIENT.LANDSCAPE
    assert [section.orientation for section in document.sections] == [upright, sideways, upright]
    assert next(document.sections[1].iter_inner_content()).text == "Wide"


def test_columns_that_find_no_room_go_on_in_a_further_table():
    row = {"Line": "Capital"} | {f"Year {year}": f"{year + 100},456,789" for year in range(30)}
    tables = word_file(write_word(report_of(lambda outline: outline.table([row], "By year")))).tables
    parts = [{column.cells[0].text: column.cells[1].text for column in table.columns} for table in tables]
    assert len(parts) == 3 and all(part["Line"] == "Capital" for part in parts)
    assert parts[0] | parts[1] | parts[2] == row


@pytest.mark.parametrize("name", samples())
def test_no_number_is_wider_than_its_cell(name):
    """In Arial a digit is 0.556 of the type size wide, and a comma or a point half that. Margins take 11 points."""
    for table in word_file(papers(name)[1]).tables:
        for cell in (cell for row in table.rows for cell in row.cells):
            for number in re.findall(r"\d[\d,.]*", cell.text):
                digits = sum(1 if character.isdigit() else 0.5 for character in number)
                assert 0.556 * 8.5 * digits + 11 < cell.width.pt, number


def test_the_matrix_and_the_worksheet_keep_their_colours(document):
    (matrix,) = (table for table in word_file(papers("transformer_oil_spill")[1]).tables if "●" in table._tbl.xml)
    assert len(set(matrix._tbl.xpath(".//w:shd/@w:fill"))) == len(load("transformer_oil_spill").matrix.categories)
    (worksheet,) = (table for table in document.tables if table.cell(0, 0).text == "Deviation")
    assert len(worksheet._tbl.xpath(".//w:tc[5]//w:shd")) == len(worksheet.rows) - 1


def test_the_command_and_the_api_write_it(tmp_path, capsys):
    assert main(["report", "cooling_system.csv", "-o", str(tmp_path / "a.DOCX"), "--samples", "50"]) == 0
    engine.report(load("cooling_system.csv"), tmp_path / "b.docx", samples=50)
    first, second = (read_word((tmp_path / name).read_bytes()) for name in ("a.DOCX", "b.docx"))
    assert first == second and ("h2", "Conclusion") in first
    with ZipFile(tmp_path / "b.docx") as archive:
        assert not [name for name in archive.namelist() if "thumbnail" in name]
    assert main(["report", "cooling_system.csv", "-o", str(tmp_path / "c.docx"), "--template", "ours.potx"]) == 2
    assert "a template is for slides, and this would be the Word report" in capsys.readouterr().err
    assert not (tmp_path / "c.docx").exists()


def test_libreoffice_numbers_its_pages_and_sections_and_shows_every_picture(document, tmp_path):
    pages = printed_by_libreoffice(papers("storage_tank")[1], tmp_path)
    texts = [plain(page.extract_text()) for page in pages]
    assert all(f"Page {number} of {len(pages)}" in text for number, text in enumerate(texts, start=1))
    headings = [paragraph.text for paragraph in document.paragraphs if paragraph.style.name == "Heading 1"]
    # Each is in the contents, with the number that we wrote, and over its section, with LibreOffice's own.
    without_spaces = "".join(texts).replace(" ", "")
    assert all(without_spaces.count(f"{at}{title}".replace(" ", "")) == 2 for at, title in enumerate(headings, start=1))
    assert sum(page.get_contents().get_data().count(b" Do") for page in pages) == len(document.inline_shapes)

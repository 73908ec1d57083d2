"""Reading the HTML and the Word report back from their files, with nothing of the code that wrote them."""

import io
import os
import shutil
import subprocess

import pytest
from docx import Document
from docx.table import Table
from lxml import html
from pypdf import PdfReader

KINDS_IN_WORD = {
    "Title": "h1",
    "Heading 1": "h2",
    "Heading 2": "h3",
    "Lead": "lead",
    "Body Text": "text",
    "Note": "note",
    "Table Note": "note",
    "Alert": "alert",
    "Table Caption": "caption",
    "Caption": "figcaption",
}


def plain(words):
    """Give the words without the spaces and marks that only steer how they are laid out."""
    return " ".join(words.replace("\u200e", "").split())


def word_file(content):
    return Document(io.BytesIO(content))


def read_word(content):
    """Give each heading, paragraph, picture and table in order, as its kind and its text."""
    found = []
    for block in word_file(content).iter_inner_content():
        if isinstance(block, Table):
            found.append(("table", [[plain(cell.text) for cell in row.cells] for row in block.rows]))
        elif block._p.xpath(".//w:drawing"):
            found.append(("picture", ""))
        elif block.text:
            found.append((KINDS_IN_WORD[block.style.name], plain(block.text)))
    return found


def read_html(page):
    """Give the same as `read_word`."""
    found = []
    for element in html.fromstring(page.partition("<script>")[0]).find(".//main"):
        if element.tag == "table":
            found += [("caption", plain(caption.text_content())) for caption in element.iter("caption")]
            found.append(("table", [[plain(cell.text_content()) for cell in row] for row in element.iter("tr")]))
        elif element.tag == "figure":
            found += [("picture", ""), ("figcaption", plain(element.find("figcaption").text_content()))]
        elif element.tag != "nav":
            kind = element.get("class").split()[0] if element.tag == "p" else element.tag
            found.append((kind, plain(element.text_content())))
    return found


def printed_by_libreoffice(content, folder):
    """Give the pages of a Word file as LibreOffice lays them out."""
    if shutil.which("soffice") is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("LibreOffice (soffice) is not on PATH")
    (folder / "report.docx").write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "report.docx"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=300)
    return PdfReader(folder / "report.pdf").pages

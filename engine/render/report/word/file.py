"""The Word file around a report's body: its styles, header, footer and properties."""

import io
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from docx import Document
from docx.document import Document as WordFile
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from ....formats.numbers import in_style
from ....formats.text import printable
from ....version import __version__
from ...diagrams.svg import wrap
from ..blocks import Report
from ..raster import font_warnings
from .body import body_xml
from .pictures import drawing_of
from .text import field, paragraph, runs

_HERE = Path(__file__).parent
_NAMESPACES = nsdecls("w", "wp", "a", "pic", "r")
_LEFTOVERS = ("thumbnail", "extended-properties", "stylesWithEffects", "customXml")
"""These parts of python-docx's blank file describe that file, and not ours."""
_LONGEST_PROPERTY, _MARGIN_LINE_IN_EMS = 255, 50


def write_word(report: Report) -> bytes:
    document, content = Document(), io.BytesIO()
    _start_afresh(document)
    with in_style(report.number_style):
        _fill(document.element.body, body_xml(report, document.part))
    # Later sections take their header and footer from the first.
    first = document.sections[0]
    _fill(first.header._element, paragraph("Header", _for_a_margin(report.title)))
    pages = runs(" · Page ") + field("PAGE", "") + runs(" of ") + field("NUMPAGES", "")
    _fill(first.footer._element, paragraph("Footer", _for_a_margin(report.issue) + pages))
    _set_properties(document, report)
    document.save(content)
    return content.getvalue()


def word_warnings(report: Report) -> list[str]:
    """Say what the Word file's pictures cannot show. This is quick, as it does not make them."""
    with in_style(report.number_style):
        return font_warnings(map(drawing_of, report.figures), "the Word report's pictures")


def _for_a_margin(words: str) -> str:
    """Shorten the words to one line. The first page has them in full."""
    return runs(wrap(words, _MARGIN_LINE_IN_EMS, 1, most_lines=1)[0])


def _fill(element: Any, xml: str) -> None:
    element[:] = parse_xml(f"<w:body {_NAMESPACES}>{xml}</w:body>")


def _start_afresh(document: WordFile) -> None:
    """Put our own styles, numbering and settings in place of those that python-docx starts a file with."""
    parts = {"styles": document.styles, "numbering": document.part.numbering_part, "settings": document.settings}
    for name, part in parts.items():
        part.element[:] = parse_xml((_HERE / f"{name}.xml").read_bytes())
    for relations in (document.part.package.rels, document.part.rels):
        for name in [name for name, relation in relations.items() if relation.reltype.endswith(_LEFTOVERS)]:
            del relations[name]


def _set_properties(document: WordFile, report: Report) -> None:
    about = document.core_properties
    about.title, about.subject, about.author = (
        " ".join(printable(text).split())[:_LONGEST_PROPERTY] for text in (report.title, report.question, report.author)
    )
    about.last_modified_by, about.comments, about.language = about.author, f"Made with Bowknot {__version__}", "en-GB"
    about.created = about.modified = datetime.now(UTC)

"""A report's blocks as the body of a Word file."""

from collections.abc import Sequence
from itertools import groupby
from typing import assert_never

from docx.parts.document import DocumentPart

from ..blocks import Block, Cell, Column, Contents, Figure, Heading, Paragraph, Report, Row, Section, Table, TitleBlock
from .paper import SIDEWAYS, UPRIGHT, Paper
from .pictures import picture_run
from .tables import fits, table_xml
from .text import FIELD_END, KEEP_WITH_NEXT, TAB, Bookmarks, field, field_start, paragraph, runs

_STYLES = {"lead": "Lead", "text": "BodyText", "note": "Note", "alert": "Alert"}
_LABEL = "CaptionLabel"
_LONGEST_INTRODUCTION, _MOST_KEPT_TOGETHER = 4, 20


def body_xml(report: Report, part: DocumentPart) -> str:
    """Give the text, in one Word section for each run of upright or sideways pages. Pictures are added to `part`."""
    writer = _Writer(report, part)
    pieces, ending = [paragraph("Title", runs(report.title))], ""
    for paper, placed in groupby(zip(_papers(report.blocks), report.blocks, strict=True), key=lambda pair: pair[0]):
        if ending:
            pieces.append(paragraph("SectionEnd", "", ending))
        pieces += [writer.block(block, paper) for _, block in placed]
        ending = paper.section_properties()
    return "".join(pieces) + ending


def _papers(blocks: Sequence[Block]) -> list[Paper]:
    """Turn the page for what is too wide. Its introduction and the notes after it go with it."""
    papers = [UPRIGHT] * len(blocks)
    for position in (position for position, block in enumerate(blocks) if _is_wide(block)):
        start, end = _start_of_introduction(blocks, position), position + 1
        while end < len(blocks) and _is_note(blocks[end]):
            end += 1
        papers[start:end] = [SIDEWAYS] * (end - start)
    return papers


def _start_of_introduction(blocks: Sequence[Block], position: int) -> int:
    """Find the first of the headings that only a few paragraphs part from this block, or else give its own place."""
    start = position
    for earlier in reversed(range(max(0, position - _LONGEST_INTRODUCTION), position)):
        if isinstance(blocks[earlier], Section):
            return earlier
        if isinstance(blocks[earlier], Heading):
            start = earlier
        elif not isinstance(blocks[earlier], Paragraph):
            break
    return start


def _is_note(block: Block) -> bool:
    return isinstance(block, Paragraph) and block.role == "note"


def _is_wide(block: Block) -> bool:
    if isinstance(block, Table):
        return not fits(block, UPRIGHT.text_width)
    return isinstance(block, Figure) and block.is_wide


def _kept_together(style: str, contents: Sequence[str]) -> str:
    """Give paragraphs that stay on one page, unless they are so many that this would leave a large gap."""
    keep = KEEP_WITH_NEXT if len(contents) <= _MOST_KEPT_TOGETHER else ""
    return "".join(
        paragraph(style, content, keep if number < len(contents) else "")
        for number, content in enumerate(contents, start=1)
    )


def _section_mark(number: int) -> str:
    """Word hides the bookmarks whose names start like this, as it does its own."""
    return f"_Toc9{number:08}"


def _figure_mark(number: int) -> str:
    return f"_Ref9{number:08}"


class _Writer:
    def __init__(self, report: Report, part: DocumentPart) -> None:
        self._report, self._part, self._bookmarks = report, part, Bookmarks()

    def block(self, block: Block, paper: Paper) -> str:
        match block:
            case Section():
                return paragraph("Heading1", self._bookmarks.around(runs(block.title), _section_mark(block.number)))
            case Heading():
                return paragraph("Heading2", runs(block.title))
            case Paragraph():
                return paragraph(_STYLES[block.role], runs(block.words))
            case TitleBlock():
                values = Row(tuple(map(Cell, block.facts.values())))
                table = Table(0, "", tuple(map(Column, block.facts)), (values,), has_even_columns=True)
                return table_xml(table, paper.text_width)
            case Contents():
                return self._contents(block)
            case Table():
                caption = paragraph("TableCaption", self._label("Table", block.number) + runs(f" {block.caption}"))
                notes = _kept_together("TableNote", [runs(note) for note in block.notes])
                return caption + table_xml(block, paper.text_width) + notes
            case Figure():
                return paragraph("Figure", picture_run(block, paper, self._part)) + self._figure_caption(block)
        assert_never(block)

    def _contents(self, contents: Contents) -> str:
        """Only Word knows where its pages break, so the entries have no page numbers until it updates the field."""
        entries = [
            f'<w:hyperlink w:anchor="{_section_mark(section.number)}" w:history="1">'
            f"{runs(str(section.number))}{TAB}{runs(section.title)}</w:hyperlink>"
            for section in self._report.sections
        ]
        entries[0] = field_start(r'TOC \o "1-1" \h \z \u') + entries[0]
        entries[-1] += FIELD_END
        listed = paragraph("TOCHeading", runs(contents.title)) + _kept_together("TOC1", entries)
        # In this frame, Word offers its own button to update the list.
        gallery = '<w:docPartObj><w:docPartGallery w:val="Table of Contents"/><w:docPartUnique/></w:docPartObj>'
        return f"<w:sdt><w:sdtPr>{gallery}</w:sdtPr><w:sdtContent>{listed}</w:sdtContent></w:sdt>"

    def _label(self, kind: str, number: int, bookmark: str = "") -> str:
        counter = field(rf"SEQ {kind} \* ARABIC", str(number), _LABEL)
        marked = self._bookmarks.around(counter, bookmark) if bookmark else counter
        return runs(f"{kind} ", _LABEL) + marked + runs(".", _LABEL)

    def _figure_caption(self, figure: Figure) -> str:
        content = self._label("Figure", figure.number, _figure_mark(figure.number)) + runs(f" {figure.caption}")
        for words, number in figure.pointers:
            reference = field(rf"REF {_figure_mark(number)} \h \* MERGEFORMAT", str(number))
            content += runs(f" {words} figure ") + reference + runs(".")
        return paragraph("Caption", content)

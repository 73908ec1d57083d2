"""Laying out slides on a template: a cover, statements with key figures and a picture, and an appendix of tables."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import plotly.graph_objects as go
from pptx.enum.dml import MSO_THEME_COLOR
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.enum.text import MSO_AUTO_SIZE

from ...formats.numbers import format_count
from ...formats.text import printable
from ..charts.lone import says_something
from ..diagrams import svg
from ..diagrams.look import Look, Room
from ..pictures import Picture
from ..text.abbreviations import explanations
from ..text.lead import KeyFigure, Lead, Status
from ..text.result_table import Rows
from . import paging
from .own_template import SUMMARY_ON_THE_COVER, own_template
from .raster import Raster, trimmed
from .slide_charts import add_chart, least_chart_height
from .slide_tables import SlideTable
from .slide_text import Line, Pen, fitted, height_of, shortened, width_of
from .template import HEIGHT, Box, Template, placeholders

APPENDIX = "Appendix"
_GAP, _BADGE, _CARD, _INSET, _NOTE, _NOTE_GAP = 10, 24, 88, 12, 13, 3
_LEAST_EXHIBIT, _MOST_ZOOM, _NARROW = 150, 2.4, 0.62
_TABLE_SIZES, _APPENDIX_SIZE = (18, 16, 14, 12), 14


@dataclass(frozen=True)
class Statement:
    """One slide's worth: a verdict as its title, key figures, a picture or a table, and what must be said with it."""

    topic: str
    lead: Lead
    picture: Callable[[Look], Picture] | None = None
    rows: Rows = ()
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    ends_in_total: bool = False
    is_mainly_picture: bool = False
    """Whether the key figures give way where a diagram needs their room."""

    @property
    def title(self) -> str:
        return (
            f"{self.topic}{' –' if ': ' in self.lead.verdict and self.topic != APPENDIX else ':'} {self.lead.verdict}"
        )


class Deck:
    def __init__(self, template: Template | None, footer: str, flag: Status | None) -> None:
        """The `flag` is shown on every statement."""
        self._has_own_look, self._template = template is None, template or own_template()
        self._pen, self._room = Pen(self._template), self._template.room
        self._footer, self._flag = footer, flag
        self._put_off: list[tuple[str, Rows]] = []
        """What found no room on its own slide, or was too little for one."""
        self._more_notes: dict[str, str] = {}
        self.drawings: list[svg.Drawing] = []

    def cover(self, name: str, question: str, facts: Sequence[str], summary: Rows, verdict: str) -> None:
        """A company's cover has no known room for the `summary`, so it gives the `verdict` alone."""
        if (layout := self._template.cover_layout) is None:
            slide = self._slide(name)
            lines = [fitted(Line(question, 18), self._room.width, 70, 12), Line("  ·  ".join(facts), _NOTE)]
            height = height_of(lines, self._room.width, _NOTE_GAP)
            self._pen.text(slide, self._room._replace(height=height), lines, _NOTE_GAP)
            self._summary(slide, summary, self._room.below(self._room.top + height + _GAP))
            return
        slide = self._template.add_slide(layout)
        self._fill(slide.shapes.title, layout, name, 44)
        subtitle = self._template.subtitle_of(slide)
        width, height = self._inside(subtitle)
        if self._has_own_look:
            details = fitted(Line("\n".join(facts), 14), width, height / 2.5, 10)
            lines = [fitted(Line(question, 18), width, height - height_of([details], width) - 24, 12), details]
            self._summary(slide, summary, SUMMARY_ON_THE_COVER)
        else:
            lines = [fitted(Line(verdict, 22, is_bold=True), width, max(height / 2, 15), 12)]
            for line in (Line("  ·  ".join(facts), 12), Line(question, 14)):
                if height_of([*lines, line], width, 6) <= height:
                    lines.insert(1, line)
        self._pen.write(subtitle, [line for line in lines if line.words], gap=20 if self._has_own_look else 6)
        _drop_empty_placeholders(slide)

    def _summary(self, slide: Any, rows: Rows, box: Box) -> None:
        tables = [SlideTable(rows, box.width, size) for size in (*_TABLE_SIZES, 10)]
        table = next((table for table in tables if table.height() <= box.height), tables[-1])
        table.draw(self._pen, slide, box)

    def _inside(self, shape: Any) -> tuple[float, float]:
        box = self._template.box_of(shape)
        return box.width - 15, box.height - 7

    def _fill(self, title: Any, layout: Any, words: str, largest: float) -> bool:
        """Write a title in the template's size, or smaller if need be. Tell whether all of it found room."""
        size, is_in_capitals = self._template.title_style(layout)
        measured = Line(words.upper() if is_in_capitals else words, min(size, largest), is_bold=True)
        line = fitted(measured, *self._inside(title), least_size=min(size, 14))
        title.text_frame.word_wrap, title.text_frame.auto_size = True, MSO_AUTO_SIZE.NONE
        is_whole = line.words == measured.words
        self._pen.write(title, [Line(words if is_whole else shortened(words, len(line.words)), line.size)])
        if not self._template.has_text_styles and (ink := self._template.ink(of_titles=True)) is not None:
            for run in title.text_frame.paragraphs[0].runs:
                run.font.color.theme_color = MSO_THEME_COLOR.TEXT_1
            self._pen.recolour(title.element, ink)
        return is_whole

    def _slide(self, title: str) -> Any:
        template, layout = self._template, self._template.layout
        slide = template.add_slide(layout)
        if not self._fill(slide.shapes.title, layout, title, 28):
            self._more_notes[title] = f"The title of slide {len(template.file.slides)}"
        numbers = placeholders(slide, PP_PLACEHOLDER.SLIDE_NUMBER)
        for field in (text for shape in numbers for text in shape.element.xpath(".//a:fld/a:t")):
            field.text = str(len(template.file.slides))
        footer = self._footer if numbers else f"{len(template.file.slides)}  ·  {self._footer}"
        for shape in placeholders(slide, PP_PLACEHOLDER.FOOTER)[:1]:
            # A company's own words there, such as "Confidential", stay.
            words, box = "  ·  ".join(filter(None, (shape.text_frame.text.strip(), footer))), template.box_of(shape)
            self._pen.write(shape, [fitted(Line(words, 10), box.width - 15, max(12, box.height - 7), 8)])
            break
        else:
            box = Box(self._room.left, HEIGHT - 26, self._room.width, 14)
            for taken in (*template.artwork(layout), *map(template.box_of, numbers)):
                box = box.clear_of(taken)
            if box.height >= 12 and box.width > 100:
                self._pen.text(slide, box, [fitted(Line(footer, 10), box.width, box.height, 8)])
        _drop_empty_placeholders(slide)
        return slide

    def statement(self, statement: Statement) -> None:
        """One that would leave its slide mostly blank joins the appendix's tables instead."""
        lead, room = statement.lead, self._room
        badges = [status for status in (lead.status, self._flag) if status]
        body = room.below(room.top + _BADGE + _GAP) if badges else room
        figures, cards = lead.figures, float(_CARD + _GAP if lead.figures else 0)
        picture = self._picture(statement, body.width, body.height - (40 if statement.is_mainly_picture else cards))
        if isinstance(picture, Raster):
            if figures and picture.width * _zoom(picture, body) < _NARROW * body.width:
                self._beside(statement, picture, badges, body)
                return
            if statement.is_mainly_picture and _zoom(picture, body.below(body.top + cards + 40)) < min(
                1, _zoom(picture, body)
            ):
                figures, cards = (), 0
        if picture is None and statement.rows:
            least = SlideTable(statement.rows, body.width, _TABLE_SIZES[-1]).height()
        else:
            least = _LEAST_EXHIBIT if picture is None or isinstance(picture, Raster) else least_chart_height(picture)
        notes = _Notes(statement, body.width, max(body.height / 5, body.height - cards - least - _GAP))
        place = Box(body.left, body.top + cards, body.width, body.height - cards - notes.height - _GAP)
        table, count = None, 0
        if picture is None:
            table, count = _largest_table(statement, place)
            used = min(place.height, table.height(0, count) + table.slack(count)) if table else 0
            if not table or room.height - place.height + used < paging.HALF_FULL * room.height * 1.1:
                self._put_off_whole(statement)
                return
            taller = min(_CARD / 2, place.height - used) * bool(figures)
            cards, place = cards + taller, place._replace(top=place.top + taller, height=used)
        slide = self._slide(statement.title)
        self._badges(slide, badges)
        width = (body.width + _GAP) / max(1, len(figures))
        boxes = [Box(body.left + at * width, body.top, width - _GAP, cards - _GAP) for at in range(len(figures))]
        self._cards(slide, figures, boxes)
        if table:
            self._table(slide, statement, table, count, place)
        elif isinstance(picture, Raster):
            self._drawing(slide, picture, place, statement.title)
        elif picture is not None:
            add_chart(slide, picture, self._pen, place)
        self._notes(slide, notes, body.below(place.bottom + _GAP))

    def _picture(self, statement: Statement, width: float, height: float) -> Raster | go.Figure | None:
        look = Look(room=Room(width, height, height + 40), is_lean=True)
        picture = statement.picture(look) if statement.picture else None
        if not isinstance(picture, svg.Drawing):
            return picture if picture is not None and says_something(picture) else None
        self.drawings.append(picture)
        return trimmed(picture)

    def _beside(self, statement: Statement, drawing: Raster, badges: Sequence[Status], body: Box) -> None:
        """A narrow diagram takes the left of the slide, and the figures and notes stand beside it."""
        slide = self._slide(statement.title)
        self._badges(slide, badges)
        self._drawing(slide, drawing, body._replace(width=_NARROW * body.width), statement.title)
        side = body._replace(left=body.left + _NARROW * body.width + _GAP, width=(1 - _NARROW) * body.width - _GAP)
        figures = statement.lead.figures
        notes = _Notes(statement, side.width, max(40, side.height - len(figures) * _CARD))
        height = (side.height - notes.height) / len(figures)
        boxes = [side._replace(top=side.top + at * height, height=height - _GAP) for at in range(len(figures))]
        self._cards(slide, figures, boxes)
        self._notes(slide, notes, side.below(side.top + len(figures) * height))

    def _badges(self, slide: Any, badges: Sequence[Status]) -> None:
        left = self._room.left
        for status in badges:
            width = min(self._room.width / len(badges) - _GAP, width_of(str(status), 13, True) + 2 * _INSET)
            line = fitted(Line(str(status), 13, True, status.tone), width - 16, 16, 9)
            self._pen.panel(slide, Box(left, self._room.top, width, _BADGE), [line], 8, status.tone)
            left += width + _GAP

    def _cards(self, slide: Any, figures: Sequence[KeyFigure], boxes: Sequence[Box]) -> None:
        """Their values have one size, but for one so long that it would make them all small."""
        values = [_value_line(figure, box) for figure, box in zip(figures, boxes, strict=True)]
        for figure, box, value in zip(figures, boxes, values, strict=True):
            common = max(22, min(other.size for other in values))
            self._card(slide, figure, value._replace(size=min(value.size, common)), box)

    def _card(self, slide: Any, figure: KeyFigure, value: Line, box: Box) -> None:
        width = box.width - 2 * _INSET
        spare = box.height - 4 - (1.2 * value.size if value.size > 12 else height_of([value], width))
        label = fitted(Line(figure.label, 13), width, spare / 2 if figure.note else spare, 10)
        note = fitted(Line(figure.note, 12), width, spare - height_of([label], width), 10)
        # A blank note keeps its line, so that the figures of a row stand level.
        self._pen.panel(slide, box, [label, value, note._replace(words=note.words or " ")], _INSET)

    def _table(self, slide: Any, statement: Statement, table: SlideTable, count: int, place: Box) -> None:
        if count < len(table.rows):
            self._put_off.append((f"{statement.topic}, in full", statement.rows))
            rest = f"The appendix has {format_count(len(table.rows) - count, 'more row')}."
            self._pen.text(slide, place.below(place.bottom - 16), [Line(rest, _NOTE, is_bold=True)])
            place = place._replace(height=place.height - 20)
        table.draw(self._pen, slide, place, 0, count)

    def _drawing(self, slide: Any, drawing: Raster, place: Box, description: str) -> None:
        zoom = _zoom(drawing, place)
        width, height = drawing.width * zoom, drawing.height * zoom
        box = Box(place.left + (place.width - width) / 2, place.top + (place.height - height) / 2, width, height)
        shape = slide.shapes.add_picture(io.BytesIO(drawing.content), *self._pen.frame(box))
        shape.element.xpath(".//p:cNvPr")[0].set("descr", printable(description))

    def _notes(self, slide: Any, notes: _Notes, box: Box) -> None:
        if notes.warnings:
            height = notes.warnings_height
            self._pen.panel(slide, box._replace(height=height - _NOTE_GAP), notes.warnings, 8, "doubt")
            box = box.below(box.top + height)
        if notes.lines:
            self._pen.text(slide, box._replace(height=notes.height - notes.warnings_height), notes.lines, _NOTE_GAP)
        for words in notes.left_over:
            self._more_notes.setdefault(words, f"Slide {len(self._template.file.slides)}")

    def _put_off_whole(self, statement: Statement) -> None:
        figures = [f"{figure.label}: {figure.value} {figure.unit}".strip() for figure in statement.lead.figures]
        cells = ["; ".join(f"{name}: {cell}" for name, cell in row.items() if cell) for row in statement.rows]
        warnings = [f"Warning: {text}" for text in statement.warnings]
        texts = [statement.lead.verdict, *figures, *cells, *statement.lead.remarks, *statement.notes, *warnings]
        if statement.rows or statement.lead.figures:
            self._put_off.append((statement.topic, [{"": text} for text in dict.fromkeys(texts) if text]))
        else:
            for words in filter(None, texts):
                earlier = self._more_notes.get(words)
                self._more_notes[words] = f"{earlier}; {statement.topic}" if earlier else statement.topic

    def appendix(self, first: Sequence[tuple[str, Rows]], last: Sequence[tuple[str, Rows]]) -> None:
        """Tables by their headings. What earlier slides had no room for goes between the `first` and the `last`."""
        more = [{"On": topic, "Note": words} for words, topic in self._more_notes.items()]
        sections = [(name, rows) for name, rows in (*first, *self._put_off, ("More notes", more), *last) if rows]
        texts = [str(text) for _, rows in sections for row in rows for pair in row.items() for text in pair]
        if terms := explanations((*texts, *self._texts())):
            sections.append(("Abbreviations", [{"": sentence} for sentence in terms]))
        room, tables = self._room, [SlideTable(rows, self._room.width, _APPENDIX_SIZE) for _, rows in sections]
        for parts in paging.paged(tables, room.height):
            slide = self._slide(f"{APPENDIX}: {sections[parts[0].position][0]}{', continued' * bool(parts[0].start)}")
            top, spare = room.top, max(0, room.height - paging.least_height(tables, parts))
            stretch = min(1, spare / paging.slack(tables, parts))
            for at, (position, start, end) in enumerate(parts):
                if at:
                    heading = fitted(Line(sections[position][0], 18, is_bold=True), room.width, 24, 12)
                    self._pen.text(slide, Box(room.left, top + 14, room.width, 24), [heading])
                    top += paging.HEADING
                height = tables[position].height(start, end) + stretch * tables[position].slack(end - start)
                tables[position].draw(self._pen, slide, Box(room.left, top, room.width, height), start, end)
                top += height

    def _texts(self) -> list[str]:
        slides = self._template.file.slides
        return [text.text or "" for slide in slides for text in slide.element.xpath(".//a:t")]

    def saved(self, title: str, author: str) -> bytes:
        about, file = self._template.file.core_properties, io.BytesIO()
        about.title, about.author = (" ".join(printable(text).split())[:255] for text in (title, author))
        about.last_modified_by, about.comments = about.author, ""
        about.created = about.modified = datetime.now(UTC).replace(tzinfo=None)
        for shape in (shape for slide in self._template.file.slides for shape in slide.shapes):
            if not shape.is_placeholder:
                self._pen.recolour(shape.element)
        self._template.file.save(file)
        return file.getvalue()


class _Notes:
    """As many of a statement's notes as fit. Its reservations and warnings are the last to give way."""

    def __init__(self, statement: Statement, width: float, most_height: float) -> None:
        self._width = width
        lead, warnings = statement.lead, [f"Warning: {text}" for text in dict.fromkeys(statement.warnings)]
        said = [lead.verdict, str(lead.status or ""), *(text for figure in lead.figures for text in figure)]
        said += [str(text) for row in statement.rows for pair in row.items() for text in pair]
        notes = list(filter(None, statement.notes))
        terms = explanations((*said, *notes, *warnings))
        texts = list(dict.fromkeys((*lead.remarks, *warnings[:2], *notes, *warnings[2:], *terms)))
        for count in range(len(texts), -1, -1):
            self.left_over = [text for text in texts[count:] if text not in terms]
            self.warnings = [Line(text, 12, tone="doubt") for text in texts[:count] if text in warnings]
            self.lines = [Line(text, 11 if text in terms else _NOTE) for text in texts[:count] if text not in warnings]
            if self.left_over:
                kinds = "warnings and notes" if set(self.left_over) & set(warnings) else "notes"
                self.lines.append(Line(f"More {kinds} are in the appendix.", _NOTE, is_bold=True))
            if self.height <= most_height:
                break

    @property
    def warnings_height(self) -> float:
        return height_of(self.warnings, self._width - 16) + 6 + _NOTE_GAP if self.warnings else 0

    @property
    def height(self) -> float:
        return self.warnings_height + height_of(self.lines, self._width, _NOTE_GAP)


def _value_line(figure: KeyFigure, box: Box) -> Line:
    """In the largest type that keeps it on one line."""
    ems = width_of(figure.value, 1, is_bold=True) + width_of(f" {figure.unit}" if figure.unit else "", 0.5)
    size = min(max(28, int(box.height / 3.6)), 72, int((box.width - 2 * _INSET) / (1.04 * ems or 1)))
    return Line(figure.value, max(12, size), True, unit=figure.unit)


def _zoom(drawing: Raster, place: Box) -> float:
    return min(place.width / drawing.width, place.height / drawing.height, _MOST_ZOOM)


def _largest_table(statement: Statement, place: Box) -> tuple[SlideTable | None, int]:
    """The table in the largest type that fits, and how many of its rows do."""
    if not statement.rows:
        return None, 0
    for size in _TABLE_SIZES:
        table = SlideTable(statement.rows, place.width, size, statement.ends_in_total)
        if table.height() <= place.height:
            return table, len(table.rows)
    count = sum(table.height(0, end + 1) <= place.height - 20 for end in range(len(table.rows)))
    return (table, count) if count else (None, 0)


def _drop_empty_placeholders(slide: Any) -> None:
    for shape in list(slide.placeholders):
        if not (shape.has_text_frame and shape.text_frame.text):
            shape.element.getparent().remove(shape.element)

"""Looking at slides as a reader would, from the file alone, and templates and studies to try them with."""

import io
import re
from functools import cache
from itertools import combinations
from zipfile import ZipFile

from PIL import Image, ImageFont
from pptx import Presentation
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.util import Inches, Pt

from engine import load
from engine.edits.elements import put, with_values
from engine.study.lopa import Scenario
from tests.support import ROOT

FOOT = PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER
AS_WIDE_AS_ARIAL = 1.1


def opened(content):
    return Presentation(io.BytesIO(content))


def words_on(slide):
    return " ".join(" ".join(text.text or "" for text in slide.element.xpath(".//a:t")).split())


def titles_of(file):
    return [slide.shapes.title.text for slide in file.slides]


@cache
def _font(is_bold):
    name = "Bold" if is_bold else "Regular"
    return ImageFont.truetype(ROOT / f"engine/render/report/fonts/SourceSansPro-{name}.ttf", 100)


@cache
def _ems(word, is_bold):
    return _font(is_bold).getlength(word) / 100 * AS_WIDE_AS_ARIAL


def text_height(frame, width):
    """By a real font's letters, and not by the estimate that laid the slide out."""
    height = 0
    for paragraph in frame.paragraphs:
        runs = [(run.text, run.font.size or Pt(12), run.font.bold) for run in paragraph.runs]
        lines, used = 1 + paragraph.text.count("\v"), 0
        for length in (size * _ems(word, bold) for text, size, bold in runs for word in re.findall(r"\s*\S+", text)):
            lines, used = (lines + 1, length) if used and used + length > width else (lines, used + length)
        height += 1.17 * lines * max((size for _, size, _ in runs), default=0) + (paragraph.space_before or 0)
    return height


def _clipped(shape):
    if shape.has_text_frame:
        frame = shape.text_frame
        return text_height(frame, shape.width - frame.margin_left - frame.margin_right) > shape.height
    return getattr(shape, "has_table", False) and any(
        text_height(cell.text_frame, column.width - cell.margin_left - cell.margin_right) > row.height
        for row in shape.table.rows
        for cell, column in zip(row.cells, shape.table.columns, strict=True)
    )


def _edges(shape):
    left, top = shape.left, shape.top
    return left, top, left + shape.width, top + shape.height


def _overlap(first, second):
    return all(min(first[at + 2], second[at + 2]) - max(first[at], second[at]) > Pt(1) for at in (0, 1))


def share_filled(file, slide):
    """Of the slide within its margins. A text box counts only as far as its text reaches."""
    area = sum(
        shape.width * (text_height(shape.text_frame, shape.width) if is_text else shape.height)
        for shape in slide.shapes
        for is_text in [shape.is_placeholder or shape.name.startswith("TextBox")]
    )
    return area / (0.9 * file.slide_width * 0.9 * file.slide_height)


def faults(file, first=0):
    """What is blank, cut off, off the slide or on top of something else, from the `first` slide on."""
    found = []
    for number, slide in list(enumerate(file.slides, start=1))[first:]:
        shapes = list(slide.shapes)
        logos = [shape for shape in slide.slide_layout.slide_master.shapes if shape.name == "Logo"]
        found += [(number, "mostly blank")] if share_filled(file, slide) < 0.5 else []
        boxes = [(shape, _edges(shape)) for shape in shapes + logos]
        pairs = combinations(boxes, 2)
        found += [(number, "overlap", a.name, b.name) for (a, ours), (b, theirs) in pairs if _overlap(ours, theirs)]
        for shape, (left, top, right, bottom) in boxes[: len(shapes)]:
            if min(left, top, file.slide_width - right, file.slide_height - bottom) < 0 or _clipped(shape):
                found.append((number, "clipped", shape.name))
            if shape.is_placeholder and not shape.text_frame.text:
                found.append((number, "empty", shape.name))
    return found


def with_parts_changed(content, change):
    changed = io.BytesIO()
    with ZipFile(io.BytesIO(content)) as source, ZipFile(changed, "w") as target:
        for name in source.namelist():
            target.writestr(name, change(name, source.read(name)))
    return changed.getvalue()


def saved(file):
    content = io.BytesIO()
    file.save(content)
    return content.getvalue()


def company_template(width=10, height=7.5, as_potx=False):
    """In Georgia and purple, with a logo that reaches into the text's place, a footer, and a slide of its own."""
    file = Presentation()
    across, down = Inches(width) / file.slide_width, Inches(height) / file.slide_height
    file.slide_width, file.slide_height = Inches(width), Inches(height)
    for holder in (file.slide_master, *file.slide_layouts):
        for shape in (shape for shape in holder.placeholders if shape.element.xpath("p:spPr/a:xfrm")):
            place = shape.left * across, shape.top * down, shape.width * across, shape.height * down
            shape.left, shape.top, shape.width, shape.height = map(int, place)
        for shape in (shape for shape in holder.placeholders if shape.placeholder_format.type == FOOT[0]):
            shape.text_frame.text = "Confidential"
    slide, picture = file.slides.add_slide(file.slide_layouts[5]), io.BytesIO()
    slide.shapes.title.text = "Last year's secrets"
    slide.notes_slide.notes_text_frame.text = "More secrets"
    Image.new("RGB", (8, 8), "red").save(picture, "png")
    slide.shapes.add_picture(picture, 0, 0)
    logo = slide.shapes.add_shape(1, *(Inches(inches) for inches in (width - 1.2, 0.86 * height, 1, 0.05 * height)))
    logo.name = "Logo"
    file.slide_master.shapes._spTree.insert_element_before(logo.element, "p:extLst")

    def change(name, part):
        if name == "[Content_Types].xml" and as_potx:
            return part.replace(b"presentation.main", b"template.main")
        return part.replace(b"Calibri", b"Georgia").replace(b"4F81BD", b"6B2C91") if "theme" in name else part

    return with_parts_changed(saved(file), change)


def with_missed_targets(count):
    """The first target is met. Those added after it are missed, each by more than the last."""
    study = load("storage_tank")
    fire = study.find(Scenario, "fire")
    target, cause = study.parameter(fire.tolerable), next(cause for cause in study.causes if cause.id in fire.causes)
    for at in range(count):
        scenario = fire.changed(id=f"s{at}", name=f"Scenario {at + 1}", causes=[f"c{at}"], tolerable=f"t{at}")
        study = put(study, target.changed(id=f"t{at}"), cause.changed(id=f"c{at}"), scenario)
    return with_values(study, {f"t{at}": 2.5e-6 / (at + 1) for at in range(count)})

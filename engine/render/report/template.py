"""A PowerPoint template: which of its layouts the slides use, and where on them there is room."""

import copy
import io
import re
from collections.abc import Iterator
from pathlib import PurePath
from typing import Any, NamedTuple
from zipfile import ZipFile

from pptx import Presentation
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.util import Centipoints

from ...formats.tables.sheets import LARGEST_UNPACKED
from ...study.errors import BowknotError

HEIGHT = 540
"""Lengths and type sizes are in points of a slide this high, and are scaled to the template's own."""
_LEAST_WIDTH, _LEAST_HEIGHT, _LEAST_TITLE = 520, 290, 24
_TITLES = PP_PLACEHOLDER.TITLE, PP_PLACEHOLDER.CENTER_TITLE
_TEXTS = PP_PLACEHOLDER.BODY, PP_PLACEHOLDER.OBJECT
_FOOT = PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER, PP_PLACEHOLDER.DATE
_CONTENT_TYPES = "[Content_Types].xml"
_OF_A_TEMPLATE, _OF_SLIDES = b"presentationml.template.main+xml", b"presentationml.presentation.main+xml"
_NO_WIDER_THAN_ARIAL = re.compile(rb"Arial(?! Black)|Calibri|Aptos|Helvetica|Liberation S|Segoe UI|Source Sans|Times")
_FOR_A_WIDE_FONT = 0.82
_SAVE_AGAIN = "Open it in PowerPoint, and save it as .pptx or .potx without a password."
_IN_THE_MASTER = "In PowerPoint, under View, Slide Master,"


class TemplateFile(NamedTuple):
    name: str
    content: bytes


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def area(self) -> float:
        return max(0, self.width) * max(0, self.height)

    def overlap(self, other: Box) -> float:
        left, top = max(self.left, other.left), max(self.top, other.top)
        return Box(left, top, min(self.right, other.right) - left, min(self.bottom, other.bottom) - top).area

    def below(self, top: float) -> Box:
        return self._replace(top=top, height=self.bottom - top)

    def clear_of(self, other: Box, gap: float = 6) -> Box:
        """The largest part that lies to one side of the other box."""
        if not self.overlap(other):
            return self
        parts = (
            self.below(other.bottom + gap),
            self._replace(height=other.top - gap - self.top),
            self._replace(width=other.left - gap - self.left),
            self._replace(left=other.right + gap, width=self.right - other.right - gap),
        )
        return max(parts, key=lambda part: part.area)


def placeholders(holder: Any, *kinds: PP_PLACEHOLDER) -> list[Any]:
    """Those of a master, a layout or a slide that are of these kinds and have a place."""
    return [shape for shape in holder.placeholders if shape.placeholder_format.type in kinds and _has_place(shape)]


def _has_place(shape: Any) -> bool:
    return None not in (shape.left, shape.top, shape.width, shape.height)


def _contents(layout: Any) -> list[Any]:
    return [shape for shape in layout.placeholders if shape.placeholder_format.type not in (*_TITLES, *_FOOT)]


class Template:
    """Its `file` has no slides yet."""

    def __init__(self, name: str, file: Any) -> None:
        self.file, self.unit = file, file.slide_height / HEIGHT
        """The file's units in one of our points."""
        self.slide = Box(0, 0, file.slide_width / self.unit, HEIGHT)
        if self.slide.width < HEIGHT:
            cure = "In PowerPoint, under Design, Slide Size, choose a landscape size such as 16:9 or 4:3."
            raise BowknotError(name, "its slides are taller than they are wide", cure)
        layouts = [layout for master in file.slide_masters for layout in master.slide_layouts]
        titled = [layout for layout in layouts if placeholders(layout, PP_PLACEHOLDER.TITLE)]
        if not titled:
            cure = f"{_IN_THE_MASTER} add a layout with a title, such as Title Only."
            raise BowknotError(name, "none of its layouts has a place for a slide's title", cure)
        if not any(map(self._is_roomy, titled)):
            # LibreOffice saves its layouts with stock places, and the template's own only on the master.
            for layout in (layout for layout in titled if layout.element.get("type") == "titleOnly"):
                for place in layout.element.xpath('.//p:sp[.//p:ph[@type="title"]]/p:spPr/a:xfrm'):
                    place.getparent().remove(place)
        roomy = [layout for layout in titled if self._is_roomy(layout)]
        if not roomy:
            cure = f"{_IN_THE_MASTER} add a layout with a title at the top and most of the slide free."
            raise BowknotError(name, "none of its layouts has room for a title and a chart", cure)
        self.layout = min(roomy, key=lambda layout: (layout.element.get("type") != "titleOnly", len(_contents(layout))))
        self.room = self._room_on(self.layout)
        self.has_text_styles = bool(self.layout.slide_master.element.xpath("p:txStyles/p:titleStyle/*"))
        covers = [layout for layout in layouts if placeholders(layout, *_TITLES) and self.subtitle_of(layout)]
        self.cover_layout = next(filter(_is_cover, covers), None)

    def box_of(self, shape: Any) -> Box:
        return Box(*(length / self.unit for length in (shape.left, shape.top, shape.width, shape.height)))

    @staticmethod
    def subtitle_of(holder: Any) -> Any:
        return next(iter(placeholders(holder, PP_PLACEHOLDER.SUBTITLE) or placeholders(holder, *_TEXTS)), None)

    @property
    def type_scale(self) -> float:
        """Text is measured for Arial. A font that may be as wide as Verdana is set smaller, to take the same room."""
        theme = self.layout.slide_master.part.part_related_by(RELATIONSHIP_TYPE.THEME).blob
        fonts = re.findall(rb'<a:m(?:aj|in)orFont>\s*<a:latin typeface="([^"]*)"', theme)
        return 1 if all(map(_NO_WIDER_THAN_ARIAL.match, fonts)) else _FOR_A_WIDE_FONT

    def ink(self, of_titles: bool = False) -> Any:
        """The element that gives the colour of the master's text, or None.

        A dark template often says this there alone, and not in its theme.
        """
        master, style = self.layout.slide_master, "titleStyle" if of_titles else "bodyStyle"
        shapes = [shape.element for shape in placeholders(master, *(_TITLES if of_titles else _TEXTS))]
        found = [ink for shape in shapes for ink in shape.xpath(".//a:lvl1pPr/a:defRPr/a:solidFill/*")]
        found += master.element.xpath(f"p:txStyles/p:{style}/a:lvl1pPr/a:defRPr/a:solidFill/*")
        found += [ink for shape in shapes for ink in shape.xpath(".//a:rPr/a:solidFill/*")]
        return next(iter(found), None)

    def title_style(self, layout: Any) -> tuple[float, bool]:
        """The size of a layout's titles, and whether they are set in capitals."""
        titles = [*placeholders(layout, *_TITLES), *placeholders(layout.slide_master, *_TITLES)]
        styles = [style for title in titles for style in title.element.xpath(".//a:lvl1pPr/a:defRPr")]
        styles += layout.slide_master.element.xpath("p:txStyles/p:titleStyle/a:lvl1pPr/a:defRPr")
        size, capitals = (next(filter(None, (style.get(name) for style in styles)), "") for name in ("sz", "cap"))
        return Centipoints(int(size or 2800)) / self.unit, capitals in ("all", "small")

    def _is_roomy(self, layout: Any) -> bool:
        if not (titles := placeholders(layout, PP_PLACEHOLDER.TITLE)):
            return False
        room, title = self._room_on(layout), self.box_of(titles[0])
        is_upright = not layout.element.xpath('.//p:ph[@orient="vert"]')
        has_title_room = title.height >= _LEAST_TITLE and title.width >= _LEAST_WIDTH / 2
        return is_upright and has_title_room and room.width >= _LEAST_WIDTH and room.height >= _LEAST_HEIGHT

    def _room_on(self, layout: Any) -> Box:
        """Where the template puts a slide's text, less what its title, footers and logos cover."""
        texts = placeholders(layout, *_TEXTS)
        bodies = [self.box_of(shape) for shape in (*texts, *placeholders(layout.slide_master, *_TEXTS))]
        usual = Box(36, 36, self.slide.width - 72, HEIGHT - 72)
        room = next((body for body in bodies if body.area > 0.4 * self.slide.area), usual)
        # A footer of our own goes below this line.
        room = room._replace(height=min(room.bottom, HEIGHT - 32) - room.top)
        for shape in placeholders(layout, *_TITLES, *_FOOT):
            room = room.clear_of(self.box_of(shape))
        for artwork in self.artwork(layout):
            room = room.clear_of(artwork)
        return room

    def artwork(self, layout: Any) -> Iterator[Box]:
        """Logos, rules and bands. What covers most of the slide is a background, and may be drawn on."""
        shows_master = layout.element.get("showMasterSp") not in ("0", "false")
        for shape in (*layout.shapes, *(layout.slide_master.shapes if shows_master else ())):
            if (
                not shape.is_placeholder
                and _has_place(shape)
                and (box := self.box_of(shape)).area < self.slide.area / 2
            ):
                yield box._replace(width=max(1, box.width), height=max(1, box.height))

    def add_slide(self, layout: Any) -> Any:
        """With the layout's footer and slide number, which python-pptx leaves behind."""
        slide = self.file.slides.add_slide(layout)
        for shape in placeholders(layout, PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER):
            element = copy.deepcopy(shape.element)
            element.xpath(".//p:cNvPr")[0].set("id", str(1 + max(other.shape_id for other in slide.shapes)))
            # These would point at parts of the layout that the slide does not have.
            for link in element.xpath(".//*[@r:id or @r:embed]"):
                link.getparent().remove(link)
            slide.shapes._spTree.insert_element_before(element, "p:extLst")
        return slide


def _is_cover(layout: Any) -> bool:
    return layout.element.get("type") == "title" or bool(placeholders(layout, PP_PLACEHOLDER.CENTER_TITLE))


def open_template(given: TemplateFile) -> Template:
    """Read a company's .pptx or .potx file, and drop its own slides."""
    if PurePath(given.name).suffix.lower() not in (".pptx", ".potx"):
        raise BowknotError(given.name, "a template for slides must be a .pptx or .potx file", _SAVE_AGAIN)
    try:
        file = Presentation(_as_slides(given))
        _drop_slides(file)
        return Template(given.name, file)
    except BowknotError:
        raise
    except Exception:
        # A damaged file fails in the zip, XML and python-pptx layers with errors of many unrelated types.
        raise BowknotError(given.name, "it is damaged, locked, or not a PowerPoint file", _SAVE_AGAIN) from None


def _as_slides(given: TemplateFile) -> io.BytesIO:
    """A .potx file differs from a .pptx file only in its stated type, for which python-pptx refuses it."""
    relabelled = io.BytesIO()
    with ZipFile(io.BytesIO(given.content)) as archive, ZipFile(relabelled, "w") as target:
        if sum(entry.file_size for entry in archive.infolist()) > LARGEST_UNPACKED:
            raise BowknotError(given.name, "it is too large", "Delete its slides and films, and save it again.")
        if b"macroEnabled.main" in archive.read(_CONTENT_TYPES):
            raise BowknotError(given.name, "it has macros", "Save it as .pptx or .potx, which leaves them out.")
        for name in dict.fromkeys(archive.namelist()):
            part = archive.read(name)
            target.writestr(name, part.replace(_OF_A_TEMPLATE, _OF_SLIDES) if name == _CONTENT_TYPES else part)
    return relabelled


def _drop_slides(file: Any) -> None:
    """And all that names or pictures them, so that nothing of them stays in the file."""
    lists = 'p:sldIdLst/p:sldId | p:custShowLst | p:extLst/p:ext[*[local-name()="sectionLst"]]'
    for element in file.element.xpath(lists):
        element.getparent().remove(element)
    for part in list(file.part.package.iter_parts()):
        for key, link in list(part.rels.items()):
            # The outline's view lists slides, and a layout's button can lead to one.
            if link.reltype.endswith(("/slide", "/viewProps")):
                part.rels.pop(key)
                for button in part._element.xpath(f'.//*[@r:id="{key}"]') if hasattr(part, "_element") else ():
                    button.getparent().remove(button)
    links = file.part.package._rels
    for key in [
        key
        for key, link in links.items()
        if link.reltype.endswith(("/thumbnail", "/extended-properties", "/core-properties"))
    ]:
        links.pop(key)

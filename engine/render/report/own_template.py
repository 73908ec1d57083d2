"""Bowknot's own template. Its look is in the theme and the layouts, where PowerPoint's users expect to change it."""

import re
from typing import Any

from pptx import Presentation
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Pt

from ..charts.figures import PALETTE
from ..diagrams.svg import INK
from .template import HEIGHT, Box, Template

_WIDTH, _FONT, _NAVY, _PANEL = 960, "Arial", "#14233a", 400
_COVER, _TITLE_AND_CONTENT, _TITLE_ONLY = 0, 1, 5
_ON_THE_MASTER = (
    Box(36, 18, 888, 62),
    Box(36, 86, 888, 420),
    Box(760, 512, 100, 20),
    Box(36, 512, 720, 20),
    Box(864, 512, 60, 20),
)
"""Title, text, date, footer and slide number."""
_ON_THE_COVER = Box(36, 48, _PANEL - 72, 176), Box(36, 236, _PANEL - 72, 268)
SUMMARY_ON_THE_COVER = Box(_PANEL + 36, 40, _WIDTH - _PANEL - 72, HEIGHT - 80)


def own_template() -> Template:
    file = Presentation()
    file.slide_width, file.slide_height = Pt(_WIDTH), Pt(HEIGHT)
    master, layouts = file.slide_master, list(file.slide_layouts)
    for at, layout in enumerate(layouts):
        if at not in (_COVER, _TITLE_AND_CONTENT, _TITLE_ONLY):
            file.slide_layouts.remove(layout)
    _set_theme(master.part.part_related_by(RELATIONSHIP_TYPE.THEME))
    for shape, box in zip(master.placeholders, _ON_THE_MASTER, strict=True):
        _place(shape, box)
    for shape, align in zip(list(master.placeholders)[3:], "lr", strict=True):
        _set_style(shape, align, 10, "tx1")
    _set_style(master.placeholders[0], "l", 28, "tx1", is_bold=True)
    _draw_cover(layouts[_COVER])
    return Template("Bowknot's template", file)


def _set_theme(theme: Any) -> None:
    """python-pptx holds a theme only as bytes."""
    markup = theme.blob.decode()
    colours = {"dk1": INK, "dk2": _NAVY} | {f"accent{at}": code for at, code in enumerate(PALETTE[:6], start=1)}
    for name, code in colours.items():
        own = f'<a:{name}><a:srgbClr val="{code[1:].upper()}"/></a:{name}>'
        markup = re.sub(f"<a:{name}>.*?</a:{name}>", own, markup, flags=re.DOTALL)
    theme._blob = markup.replace('<a:latin typeface="Calibri"', f'<a:latin typeface="{_FONT}"').encode()


def _place(shape: Any, box: Box) -> None:
    shape.left, shape.top, shape.width, shape.height = map(Pt, box)
    shape.text_frame.margin_left = shape.text_frame.margin_right = 0


def _set_style(shape: Any, align: str, size: int, colour: str, is_bold: bool = False) -> None:
    style = parse_xml(
        f'<a:lstStyle {nsdecls("a")}><a:lvl1pPr marL="0" indent="0" algn="{align}"><a:buNone/>'
        f'<a:defRPr sz="{100 * size}" b="{int(is_bold)}"><a:solidFill><a:schemeClr val="{colour}"/></a:solidFill>'
        "</a:defRPr></a:lvl1pPr></a:lstStyle>"
    )
    (old,) = shape.element.xpath("p:txBody/a:lstStyle")
    old.getparent().replace(old, style)


def _draw_cover(layout: Any) -> None:
    title, subtitle, *footers = layout.placeholders
    for shape in footers:
        shape.element.getparent().remove(shape.element)
    for shape, box, size in zip((title, subtitle), _ON_THE_COVER, (36, 18), strict=True):
        _place(shape, box)
        _set_style(shape, "l", size, "bg1", is_bold=shape is title)
    title.element.xpath("p:txBody/a:bodyPr")[0].set("anchor", "b")
    title.element.addprevious(
        parse_xml(
            f'<p:sp {nsdecls("p", "a")}><p:nvSpPr><p:cNvPr id="20" name="Panel"/><p:cNvSpPr/><p:nvPr userDrawn="1"/>'
            f'</p:nvSpPr><p:spPr><a:xfrm><a:off x="0" y="0"/><a:ext cx="{Pt(_PANEL)}" cy="{Pt(HEIGHT)}"/></a:xfrm>'
            '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom><a:solidFill><a:schemeClr val="tx2"/></a:solidFill>'
            "</p:spPr></p:sp>"
        )
    )

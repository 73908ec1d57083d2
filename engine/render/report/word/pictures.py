"""A report's figures as pictures in Word's XML."""

import io
from html import escape

from docx.parts.document import DocumentPart
from docx.shared import Pt

from ....formats.text import printable
from ...diagrams.svg import Drawing
from ..blocks import Figure
from ..drawn_charts.chart import describe_chart, draw_chart
from ..raster import trimmed
from .paper import Paper

_POINTS_PER_PIXEL, _ON_ITS_OWN_PAGE = 0.7, 0.85
_DOTS_PER_PIXEL = 2.2
"""On an upright page this gives 220 dots an inch or more, which is what Word itself keeps for print."""
_ROOM_FOR_THE_CAPTION, _LONGEST_DESCRIPTION = 100, 1000
_PICTURE = "http://schemas.openxmlformats.org/drawingml/2006/picture"


def drawing_of(figure: Figure) -> Drawing:
    return figure.picture if isinstance(figure.picture, Drawing) else draw_chart(figure.picture)


def picture_run(figure: Figure, paper: Paper, part: DocumentPart) -> str:
    """Put the picture into the file, and give the run that shows it, made smaller if the page calls for that."""
    raster = trimmed(drawing_of(figure), _DOTS_PER_PIXEL)
    relation, _ = part.get_or_add_image(io.BytesIO(raster.content))
    room_across, room_down = paper.text_width, paper.text_height - _ROOM_FOR_THE_CAPTION
    largest = _ON_ITS_OWN_PAGE if figure.is_wide else _POINTS_PER_PIXEL
    scale = min(largest, room_across / raster.width, room_down / raster.height)
    size = f'cx="{Pt(raster.width * scale)}" cy="{Pt(raster.height * scale)}"'
    names = f'id="{figure.number}" name="Figure {figure.number}" descr="{escape(_alternative_text(figure))}"'
    return (
        f"<w:r><w:drawing><wp:inline><wp:extent {size}/><wp:docPr {names}/>"
        '<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>'
        f'<a:graphic><a:graphicData uri="{_PICTURE}"><pic:pic><pic:nvPicPr><pic:cNvPr {names}/><pic:cNvPicPr/>'
        f'</pic:nvPicPr><pic:blipFill><a:blip r:embed="{relation}"/><a:stretch><a:fillRect/></a:stretch>'
        f'</pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"/>'
        "</pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )


def _alternative_text(figure: Figure) -> str:
    """Give the caption, and then what is written in the picture. A long text ends at a word, never within a number."""
    if isinstance(figure.picture, Drawing):
        inside = " ".join(f"{', '.join(filter(None, vertex.lines))}." for vertex in figure.picture.graph)
    else:
        inside = describe_chart(figure.picture)
    words = " ".join(printable(f"{figure.caption} {inside}").split())
    return words if len(words) <= _LONGEST_DESCRIPTION else f"{words[:_LONGEST_DESCRIPTION].rsplit(' ', 1)[0]} …"

"""Diagrams as PNG pictures.

They are set in Source Sans, and DejaVu Sans has the signs that it lacks. Both come with Bowknot, unchanged and with
their licences. The system's fonts add other scripts.
"""

import io
import math
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import fromstring

import resvg_py
from PIL import Image, ImageOps

from ...formats.numbers import format_count
from ..diagrams import svg

_FONT_FILES = sorted(map(str, Path(__file__).with_name("fonts").glob("*.ttf")))
_IN_NO_FONT = "\u0378"
"""Unicode assigns nothing here, so it is drawn as the box that stands for any missing letter."""
_CELL, _COLUMNS, _MOST_NAMED, _MARGIN = 48, 50, 10, 4
_DOTS_PER_PIXEL = 3.0


def png(drawing: svg.Drawing, dots_per_pixel: float = _DOTS_PER_PIXEL) -> bytes:
    return _rendered(drawing, min(dots_per_pixel, 4000 / max(drawing.width, drawing.height)))


class Raster(NamedTuple):
    """A PNG picture, with its size in the drawing's own units."""

    content: bytes
    width: float
    height: float


def trimmed(drawing: svg.Drawing, dots_per_pixel: float = _DOTS_PER_PIXEL) -> Raster:
    """Without the blank margins that a drawing keeps for the screen, so that it can fill its place on paper."""
    picture, file = Image.open(io.BytesIO(png(drawing, dots_per_pixel))).convert("RGB"), io.BytesIO()
    zoom = picture.width / drawing.width
    picture = ImageOps.expand(picture.crop(ImageOps.invert(picture).getbbox()), round(_MARGIN * zoom), "white")
    picture.save(file, "png")
    return Raster(file.getvalue(), picture.width / zoom, picture.height / zoom)


def _rendered(drawing: svg.Drawing, zoom: float) -> bytes:
    source = drawing.svg.replace('fill="transparent"', 'fill="none"')
    return bytes(resvg_py.svg_to_bytes(svg_string=source, background="white", zoom=zoom, font_files=_FONT_FILES))


def font_warnings(drawings: Iterable[svg.Drawing], place: str = "the slides' diagrams") -> list[str]:
    """Warn of the letters in these drawings that no font has."""
    texts = (text.text or "" for drawing in drawings for text in fromstring(drawing.svg).iterfind(".//{*}text"))
    return letter_warnings("".join(texts), place)


def letter_warnings(text: str, place: str) -> list[str]:
    missing = _without_font(sorted(letter for letter in set(text) if not letter.isascii()))
    if not missing:
        return []
    return [
        f"No font on this machine has {format_count(len(missing), 'character')} of {place}, such as "
        f"{' '.join(missing[:_MOST_NAMED])}. Each shows as a box. Install a font that has them, such as Noto Sans for "
        "that script, and make the file again."
    ]


def _without_font(letters: list[str]) -> list[str]:
    """Draw each letter in a cell, and see which come out as a box. resvg has no other way to tell."""
    if not letters:
        return []
    trials = [_IN_NO_FONT, *letters]
    corners = [(_CELL * (at % _COLUMNS), _CELL * (at // _COLUMNS)) for at in range(len(trials))]
    body = "".join(
        svg.text(x + _CELL / 2, y + _CELL / 2, letter) for letter, (x, y) in zip(trials, corners, strict=True)
    )
    sheet = svg.Drawing(body, _CELL * _COLUMNS, _CELL * math.ceil(len(trials) / _COLUMNS))
    picture = Image.open(io.BytesIO(_rendered(sheet, 1)))
    box, *cells = (picture.crop((x, y, x + _CELL, y + _CELL)).tobytes() for x, y in corners)
    return [letter for letter, cell in zip(letters, cells, strict=True) if cell == box]

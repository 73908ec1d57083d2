"""The size of the pages, in points."""

from typing import NamedTuple

TWIPS_PER_POINT = 20
_SIDE_MARGIN, _TOP_MARGIN, _HEADER_FROM_THE_EDGE = 51, 62, 30


class Paper(NamedTuple):
    width: float
    height: float

    @property
    def text_width(self) -> float:
        return self.width - 2 * _SIDE_MARGIN

    @property
    def text_height(self) -> float:
        return self.height - 2 * _TOP_MARGIN

    def section_properties(self) -> str:
        """Give the XML that puts the text before it on such pages."""
        turn = "landscape" if self.width > self.height else "portrait"
        side, top, header = map(twips, (_SIDE_MARGIN, _TOP_MARGIN, _HEADER_FROM_THE_EDGE))
        return (
            f'<w:sectPr><w:pgSz w:w="{twips(self.width)}" w:h="{twips(self.height)}" w:orient="{turn}"/>'
            f'<w:pgMar w:top="{top}" w:right="{side}" w:bottom="{top}" w:left="{side}" w:header="{header}" '
            f'w:footer="{header}" w:gutter="0"/></w:sectPr>'
        )


UPRIGHT, SIDEWAYS = Paper(595.3, 841.9), Paper(841.9, 595.3)
"""Both are A4."""


def twips(points: float) -> int:
    return round(points * TWIPS_PER_POINT)

"""Runs, paragraphs, fields and bookmarks in Word's XML. All text passes through `runs`, which escapes it."""

import re
import unicodedata
from html import escape
from itertools import count

from ....formats.text import printable

_DIRECTION_CONTROLS = re.compile("[\u202a-\u202e\u2066-\u2069]")
_RIGHT_TO_LEFT_NAME = re.compile("R(?:[^L]*R)?m*")
"""In the letters of `_direction`: from one right-to-left letter to the last before any Latin, with its accents."""
_LEFT_TO_RIGHT_MARK = "\u200e"
_SPECIAL = re.compile(r"(\r\n|[\r\n\t]|(?<=\de)-(?=\d))")
_SPECIAL_ELEMENTS = {"\t": "<w:tab/>", "-": "<w:noBreakHyphen/>"}
FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'
TAB, KEEP_WITH_NEXT = "<w:r><w:tab/></w:r>", "<w:keepNext/>"


def runs(words: str, style: str = "", keeps_numbers_whole: bool = True) -> str:
    """Give text that is never read as markup.

    No line breaks within "1e-6" or "5 %". That takes characters which a spreadsheet does not read as part of a number,
    so a cell that is wide enough for its number does without them.
    """
    # A direction control that was left open would reverse the digits after it.
    words = _DIRECTION_CONTROLS.sub("", printable(words))
    if keeps_numbers_whole:
        words = re.sub(r"(?<=\d) %", "\u00a0%", words)
    look = f'<w:rStyle w:val="{style}"/>' if style else ""
    body, done = "", 0
    for name in () if words.isascii() else _RIGHT_TO_LEFT_NAME.finditer("".join(map(_direction, words))):
        body += _run(words[done : name.start()], look, keeps_numbers_whole)
        body += _run(words[name.start() : name.end()], f"{look}<w:rtl/>", keeps_numbers_whole)
        # Without the mark, a number after the name would be drawn into the name's own order.
        body += _run(_LEFT_TO_RIGHT_MARK, look, keeps_numbers_whole)
        done = name.end()
    return body + _run(words[done:], look, keeps_numbers_whole)


def _direction(character: str) -> str:
    """Give R for a right-to-left letter, L for what ends a name, m for an accent, and a dot for all else."""
    if character in '\n":;()':
        return "L"
    return {"R": "R", "AL": "R", "L": "L", "NSM": "m"}.get(unicodedata.bidirectional(character), ".")


def _run(words: str, look: str, keeps_numbers_whole: bool) -> str:
    content = ""
    for position, piece in enumerate(_SPECIAL.split(words)):
        if position % 2 and (keeps_numbers_whole or piece != "-"):
            content += _SPECIAL_ELEMENTS.get(piece, "<w:br/>")
        elif piece:
            content += f'<w:t xml:space="preserve">{escape(piece, quote=False)}</w:t>'
    properties = f"<w:rPr>{look}</w:rPr>" if look else ""
    return f"<w:r>{properties}{content}</w:r>" if content else ""


def paragraph(style: str, content: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def field_start(instruction: str, style: str = "") -> str:
    """Give all of a field that comes before its text. `FIELD_END` must follow, here or in a later paragraph."""
    look = f'<w:rPr><w:rStyle w:val="{style}"/></w:rPr>' if style else ""
    code = f'<w:instrText xml:space="preserve"> {instruction} </w:instrText>'
    pieces = '<w:fldChar w:fldCharType="begin"/>', code, '<w:fldChar w:fldCharType="separate"/>'
    return "".join(f"<w:r>{look}{piece}</w:r>" for piece in pieces)


def field(instruction: str, shown: str, style: str = "") -> str:
    """Give a field, with the text that stands in its place until Word works it out again."""
    return field_start(instruction, style) + runs(shown, style) + FIELD_END


class Bookmarks:
    """Word wants a number for each bookmark that no other in the file has."""

    def __init__(self) -> None:
        self._numbers = count(1)

    def around(self, content: str, name: str) -> str:
        number = next(self._numbers)
        return f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>{content}<w:bookmarkEnd w:id="{number}"/>'

"""Files to bytes to text, whichever editor saved them, and text that any file can hold."""

import codecs
import re
import unicodedata
from pathlib import Path

from charset_normalizer import from_bytes

from ..study.errors import BowknotError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CURE = "Save the file as UTF-8 and open it again."
LARGEST_FILE = 100_000_000
UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
"""Control characters other than tabs and line ends, and what else XML or UTF-8 cannot hold."""


def printable(text: str) -> str:
    """Put the replacement character in place of each that cannot be shown, so that the reader sees the gap."""
    return UNPRINTABLE.sub("\ufffd", text)


def read_file(path: Path) -> bytes:
    """Enough of the file for `check_size` to judge it."""
    try:
        with path.open("rb") as file:
            return file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise BowknotError(str(path), f"it cannot be read ({error.strerror})", "Check the path.") from None


def check_size(content: bytes, place: str) -> None:
    if len(content) > LARGEST_FILE:
        raise BowknotError(place, f"it is larger than {LARGEST_FILE // 10**6} MB", "Split it.")


def decode(content: bytes, place: str) -> tuple[str, list[str]]:
    """The text of a file, and a warning if its code page had to be guessed."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and b"\0" in content[:4]:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        return content.decode(encoding or "utf-8"), []
    except UnicodeDecodeError as error:
        if encoding or b"\0" in content:
            raise BowknotError(place, "this is not a readable text file", _CURE) from None
        # Text in a code page seldom forms UTF-8 letters by chance, and hardly ever more of them than faults.
        lenient = content.decode(errors="replace")
        if 4 * lenient.count("\ufffd") < sum(not character.isascii() for character in lenient):
            line = content.count(b"\n", 0, error.start) + 1
            cause = "it is UTF-8, but has a character here that is not"
            raise BowknotError(f"{place}, line {line}", cause, "Type that character again, and save.") from None
    guess = _guess_code_page(content)
    if guess is None:
        raise BowknotError(place, "the file's character set could not be recognised", _CURE)
    warning = f"{place} is not UTF-8 and was read as {guess}. Check accented letters in names; numbers are unaffected."
    return content.decode(guess), [warning]


def _guess_code_page(content: bytes) -> str | None:
    """Western European unless that reads as runs of accents, since detectors misjudge a few accented letters."""
    try:
        western = content.decode("cp1252")
        run = longest = 0
        for character in western:
            run = run + 1 if ord(character) > 127 and unicodedata.category(character) != "Zs" else 0
            longest = max(longest, run)
        if longest <= 3:
            return "cp1252"
    except UnicodeDecodeError:
        pass
    match = from_bytes(content).best()
    return match.encoding if match else None

"""The equipment tags in a name, in any site's convention.

Whatever might be a tag is taken as one that is relied on, as that is the side of higher risk. The words around it are
read only to spare a vessel or a machine that is plainly just the place of a cause, or what a safeguard protects.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

from ..study.equipped import tag_key
from .roles import RELIEF

_JOINERS = "-‐‑–_."
_INSTRUMENT_WORD = r"[lptfa](?:t|s|ic|cv|sh|sl|shh|ah|ahh)|psv|prv|xv|sdv|esdv"
# Latin, Greek and Cyrillic. Scripts without spaces between their words would run into the tag.
_CAPITALS = "A-ZÀ-ÖØ-ÞΑ-ΩЀ-Я"
_LETTERS = "A-Za-zÀ-ÖØ-öø-ɏΆ-ώЀ-ӿ"
_CANDIDATE = re.compile(
    rf"(?<![{_LETTERS}0-9])(?:\d{{1,3}}-)?"
    rf"(?:(?:[{_CAPITALS}]{{2,5}}|(?!at |as )(?:{_INSTRUMENT_WORD}))(?: - | )(?=\d\d))?"
    rf"[{_LETTERS}0-9]+(?:[{_JOINERS}][{_LETTERS}0-9]+)*"
    rf"(?:/(?:\d+[A-Z]?|[A-Z])(?![{_LETTERS}0-9]))*"
)
NO_EQUIPMENT = re.compile("sil|api|iso|iec|en|nfpa|asme|dn|pn|nps|ipl|zone|node|class|level|stage|step|phase|rev|no")
_CHEMICAL = re.compile(r"(?:(?:Cl|Na|[HCNOS])[2-9]?){2,}")
_QUANTITY = re.compile(r"[\d.]+(?:[-–][\d.]+)?(?:[^\W\d_]+\d?|-[a-z]+|e[-–]?\d+)?|\d(?:oo|OO)\dD?")
_VESSEL = re.compile("v|ve|vs|t|tk|tank|d|dr|drum|ko|sp|c|col|r|rx|e|hx|s|f|h")
_MACHINES = frozenset(("p", "k"))
_VESSEL_NOUN = re.compile(
    r"\b(tank|vessel|drum|column|tower|reactor|separator|sphere|exchanger|cooler|silo|boiler)\s+$"
)
_PLACE = re.compile(r"\b(on|in|inside|at|under|around|near|protects?|protecting)\s+(the\s+)?(pump\s+|compressor\s+)?$")
_OWNER = re.compile(r"\b(of|for|to|from|into)\s+(the\s+)?$")
_ITS_PROCESS = re.compile(
    r"\s+(high|low|level|pressure|temperature|over\w+|outlet|inlet|cooling|relief|psv|bund|dike|dyke|passive|fire"
    r"|deluge|trip on|alarm|ruptures?|leaks?|bursts?|runaway|release)\b"
)
_INSTRUMENT = re.compile(r"[lptfaxzhse][a-z]{0,3}[tvcsihlaezy]")
_IN_NO_LOOP = frozenset(("plc", "psv", "prv", "pse", "tsv", "trv", "pvv", "pvrv", "srv"))


class Tag(NamedTuple):
    text: str
    is_place: bool
    """Whether it only says where something happens, what is protected, or which substance it is."""


class _Parts(NamedTuple):
    area: tuple[str, ...]
    letters: str
    number: tuple[str, ...]
    suffix: tuple[str, ...]


def _parts(tag: str) -> _Parts:
    """10-LT-0101A has the area 10, the letters LT, the number 101 and the suffix A."""
    key = tag_key(tag)
    words = [at for at, run in enumerate(key) if not run.isdecimal()] or [0]
    before_numbers = [at for at in words if len(key[at]) > 1 and key[at + 1 : at + 2] and at + 1 not in words]
    start = before_numbers[-1] if before_numbers else words[0]
    end = next((at for at in words if at > start), len(key))
    # One letter tells twins apart. More, as in LT-101-HH, name a signal of the same instrument.
    suffix = key[end:] if end < len(key) and len(key[end]) == 1 else ()
    return _Parts(key[:start], key[start], key[start + 1 : end], suffix)


def _is_instrument(letters: str) -> bool:
    return not _VESSEL.fullmatch(letters) and _INSTRUMENT.fullmatch(letters) is not None


def _without_words(candidate: str) -> str:
    """LT-101 out of "high-level-LT-101-based"."""
    return re.sub(
        rf"^(?:[A-Za-z][a-z]+[{_JOINERS}])+(?=[A-Z])|(?<=[\dA-Z])(?:[{_JOINERS}][a-z]{{2,}})+$", "", candidate
    )


def _is_tag(text: str) -> bool:
    has_both = re.search(r"\d", text) and re.search(rf"[{_LETTERS}]", text)
    if not has_both or NO_EQUIPMENT.fullmatch(_parts(text).letters) or _QUANTITY.fullmatch(text):
        return False
    # A single digit after small letters, as in "line2", numbers a word.
    return not (text[:-1].isalpha() and text[-2].islower())


def _spelled_out(listed: str) -> Iterator[str]:
    """P-101A/B is two tags, and so is LT-101/102."""
    first, *endings = listed.split("/")
    yield first
    for ending in endings:
        replaced = r"[A-Za-z]?$" if ending.isalpha() else rf"\d{{1,{len(ending)}}}[A-Za-z]?$"
        yield re.sub(replaced, ending, first, count=1)


def _is_place(tag: str, before: str, after: str) -> bool:
    letters = _parts(tag).letters
    if _CHEMICAL.fullmatch(tag) and not _is_instrument(letters):
        return True
    if _VESSEL.fullmatch(letters):
        return any(words.search(before) for words in (_VESSEL_NOUN, _PLACE, _OWNER)) or bool(_ITS_PROCESS.match(after))
    if _is_instrument(letters):
        return False
    return bool(_PLACE.search(before) or (letters != "p" and _VESSEL_NOUN.search(before))) and (
        letters in _MACHINES or len(tag_key(tag)) <= 3
    )


@lru_cache(maxsize=1 << 16)
def tags_in(name: str) -> tuple[Tag, ...]:
    """Each tag once. One that is named twice is a place only if it is so both times."""
    found: dict[tuple[str, ...], Tag] = {}
    name = normalize("NFKC", name)
    for match in _CANDIDATE.finditer(name) if re.search(r"\d", name) else ():
        before, after = name[: match.start()].lower(), name[match.end() :].lower()
        listed = _without_words(match[0])
        for text in _spelled_out(listed) if _is_tag(listed.partition("/")[0]) else ():
            earlier = found.get(tag_key(text), Tag(text, True))
            found[tag_key(text)] = Tag(earlier.text, earlier.is_place and _is_place(text, before, after))
    return tuple(found.values())


def words_around_tags(name: str) -> str:
    """The name with a semicolon in the place of each of its tags."""
    return _CANDIDATE.sub(lambda match: ";" if tags_in(match[0]) else match[0], normalize("NFKC", name))


def ends_in_a_place(words: str) -> bool:
    """Whether a number after these words is that of a vessel, or of where something is, as in "relief on pump"."""
    return any(place.search(f"{words.lower().rstrip()} ") for place in (_VESSEL_NOUN, _PLACE))


def is_in_a_loop(tag: str, name: str) -> bool:
    """A valve that is said to vent or relieve acts by itself, and is in no loop."""
    letters = _parts(tag).letters
    acts_alone = letters in _IN_NO_LOOP or (letters.endswith("v") and RELIEF.search(name))
    return _is_instrument(letters) and not acts_alone


def family_of(tag: str, name: str) -> tuple[str, ...]:
    """Only tags of one family can be kin. It is their letters or their kind of loop, and then their number."""
    parts = _parts(tag)
    return ("loop " + parts.letters[0] if is_in_a_loop(tag, name) else parts.letters, *parts.number)


def kinship(first: str, second: str) -> str:
    """For two tags of one family: a name for what they may share, or "" if they are plainly two things.

    LIC-101 and LAH-101 may share their loop. 10-V-101 may be V-101, and P-101A may be what P-101 stands for.
    """
    ours, theirs = _parts(first), _parts(second)
    for own, other in ((ours.area, theirs.area), (ours.suffix, theirs.suffix)):
        if own and other and own != other:
            return ""
    area, suffix = ours.area or theirs.area, ours.suffix or theirs.suffix
    is_one_device = ours.letters == theirs.letters
    shared = "-".join((*area, ours.letters if is_one_device else ours.letters[0], *ours.number)) + "".join(suffix)
    return shared.upper() if is_one_device else f"loop {shared.upper()}"

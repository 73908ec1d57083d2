"""What a name says about equipment."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, Literal, NamedTuple, Self

from .records import Record

_INSTRUMENT = r"[lptfa](?:t|s|ic|cv|sh|sl|shh|ah|ahh)|psv|prv|xv|sdv|esdv"
_TAG = re.compile(
    r"\b(?:\d{1,3}-?)?"
    rf"(?:[A-Z]{{2,5}}(?: |\.| - )\d{{2,}}|(?!at |as )(?:{_INSTRUMENT}) \d{{2,}}"
    rf"|[A-Za-z]{{1,5}}[-‐‑–_]\d+|[A-Za-z]{{2,5}}\d{{2,}})"
    r"(?:[A-Za-z](?:/[A-Za-z])*)?\b"
)
_PARTS = re.compile(r"(\d*)([^\W\d]*)0*(\d.*|)")
_NO_EQUIPMENT = {"sil", "api", "iso", "iec", "en", "nfpa", "asme", "dn", "pn", "nps", "ipl", "zone", "node", "class"}
_VESSEL_LETTERS = {
    "v",
    "ve",
    "vs",
    "t",
    "tk",
    "tank",
    "d",
    "dr",
    "drum",
    "ko",
    "sp",
    "c",
    "col",
    "r",
    "rx",
    "e",
    "hx",
    "s",
    "f",
    "h",
}
_INSTRUMENT_LETTERS = re.compile(r"[lptfaxzhse]\w{0,3}[tvcsihlaezy]")
_VESSEL_NOUN = re.compile(
    r"\b(tank|vessel|drum|column|tower|reactor|separator|sphere|exchanger|cooler|silo|boiler)\s+$"
)
_DEVICE_BEFORE = re.compile(
    r"\b(valve|transmitter|sensor|controller|relay|switch|breaker|damper|detector|thermocouple"
    r"|closes|opens|shuts|stops|starts|trips)\s+$"
)
_MACHINE_BEFORE = re.compile(r"\b(pump|compressor|fan|blower|motor|heater)\s+$")
_ACTS = re.compile(
    r"\s+(fails|failed|failure|sticks|stuck|trips|tripped|stops|opens|closes|shuts|drifts|passes"
    r"|(is|left) (open|closed|shut|stuck))\b"
)
_PLACE_BEFORE = re.compile(r"\b(on|in|at|under|around|near|protects?|protecting)\s+(the\s+)?(pump\s+|compressor\s+)?$")
_OWNER_BEFORE = re.compile(r"\b(of|for|to|from|into)\s+(the\s+)?$")

Role = Literal["device", "vessel", "place", "listed", "unknown"]
"""How a tag is used: for something that acts, for a vessel or a standard, or only to say where something is. A listed
one looks like a vessel's, but somebody typed it as equipment."""


class Tag(NamedTuple):
    text: str
    role: Role

    def joins(self, other: "Tag") -> bool:
        """Of two that have the same plain tag: whether that makes their owners fail together."""
        areas, roles = {_split(tag.text)[0] for tag in (self, other)} - {""}, {self.role, other.role}
        if len(areas) > 1:
            return False
        return "device" in roles or not ("vessel" in roles or roles == {"place"})


def _split(tag: str) -> tuple[str, str, str]:
    """10-LT-0101 as its plant area, its letters and its number."""
    found = _PARTS.fullmatch(re.sub(r"[\W_]", "", tag).casefold())
    return (found[1], found[2], found[3]) if found and found[2] else ("", tag.casefold(), "")


def plain_tag(tag: str) -> str:
    return "".join(_split(tag)[1:])


def _role(tag: str, before: str, after: str) -> Role:
    """V-101 is a vessel in "Outlet of V-101 is blocked", and a valve in "V-101 sticks" or "Trip closes V-101"."""
    letters, is_place = _split(tag)[1], _PLACE_BEFORE.search(before)
    if letters in _NO_EQUIPMENT:
        return "vessel"
    if letters not in _VESSEL_LETTERS and _INSTRUMENT_LETTERS.fullmatch(letters):
        return "device"
    if _VESSEL_NOUN.search(before) and letters != "p":
        return "vessel"
    is_subject = not is_place and not _OWNER_BEFORE.search(before)
    if _DEVICE_BEFORE.search(before) or (is_subject and (_ACTS.match(after) or _MACHINE_BEFORE.search(before))):
        return "device"
    if letters in _VESSEL_LETTERS:
        return "vessel"
    return "place" if is_place else "unknown"


@lru_cache(maxsize=1 << 16)
def named_tags(name: str) -> tuple[Tag, ...]:
    tags = []
    for found in _TAG.finditer(name):
        first, *twins = found[0].split("/")
        role = _role(first, name[: found.start()].lower(), name[found.end() :].lower())
        tags += [Tag(text, role) for text in (first, *(first[:-1] + letter for letter in twins))]
    return tuple(tags)


def tags_in(words: str) -> tuple[str, ...]:
    """Equipment tags such as PICA-1 or VE109."""
    return tuple(dict.fromkeys(tag.text for tag in named_tags(words)))


def _without(tags: Iterable[str], others: Iterable[str]) -> tuple[str, ...]:
    unwanted = set(map(plain_tag, others))
    return tuple(tag for tag in tags if plain_tag(tag) not in unwanted)


class Equipped(Record):
    """Something that relies on equipment: the tags in its name, and any others that are listed."""

    name: str = ""
    equipment: tuple[str, ...] = ()
    unrelated: tuple[str, ...] = ()
    """Tags in its name that it does not rely on."""

    @property
    def tags(self) -> tuple[Tag, ...]:
        passive = _VESSEL_LETTERS | _NO_EQUIPMENT
        listed = _without(self.equipment, tags_in(self.name))
        found = (
            *named_tags(self.name),
            *(Tag(tag, "listed" if _split(tag)[1] in passive else "device") for tag in listed),
        )
        return tuple(tag for tag in found if _without([tag.text], self.unrelated))

    @property
    def shown_equipment(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(tag.text for tag in self.tags))

    def with_equipment(self, tags: Iterable[str]) -> Self:
        """Just these, whatever its name holds."""
        kept = tuple(tags)
        return self.changed(equipment=kept, unrelated=_without(tags_in(self.name), kept))

    def changed(self, **changes: Any) -> Self:
        """Tags that came from its name go with that name."""
        if changes.get("name", self.name) != self.name and "equipment" not in changes:
            old, new = tags_in(self.name), tags_in(changes["name"])
            unrelated = _without(self.unrelated, _without(old, new))
            equipment = (*_without(new, unrelated), *_without(self.equipment, (*old, *new)))
            changes = {"equipment": equipment, "unrelated": unrelated} | changes
        return super().changed(**changes)


def mentions(text: str, name: str) -> bool:
    """Whether a text holds a name as whole words, whatever their case."""
    whole, part = (" ".join(re.findall(r"\w+", words.casefold())) for words in (text, name))
    return bool(part) and f" {part} " in f" {whole} "


def plain_words(text: str) -> str:
    """Texts that are the same words, whatever their case and spacing, have the same plain words."""
    return " ".join(text.casefold().split())


def same_words(first: str, second: str) -> bool:
    return plain_words(first) == plain_words(second)

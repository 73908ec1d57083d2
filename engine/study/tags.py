"""What a name says about equipment."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, Literal, NamedTuple, Self

from .records import Record

_TAG = re.compile(r"\b(?:\d{1,3}-?)?(?:[A-Z]{2,5} \d{2,}|[A-Za-z]{1,5}[-‐‑–]\d+|[A-Za-z]{2,5}\d{2,})[A-Za-z]?\b")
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
_VESSEL_NOUN = re.compile(r"\b(tank|vessel|drum|column|tower|reactor|separator|sphere|exchanger|silo|boiler)\s+$")
_DEVICE_BEFORE = re.compile(
    r"\b(valve|pump|compressor|fan|blower|motor|transmitter|sensor|controller|relay|switch|breaker|damper|detector"
    r"|thermocouple|cooler|heater|closes|opens|shuts|stops|starts|trips)\s+$"
)
_DEVICE_AFTER = re.compile(r"\s+(is\s+|left\s+)?(fail|stick|stuck|trip|stop|open|close|shut|drift|pass)")
_PLACE_BEFORE = re.compile(r"\b(on|of|in|at|for|to|from|into|under|around|near|protects?|protecting)\s+(the\s+)?$")


class Tag(NamedTuple):
    text: str
    role: Literal["device", "listed", "passive"]
    """A passive tag is a vessel or a standard. A listed one looks passive, but somebody typed it as equipment."""

    def joins(self, other: "Tag") -> bool:
        """Whether having this tag on both sides makes them fail together."""
        roles = self.role, other.role
        return "device" in roles or roles == ("listed", "listed")


def plain_tag(tag: str) -> str:
    return re.sub(r"[\W_]", "", tag).casefold()


def _letters(tag: str) -> str:
    return re.sub(r"^\d*|\d.*$", "", plain_tag(tag))


def _is_passive(tag: str, before: str, after: str) -> bool:
    """V-101 is a vessel in "Outlet of V-101 is blocked", and a valve in "V-101 sticks" or "Trip closes V-101"."""
    letters = _letters(tag)
    if letters in _NO_EQUIPMENT:
        return True
    if _VESSEL_NOUN.search(before):
        return letters in _VESSEL_LETTERS or (len(letters) == 1 and letters != "p")
    acts = _DEVICE_BEFORE.search(before) or (_DEVICE_AFTER.match(after) and not _PLACE_BEFORE.search(before))
    return letters in _VESSEL_LETTERS and not acts


@lru_cache(maxsize=1 << 16)
def named_tags(name: str) -> tuple[Tag, ...]:
    return tuple(
        Tag(
            found[0],
            "passive"
            if _is_passive(found[0], name[: found.start()].lower(), name[found.end() :].lower())
            else "device",
        )
        for found in _TAG.finditer(name)
    )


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
            *(Tag(tag, "listed" if _letters(tag) in passive else "device") for tag in listed),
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


def same_words(first: str, second: str) -> bool:
    return first.casefold().split() == second.casefold().split()

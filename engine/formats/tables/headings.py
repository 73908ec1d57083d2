"""What a column's heading says: its words, its number in a series, and its unit."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from .grid import looks_numeric

_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]?")
_RAISED = re.compile("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PERIOD = r"(?:hours?|hrs?|h|minutes|days?|weeks?|months?|years?|yrs?)"
_POWER = r"(?:[x×*]\s*)?(?:10\^|1?e)[+-]?\d+"
_AMOUNT = rf"(?:{_POWER}|[\d,]+|thousand|million|billion)"
_RATE = rf"(?:per\s|an?\s|1?\s?/)\s*(?:{_AMOUNT}\s*)?(?:operating\s)?(?:{_PERIOD}|y|a|d|annum)"
_UNIT = rf"(?:{_POWER}\s*)?{_RATE}|{_PERIOD}(?:\^?-1)?|{_POWER}|%|percent|[km]\s?[$€£]|thousands|millions|fpmh"
_TRAILING_UNIT = re.compile(rf"(?:\s(?:in\s)?|(?=[/%]))({_UNIT})\.?$", re.IGNORECASE)
_PERIODIC = {"hourly": "per hour", "daily": "per day", "weekly": "per week", "monthly": "per month"}
_NO_UNIT = re.compile(
    r"avg\.?|average|mean|best|(best )?estimated?|assumed|claimed|optional|if any|s|(per|on) (demand|failure)|pfd"
    r"|y(es)?/no?|-|0 ?(-|–|to|\.\.) ?1|probability|\d?",
    re.IGNORECASE,
)
_ORDINALS = {"first": "1", "second": "2", "third": "3", "fourth": "4", "fifth": "5", "sixth": "6"}
_ABBREVIATED = {"prob": "probability", "freq": "frequency", "sev": "severity", "lik": "likelihood"}
_NOTES = {"note", "comment", "remark", "description", "reference", "ref", "source", "justification", "basis"}
_LABELS = {"index", "id", "no", "nr", "number", "row", "serial", "tag", "year", "item", "rev", "revision", "sn"}


@dataclass(frozen=True)
class Heading:
    words: tuple[str, ...]
    """In lower case and in the singular."""
    number: str
    """The 2 of "IPL 2 PFD"."""
    unit: str

    def has(self, words: str) -> bool:
        """Whether it has any of these words."""
        return not set(self.words).isdisjoint(words_of(words))

    @property
    def is_note(self) -> bool:
        return not _NOTES.isdisjoint(self.words[-1:])

    @property
    def is_label(self) -> bool:
        """Whether it numbers or tags the rows."""
        return not _LABELS.isdisjoint(self.words[-1:])


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).replace("#", " no ")
    words = map(_singular, re.findall(r"[^\W\d_]+", spaced.casefold()))
    return tuple(_ABBREVIATED.get(word, word) for word in words)


def _singular(word: str) -> str:
    if len(word) < 4 or word.endswith(("ss", "us", "is")):
        return word
    return word[:-3] + "y" if word.endswith("ies") else word.removesuffix("s")


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    text = re.sub(r"^Pr?\s?\((?!per |avg|mean|best)([A-Za-z ]{4,})\)", r"probability of \1", _plain(text))
    bracketed = [inside.strip() for inside in _BRACKETS.findall(text)]
    units = [inside for inside in bracketed if not _NO_UNIT.fullmatch(inside)]
    bare = " ".join(_BRACKETS.sub(" ", text).replace("_", " ").split())
    if trailing := _TRAILING_UNIT.search(bare):
        bare = bare[: trailing.start()]
        units = [trailing[1]] if units == [trailing[1]] else [*units, trailing[1]]
    # What is still raised marks a footnote.
    bare = re.sub(r"\^\d+|(?<=\d)(st|nd|rd|th)\b|#(?=\s*\d)|\b[Yy]/[Nn]\b", "", bare)
    bare = re.sub(r"\b(?<=[A-Za-z]{3} )([A-E])$", lambda letter: str(ord(letter[1]) - ord("A") + 1), bare)
    words = words_of(bare)
    numbers = [*re.findall(r"\d+", bare), *(_ORDINALS[word] for word in words if word in _ORDINALS)]
    numbers += filter(str.isdigit, bracketed)
    units = units or [_PERIODIC[word] for word in words if word in _PERIODIC]
    return Heading(tuple(word for word in words if word not in _ORDINALS), "".join(numbers[:1]), " ".join(units))


def is_unit(text: str) -> bool:
    """Whether a cell holds a unit of time, a rate, a currency or a percentage sign, and nothing else."""
    return re.fullmatch(f"{_UNIT}|[$€£]", _plain(text), re.IGNORECASE) is not None and not looks_numeric(text)


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", _RAISED.sub(lambda power: "^" + power[0], text)).replace("−", "-")

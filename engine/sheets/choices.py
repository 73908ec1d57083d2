"""Which of many choices a typed text means, found without reading through them all."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from ..study.errors import BowknotError
from ..suggest.words import plain_words

_MOST_LISTED, _PIECE = 12, 3


class Choices:
    def __init__(self, choices: Iterable[str]) -> None:
        self.all = list(choices)
        self._sorted = sorted((choice.casefold(), choice) for choice in self.all)

    def _first_two(self, words: str) -> list[tuple[str, str]]:
        """In sorted order, the choices that are these words come first, and then those that start with them."""
        at = bisect_left(self._sorted, (words, ""))
        return self._sorted[at : at + 2]

    def exactly(self, text: str) -> str | None:
        """The one choice that the text is, if there is just one."""
        words = plain_words(text)
        found = [choice for folded, choice in self._first_two(words) if folded == words]
        return found[0] if len(found) == 1 else None

    def chosen(self, text: str) -> str:
        """The choice that the text is, or is the start of."""
        if (exact := self.exactly(text)) is not None:
            return exact
        words = plain_words(text)
        found = [choice for folded, choice in self._first_two(words) if folded.startswith(words)]
        if len(found) == 1:
            return found[0]
        listed = ", ".join(self.all[:_MOST_LISTED]) + (", …" if len(self.all) > _MOST_LISTED else "")
        raise BowknotError("", f'"{text.strip()}" is not one of the choices', f"Use one of: {listed or 'none yet'}.")

    def searched(self, text: str) -> str:
        """The choice that the text is, or is the start of, or else the only one that holds all its words."""
        if (exact := self.exactly(text)) is not None:
            return exact
        words = text.casefold().split()
        rarest = min((self._holding.get(piece, []) for word in words for piece in _pieces(word)), key=len, default=None)
        candidates = self.all if rarest is None else rarest
        holding = [choice for choice in candidates if all(word in choice.casefold() for word in words)]
        return holding[0] if len(holding) == 1 else (Choices(holding) if holding else self).chosen(text)

    @cached_property
    def _holding(self) -> dict[str, list[str]]:
        """For each run of a few letters, the choices that hold it."""
        found = defaultdict(list)
        for choice in self.all:
            for piece in _pieces(choice.casefold()):
                found[piece].append(choice)
        return found


def _pieces(text: str) -> set[str]:
    return {text[at : at + length] for at in range(len(text)) for length in range(1, _PIECE + 1)}


def chosen(text: str, choices: Sequence[str]) -> str:
    """The choice that the text is, or is the start of. For many texts among many choices, keep a `Choices`."""
    return Choices(choices).chosen(text)

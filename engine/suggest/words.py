"""Comparing names as people do."""

import re

SMALL_WORDS = frozenset(("the", "on", "of", "at", "in", "for", "to", "from", "by", "with", "and", "or", "via"))


def plain_words(text: str) -> str:
    """The text without its letter case and its spacing."""
    return " ".join(text.casefold().split())


def same_words(first: str, second: str) -> bool:
    return plain_words(first) == plain_words(second)


def bare_words(text: str) -> list[str]:
    """The words without their letter case and their punctuation."""
    return re.findall(r"\w+", text.casefold())

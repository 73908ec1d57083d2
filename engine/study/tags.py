"""What a name says about equipment."""

import re

_TAG = re.compile(r"\b(?:\d{1,3}-?)?(?:[A-Z]{2,5} \d{2,}|[A-Za-z]{1,5}[-‐‑–]\d+|[A-Za-z]{2,5}\d{2,})[A-Za-z]?\b")


def tags_in(words: str) -> tuple[str, ...]:
    """Equipment tags such as PICA-1 or VE109, as a start for the check of independence."""
    return tuple(dict.fromkeys(_TAG.findall(words)))


def plain_tag(tag: str) -> str:
    return re.sub(r"[\W_]", "", tag).casefold()


def mentions(text: str, name: str) -> bool:
    """Whether a text holds a name as whole words, whatever their case."""
    whole, part = (" ".join(re.findall(r"\w+", words.casefold())) for words in (text, name))
    return bool(part) and f" {part} " in f" {whole} "


def same_words(first: str, second: str) -> bool:
    return first.casefold().split() == second.casefold().split()

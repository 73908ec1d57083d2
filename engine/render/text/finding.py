"""A result in words never goes without its warnings."""

from typing import NamedTuple


class Finding(NamedTuple):
    words: str
    warnings: tuple[str, ...] = ()

    def __str__(self) -> str:
        """For a record that has room for only one text."""
        return " ".join([self.words, *(f"Warning: {text}" for text in self.warnings)])

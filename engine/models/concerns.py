"""A warning that the user can act on."""

from dataclasses import dataclass
from typing import Literal

from ..study.records import Key

Kind = Literal[
    "age",
    "beyond horizon",
    "chance as frequency",
    "cost",
    "counted twice",
    "cut off",
    "design factor",
    "far from best",
    "lasting threat",
    "late new life",
    "level wear",
    "means multiplied",
    "money value",
    "never reached",
    "never repaired",
    "no duration",
    "no frequency",
    "not a line",
    "not per year",
    "overhaul",
    "own test interval",
    "paths",
    "phi factors",
    "taken as independent",
    "uncredited in LOPA",
    "unit",
]


@dataclass(frozen=True)
class Concern:
    """It is shown with the result as a warning, and `checks/concerns.py` puts it as a question."""

    kind: Kind
    about: tuple[Key, ...]
    finding: str
    cure: str
    part: str = ""
    """What tells it from others of its kind about the same elements, such as a barrier's id."""

    @property
    def subject(self) -> str:
        return ":".join(filter(None, (*(name for _, name in self.about), self.part)))

    def __str__(self) -> str:
        return f"{self.finding} {self.cure}"

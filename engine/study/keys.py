"""Names for things that have no id of their own. Each is written as text, and read back, in one place."""

import json
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

Path = tuple[int, ...]
"""A branch of an event tree: the position taken at each fork from the start."""


class Selection(NamedTuple):
    """What a diagram, a comment or a message points at: "node:pump", "barrier:trip", "end:0.1"."""

    kind: str
    name: str = ""

    @classmethod
    def on_path(cls, kind: str, path: Path) -> Selection:
        return cls(kind, ".".join(map(str, path)))

    @classmethod
    def of_pair(cls, kind: str, first: str, second: str) -> Selection:
        """Such as a threat and a barrier on its line."""
        return cls(kind, json.dumps([first, second], ensure_ascii=False))

    @property
    def pair(self) -> tuple[str, str]:
        first, second = json.loads(self.name)
        return first, second

    @classmethod
    def parse(cls, text: str) -> Selection:
        kind, _, name = text.partition(":")
        return cls(kind, name)

    def __str__(self) -> str:
        return f"{self.kind}:{self.name}"


class PartKey(NamedTuple):
    """One member's part of a whole, such as a component's share of the failure rate: "failure_rate[seal]"."""

    whole: str
    member: str = ""

    @classmethod
    def parse(cls, text: str) -> PartKey:
        """A key without brackets is the whole itself."""
        whole, _, member = text.removesuffix("]").partition("[")
        return cls(whole, member)

    def __str__(self) -> str:
        return f"{self.whole}[{self.member}]"


class Window(Enum):
    """Among the parameters' values: the years from now that a yearly result is for, where it changes with age."""

    START = auto()
    END = auto()
    ALL_NEW = auto()
    """If it is there: the year in which every component is taken to be new, and to have no plan."""


class Setting(Enum):
    """Among the parameters' values: a setting of the study, where the working gives it a name."""

    MISSION_TIME = auto()


class Computed(NamedTuple):
    """Among the parameters' values: what a parameter's source gives, before the value that was set in its place."""

    parameter: str


@dataclass(frozen=True)
class Chosen:
    """Among the parameters' values: true where a sample adopts this alternative."""

    alternative: str


@dataclass(frozen=True)
class OwnRange:
    """Among the parameters' values: the draws of a range that an alternative gives a parameter."""

    alternative: str
    parameter: str


@dataclass(frozen=True)
class Under:
    """Among the parameters' values: what one would be if, of the alternatives that change it, only these held."""

    parameter: str
    alternatives: tuple[str, ...]


@dataclass(frozen=True)
class AtBest:
    """Among the parameters' values: what a parameter's source gives at the best estimates, for each sample's set."""

    parameter: str


class Trial(Enum):
    """Among the parameters' values, where each sample is a set of alternatives in some trial."""

    NUMBER = auto()
    """Samples with the same number have the same draws. 0 is the best estimates."""

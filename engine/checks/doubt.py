"""What each kind of check gives: a question, and what each answer does to the study."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from ..study.holders import Address, Holder, holders_among, replacing_holders
from ..study.records import Key
from ..study.schema import Study

Edit = Callable[[Study], Study]
_MOST_NAMED = 3


@dataclass(frozen=True)
class Doubt:
    """It becomes a check if its other answer would change a result."""

    kind: str
    subject: str
    """What tells it from others of its kind. It is made of ids, so it outlasts a change of name."""
    question: str
    assumed: str
    """The answer that the results follow meanwhile."""
    other: str
    about: tuple[Key, ...]
    """The elements that the other answer changes."""
    overrule: Edit | None
    """Gives the other answer. None where that takes more than a click."""
    confirm: Edit | None = None
    """Marks suggestions as confirmed. Without it, the answer is kept among the study's accepted checks."""
    least_change: float = 0.0
    """It is not asked unless some result would change by this share."""
    bears_on: Literal["results", "totals", "verdict", "ranges"] = "results"
    """What must change for it to be asked. Ranges always do."""
    leaves_a_gap: bool = False
    """Whether the other answer needs a number that is still to be typed. It is then asked without being weighed."""

    @property
    def id(self) -> str:
        return f"{self.kind}/{self.subject}"


def owner_of(address: Address) -> Key:
    return ("model", address[1]) if address[0] == "barrier" else (address[0], address[1])


@dataclass(frozen=True)
class HolderEdit:
    """An edit to some causes, barriers or events, as they are when it is made."""

    changes: Mapping[Address, Callable[[Holder], Holder]]

    def __call__(self, study: Study) -> Study:
        return with_edits(study, [self])


def with_edits(study: Study, edits: Iterable[Edit]) -> Study:
    """Make the edits in turn. A run of edits to holders costs one validation of the study, however long it is."""
    for _, run in groupby(edits, key=type):
        changes: list[tuple[Address, Callable[[Holder], Holder]]] = []
        for edit in run:
            if isinstance(edit, HolderEdit):
                changes += edit.changes.items()
            else:
                study = edit(study)
        if changes:
            holders = dict(holders_among(study.elements()))
            for address, change in changes:
                if address in holders:
                    holders[address] = change(holders[address])
            changed = {address: holders[address] for address, _ in changes if address in holders}
            study = study.changed(**replacing_holders(study, changed))
    return study


def listed(names: Iterable[str]) -> str:
    quoted = [f'"{name}"' for name in dict.fromkeys(names)]
    if len(quoted) > _MOST_NAMED:
        quoted[_MOST_NAMED - 1 :] = [f"{len(quoted) - _MOST_NAMED + 1} others"]
    return " and ".join(filter(None, (", ".join(quoted[:-1]), quoted[-1])))

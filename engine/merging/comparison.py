"""A colleague's changes, each of which can be taken or left on its own."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property

from ..study.errors import BowknotError
from ..study.schema import Study
from .deltas import Author, Delta, deltas_between, with_deltas
from .ties import Ties


@dataclass(frozen=True)
class Change:
    """Deltas that need each other, such as a new event, its number and its place in a gate."""

    deltas: tuple[Delta, ...]

    @cached_property
    def author(self) -> Author:
        authors = {delta.author for delta in self.deltas}
        return authors.pop() if len(authors) == 1 else "both"

    @cached_property
    def identity(self) -> Hashable:
        """It is the same in any comparison that offers the same thing."""
        return frozenset((delta.path, delta.theirs) for delta in self.deltas)


@dataclass(frozen=True)
class Comparison:
    mine: Study
    theirs: Study
    base: Study | None
    """The version that both came from. Without one, every difference counts as their change."""

    @cached_property
    def changes(self) -> list[Change]:
        base = self.base or self.mine
        deltas = deltas_between(base, self.mine, self.theirs)
        changes = _tied_together(deltas, Ties(base, self.mine, self.theirs))
        return sorted(changes, key=lambda change: change.author != "both")

    @property
    def offered(self) -> list[Change]:
        """The clashes, and then the changes that only they have made."""
        return [change for change in self.changes if change.author != "mine"]

    def taking(self, changes: Iterable[Change]) -> Study:
        try:
            return with_deltas(self.mine, self.theirs, (delta for change in changes for delta in change.deltas))
        except BowknotError as error:
            fault = "; ".join(f"{problem.place}: {problem.cause}" for problem in error.problems[:3])
            raise BowknotError(
                "These choices",
                f"they do not fit together. {fault}",
                "Choose otherwise for a change that touches this.",
            ) from None


def _tied_together(deltas: list[Delta], ties: Ties) -> list[Change]:
    groups = [[position] for position in range(len(deltas))]
    first_with: dict[Hashable, int] = {}
    for position, delta in enumerate(deltas):
        # What I changed alone is never loosely tied to what they changed.
        loose = (("loose", delta.author == "mine", subject) for subject in ties.loose(delta))
        for subject in (*ties.firm(delta), *loose):
            smaller, larger = sorted((groups[first_with.setdefault(subject, position)], groups[position]), key=len)
            if smaller is not larger:
                larger += smaller
                for member in smaller:
                    groups[member] = larger
    distinct = {id(group): group for group in groups}.values()
    return [Change(tuple(deltas[position] for position in sorted(group))) for group in distinct]

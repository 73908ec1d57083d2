"""One file from a colleague: how it is related to my study, what it offers, and what is remembered of it."""

import time
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Literal

from ..store.revisions import new_study_id
from ..study.schema import Study, fingerprint_of
from ..workspace import Head, Workspace
from .ancestry import Ancestry, latest_origins, moment_of, own_origin, stamped
from .comparison import Change, Comparison
from .namesakes import in_my_ids

Relation = Literal["shared", "older", "unknown", "unrelated"]
"""Whether a shared version is known; or else why their changes cannot be told from mine."""
_LEAST_SHARE_IN_COMMON = 0.25
_EARLIER_FILES_SEARCHED = 5


@dataclass(frozen=True)
class Exchange:
    comparison: Comparison
    relation: Relation
    left_before: frozenset[Hashable]
    """The identities of the changes that an earlier file offered too, and that I left then."""

    def suggestion_for(self, change: Change) -> bool | None:
        """Tell whether a change is taken unless the user says otherwise. A clash has no answer until it is given."""
        if self.relation != "shared" or change.author == "mine" or change.identity in self.left_before:
            return False
        return None if change.author == "both" else True

    def settled(self, taken: Iterable[Change]) -> Study:
        """Give my study with these changes. It remembers the file, so that the others count as left."""
        merged = self.comparison.taking(taken)
        if self.relation == "unrelated":
            return merged
        return merged.changed(came_from=latest_origins((*merged.came_from, *self.comparison.theirs.came_from)))


def exchange_with(workspace: Workspace, head: Head, theirs: Study) -> Exchange:
    mine, ancestry, origin = head.study, Ancestry(workspace, head), own_origin(theirs)
    is_older = origin is not None and ancestry.is_behind(origin)
    base = None if is_older else ancestry.base_for(theirs)
    relation: Relation = "shared"
    if base is None:
        relation = "older" if is_older else "unknown" if _looks_related(mine, theirs) else "unrelated"
    if base or relation == "unrelated":
        # A file that was edited in Excel does not say by whom.
        their_tag = _tag(origin.copy_id if origin else "")
        theirs = in_my_ids(base or Study(), mine, theirs, _tag(head.study_id), their_tag)
    theirs = stamped(theirs, *((origin.copy_id, origin.saved) if origin else (new_study_id(), moment_of(time.time()))))
    earlier = [study for study in ancestry.answered_files[-_EARLIER_FILES_SEARCHED:] if base and study is not base]
    left = frozenset(
        change.identity
        for study in earlier
        if base and _follows(study, base)
        for change in Comparison(mine, study, base).offered
    )
    return Exchange(Comparison(mine, theirs, base), relation, left)


def _follows(study: Study, base: Study) -> bool:
    """Tell whether that file came from this base, so that what it differs in was offered to me."""
    last = base.came_from[-1]
    return any((origin.copy_id, origin.saved) == (last.copy_id, last.saved) for origin in study.came_from[:-1])


def _tag(copy_id: str) -> str:
    return fingerprint_of({"copy": copy_id})[:4]


def _looks_related(mine: Study, theirs: Study) -> bool:
    if {origin.copy_id for origin in mine.came_from} & {origin.copy_id for origin in theirs.came_from}:
        return True
    own, other = mine.index.elements.keys(), theirs.index.elements.keys()
    return len(own & other) >= _LEAST_SHARE_IN_COMMON * min(len(own), len(other))

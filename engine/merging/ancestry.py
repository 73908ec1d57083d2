"""Stamping an exported study with what it came from, and finding the version that two copies share.

A file only names versions. Their content stays in the workspace: my own in the study's history, and each colleague's
file beside it.
"""

from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime
from functools import cached_property

from ..store.revisions import DamagedRevision
from ..study.errors import BowknotError
from ..study.origins import Origin
from ..study.records import plain
from ..study.schema import Study, fingerprint_of
from ..workspace import Head, Workspace
from .comparison import Comparison

Version = tuple[str, str]
"""A copy's id, and when that version of it was saved."""


def moment_of(seconds: float) -> str:
    """Write a time so that later ones sort later."""
    return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%dT%H:%M:%S.%fZ}"


def _check_of(study: Study) -> str:
    return fingerprint_of(plain(study, "came_from"))


def stamped(study: Study, copy_id: str, saved: str) -> Study:
    """Give the study as that version of that copy. Earlier checks go, as one could confirm a guess at old content."""
    others = (origin.changed(check="") for origin in study.came_from if origin.copy_id != copy_id)
    return study.changed(came_from=(*others, Origin(copy_id=copy_id, saved=saved, check=_check_of(study))))


def for_export(workspace: Workspace, head: Head) -> Study:
    """Give the saved study as it goes to a colleague."""
    saved = next((one.saved for one in workspace.history(head.study_id) if one.id == head.revision), None)
    return head.study if saved is None else stamped(head.study, head.study_id, moment_of(saved))


def own_origin(study: Study) -> Origin | None:
    """Give the version that a file is. There is none if it was edited outside the dashboard, or never exported."""
    last = study.came_from[-1:]
    return last[0] if last and last[0].check == _check_of(study) else None


def latest_origins(origins: Iterable[Origin]) -> tuple[Origin, ...]:
    latest = {origin.copy_id: origin for origin in sorted(origins, key=lambda origin: origin.saved)}
    return tuple(origin.changed(check="") for origin in latest.values())


class Ancestry:
    """The versions of one study that a workspace holds."""

    def __init__(self, workspace: Workspace, head: Head) -> None:
        self._workspace, self._head = workspace, head
        self._history = workspace.history(head.study_id)
        self._known = {origin.copy_id: origin.saved for origin in head.study.came_from}
        self._known.pop(head.study_id, None)

    @cached_property
    def _received(self) -> dict[Version, Study]:
        """The file that the study was opened from, and those that it was compared with, the latest last."""
        found = {}
        for revision in reversed(self._history):
            if revision.is_received or revision is self._history[-1]:
                with suppress(DamagedRevision):
                    if origin := own_origin(study := self._workspace.revision(revision.id)):
                        found[origin.copy_id, origin.saved] = study
        return found

    @property
    def answered_files(self) -> list[Study]:
        """The colleagues' files whose changes were taken or left, unless that was undone. The latest comes last."""
        return [study for (copy_id, saved), study in self._received.items() if saved <= self._known.get(copy_id, "")]

    def is_behind(self, origin: Origin) -> bool:
        """Tell whether a later version of that copy has gone into the study already."""
        return origin.saved < self._known.get(origin.copy_id, "")

    def shared_with(self, theirs: Study) -> list[Study]:
        """Give the latest versions that have gone into both studies. There are two if files crossed in the post."""
        shared = []
        for origin in theirs.came_from:
            received = self._received.get((origin.copy_id, min(origin.saved, self._known.get(origin.copy_id, ""))))
            if study := received or self._own_version(origin):
                shared.append(study)
        return [study for study in shared if not any(_came_after(other, study) for other in shared)]

    def _own_version(self, origin: Origin) -> Study | None:
        # By its time alone, since a study that is restored as a copy has another id and the same times.
        for revision in self._history:
            if not revision.is_received and moment_of(revision.saved) == origin.saved:
                with suppress(DamagedRevision):
                    return stamped(self._workspace.revision(revision.id), origin.copy_id, origin.saved)
        return None

    def base_for(self, theirs: Study) -> Study | None:
        """Give the version from which their changes and mine are counted, if one is known."""
        shared = self.shared_with(theirs)
        if len(shared) < 2:
            return next(iter(shared), None)
        first, *others = sorted(shared, key=lambda study: study.came_from[-1].saved)
        for other in others:
            if (joined := self._joined(first, other)) is None:
                return None
            first = joined
        return first

    def _joined(self, first: Study, second: Study) -> Study | None:
        """Merge two shared versions, as both of us have since done. Where they clash, neither counts as shared."""
        seen = {origin.copy_id: origin for origin in first.came_from}
        earlier = (
            min(origin, seen[origin.copy_id], key=lambda version: version.saved)
            for origin in second.came_from
            if origin.copy_id in seen
        )
        base = self.base_for(Study(came_from=tuple(earlier)))
        if base is None:
            return None
        joined = base
        with suppress(BowknotError):
            for study, other in ((first, second), (second, first)):
                undisputed = Comparison(other, study, base).offered
                paths = {delta.path for change in undisputed if change.author == "theirs" for delta in change.deltas}
                step = Comparison(joined, study, base)
                joined = step.taking(change for change in step.offered if change.deltas[0].path in paths)
            return joined.changed(came_from=latest_origins((*first.came_from, *second.came_from)))
        return base


def _came_after(later: Study, earlier: Study) -> bool:
    own = earlier.came_from[-1]
    return any(origin.copy_id == own.copy_id and origin.saved >= own.saved for origin in later.came_from[:-1])

"""What can befall the workspace's file."""

import sqlite3
from contextlib import closing

from engine.study.schema import Study


def named_in_turn(workspace, *names):
    """A study with a revision for each name."""
    head = workspace.create(Study(name=names[0]), "Started")
    for name in names[1:]:
        head = workspace.save(head.study_id, head.revision, Study(name=name), f"Renamed to {name}")
    return head


def names_in_history(workspace, study_id):
    return [workspace.revision(revision.id).name for revision in reversed(workspace.history(study_id))]


def tamper(workspace, statement, *values):
    with closing(sqlite3.connect(workspace.path)) as store, store:
        store.execute(statement, values)


def damage(workspace, revision, content=b"\x78\x01 not what was written"):
    tamper(workspace, "UPDATE revisions SET content = ? WHERE id = ?", content, revision)

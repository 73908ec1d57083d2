"""What a study remembers of the copies that it came from."""

from .records import Id, Record


class Origin(Record):
    """One version of one person's copy of a study. It names that version, and holds nothing of what was in it."""

    copy_id: Id
    """The random id that the copy has in its owner's workspace."""
    saved: Id
    """When that version was saved, in UTC."""
    check: str = ""
    """On a file's own origin: a hash of the file as it was exported, which shows whether it was edited since."""

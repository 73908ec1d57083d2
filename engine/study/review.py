"""What a review leaves behind: comments, and decisions tied to the model as it then stood."""

from .records import Id, Record


class Comment(Record):
    """It outlives what it is about."""

    about: str = ""
    """"space:id" of an element, with "/part" for a barrier or an end event; empty for the whole study."""
    subject: str = ""
    """What that was called at the time."""
    text: Id
    author: str = ""
    when: str = ""


class RecordedDecision(Record):
    choice: Id
    reasons: Id
    author: str = ""
    when: str = ""
    verdict: str = ""
    """What the results said at the time."""
    revision: int | None = None
    fingerprint: str

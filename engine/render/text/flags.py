"""Messages for those who have no command line."""

import re

_FLAGS = re.compile(r" \(--[a-z][^()]*\)")


def without_flags(message: object) -> str:
    """A message that both may meet gives its flags in brackets, as in "Leave out blanks (--skip-blank)"."""
    return _FLAGS.sub("", str(message))

"""What Chinese, Arabic and other scripts need, to fit their room and to leave our numbers in place."""

import re
import unicodedata

_RIGHT_TO_LEFT = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff"
_NAME = re.compile(f"[{_RIGHT_TO_LEFT}].*?(?=[:;] | · | \\(|, \\d|\\)?$)")
"""From a right-to-left letter up to the next of the signs that we put between a name and a number."""
_DIRECTION_CONTROLS = re.compile("[\u202a-\u202e\u2066-\u2069]")


def is_wide(character: str) -> bool:
    return unicodedata.east_asian_width(character) in "WF"


def is_right_to_left(character: str) -> bool:
    return unicodedata.bidirectional(character) in ("R", "AL")


def isolated(line: str) -> str:
    """Set each right-to-left name apart, so that it cannot draw the numbers beside it into its own order.

    An embedding and a left-to-right mark do what Unicode's isolates do, and Office does not show them as boxes.
    A name's own controls are dropped, as one left open would reverse the digits after it.
    """
    return _NAME.sub("\u202b\\g<0>\u202c\u200e", _DIRECTION_CONTROLS.sub("", line))

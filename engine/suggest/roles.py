"""Whether a safeguard is a person or a control loop, from its name."""

import re

_SAFETY_SYSTEM = re.compile(r"\b(trip|sis|sif|sil ?\d|esd|hipps|shutdown|interlock)\b", re.IGNORECASE)
_PERSON = re.compile(r"\b(operators?|manual(ly)?|procedure|human|alarm)\b", re.IGNORECASE)
_CONTROL_LOOP = re.compile(
    r"\b(bpcs|dcs|control loop|controller|[lptf]ica?\d*|(level|pressure|temperature|flow) control)\b", re.IGNORECASE
)


def limited_role(name: str) -> str:
    """What it seems to be, if that is something whose credit is usually limited. Otherwise empty."""
    if _CONTROL_LOOP.search(name):
        return "a control loop"
    return "a person's response" if _PERSON.search(name) and not _SAFETY_SYSTEM.search(name) else ""

"""Whether a safeguard is a person, a control loop, a trip or a relief device, from its name."""

import re

TRIP = re.compile(r"\b(trips?|sis|sif|sil[ -]?\d|esd|hipps|shut[ -]?down|interlock)\b", re.IGNORECASE)
RELIEF = re.compile(r"\b(vents?|relief|relieves?|breather)\b", re.IGNORECASE)
_PERSON = re.compile(r"\b(operators?|manual(ly)?|procedure|human|alarm)\b", re.IGNORECASE)
_CONTROL_LOOP = re.compile(
    r"\b(bpcs|dcs|control loop|controller|[lptf]ica?\d*|(level|pressure|temperature|flow) control)\b", re.IGNORECASE
)


def limited_role(name: str) -> str:
    """What it seems to be, if that is something whose credit is usually limited. Otherwise empty."""
    if _CONTROL_LOOP.search(name):
        return "a control loop"
    return "a person's response" if _PERSON.search(name) else ""

"""The trade's abbreviations, for listeners who do not know them."""

import re
from collections.abc import Iterable

_MEANINGS = {
    "ALARP": "as low as reasonably practicable, so a safety measure is due unless its cost is out of proportion",
    "HAZOP": "hazard and operability study, in which a team lists how a plant can deviate from its design",
    "LOPA": "layer of protection analysis, which sets how often an event gets past its safeguards against a target",
    "PFD": "the chance that a safeguard fails when it is needed",
    "PFDavg": "the chance that a safeguard fails when it is needed, averaged over the time between its tests",
    "SIL": "safety integrity level, from 1 to 4, of which each cuts the risk ten times more than the last",
}


def explanations(texts: Iterable[str]) -> list[str]:
    """A sentence for each abbreviation that these texts use."""
    words = set(re.findall(r"\w+", " ".join(texts)))
    return [f"{term}: {meaning}." for term, meaning in _MEANINGS.items() if term in words]

"""A HAZOP worksheet."""

from datetime import date
from typing import Annotated, Literal

from .records import Day, Element, Id, Record, Ref, capital

GUIDE_WORDS = ("No", "More", "Less", "As well as", "Part of", "Reverse", "Other than", "Early", "Late")
DEVIATIONS = {
    "Flow": {
        "No": "No flow",
        "More": "High flow",
        "Less": "Low flow",
        "Reverse": "Reverse flow",
        "Other than": "Misdirected flow",
    },
    "Pressure": {"More": "High pressure", "Less": "Low pressure", "Reverse": "Vacuum"},
    "Temperature": {"More": "High temperature", "Less": "Low temperature"},
    "Level": {"No": "Empty", "More": "High level", "Less": "Low level"},
    "Composition": {"As well as": "Contamination", "Part of": "Ingredient missing", "Other than": "Wrong material"},
    "Sequence": {"No": "Step left out", "Early": "Step too early", "Late": "Step too late"},
}
"""Suggestions, by process parameter and guide word."""


def deviation(guide_word: str, parameter: str) -> str:
    return DEVIATIONS.get(parameter, {}).get(guide_word) or capital(f"{guide_word} {parameter.lower()}".strip())


class HazopNode(Element):
    """A section of the plant."""

    space = "hazop_node"
    noun = "HAZOP node"

    intent: str = ""


class Action(Record):
    action: Id
    owner: str = ""
    status: Literal["open", "in progress", "done", "rejected"] = "open"
    due: Day = ""

    @property
    def is_open(self) -> bool:
        return self.status in ("open", "in progress")

    @property
    def is_overdue(self) -> bool:
        return self.is_open and "" < self.due < date.today().isoformat()


class HazopRow(Element):
    """Its name is the deviation. Its frequency and severity name classes of the study's risk matrix."""

    space = "hazop_row"
    noun = "HAZOP row"

    node: Annotated[str | None, Ref("hazop_node", "node", required=False)] = None
    guide_word: str = ""
    parameter: str = ""
    causes: tuple[str, ...] = ()
    consequence: str = ""
    safeguards: tuple[str, ...] = ()
    frequency: str = ""
    severity: str = ""
    actions: tuple[Action, ...] = ()
    scenario: Annotated[str | None, Ref("model", "LOPA scenario", required=False)] = None
    bow_tie: Annotated[str | None, Ref("model", "bow-tie", required=False)] = None

"""Who looks after a barrier, what can weaken it, and what state it is in today."""

from typing import Annotated, Literal

from pydantic import Field

from .records import Day, Id, Record

Status = Literal["in service", "degraded", "out"]
STATUSES: tuple[Status, ...] = ("in service", "degraded", "out")
TYPES = ("Passive hardware", "Active hardware", "Hardware and people", "Procedure")


class DegradationFactor(Record):
    name: Id
    controls: tuple[str, ...] = ()


class Care(Record):
    owner: str = ""
    type: str = ""
    status: Status = "in service"
    reason: str = ""
    since: Day = ""
    while_degraded: Annotated[float | None, Field(ge=0, le=1)] = None
    """The chance that it fails. Without one, a degraded barrier gets no credit today."""
    factors: tuple[DegradationFactor, ...] = ()

    @property
    def is_impaired(self) -> bool:
        return self.status != "in service"

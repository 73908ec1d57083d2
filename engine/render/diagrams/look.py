"""What the viewer has asked a diagram to show, beyond the model and its values."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ...analysis.posterior import Posterior
from ...formats.numbers import format_number
from ...models.compiled import CompiledStudy
from ...study.care import Care
from ...study.schema import Study

# One hue from dark to light, so that the order survives any kind of colour blindness.
SHADES = ((0.5, "#f08a3c", "50 % or more"), (0.1, "#fdbe85", "10 to 50 %"), (0.01, "#feebd6", "1 to 10 %"))
LIT = "#7b2fbe"


@dataclass(frozen=True)
class Room:
    """In pixels, at the scale where the smallest text is 12 high."""

    width: float
    height: float
    most_height: float = 900
    """Lines and paths are worth some scrolling before they are folded."""


SCREEN, BESIDE_PANEL = Room(1060, 560), Room(820, 560)


@dataclass(frozen=True)
class Look:
    folds: Mapping[str, bool] = field(default_factory=dict)
    """The gates that the viewer has expanded (True) or collapsed."""
    colour_by: str | None = None
    """The measure whose contributions colour the boxes."""
    lit_nodes: frozenset[str] = frozenset()
    lit_paths: frozenset[tuple[int, ...]] = frozenset()
    baseline: CompiledStudy | None = None
    """Values that differ from this study's say what they were."""
    posterior: Posterior | None = None
    """Probabilities given some observations, to show in place of the plain values."""
    room: Room = SCREEN
    fills_room: bool = False
    """Whether light branches are worth their room too."""
    is_lean: bool = False
    """For reading from afar: without owners, notes and asides."""
    shares: Mapping[str, float] = field(default_factory=dict)
    """Filled in while drawing: each node's contribution."""
    frequency_nodes: frozenset[str] = frozenset()
    """Likewise: the nodes whose values are per year."""
    notation: Callable[[float], str] = format_number


def shade(share: float) -> str:
    return next((colour for least, colour, _ in SHADES if share >= least), "white")


def impaired_cares(study: Study) -> dict[tuple[str, ...], Care]:
    """By the identity of each use."""
    return {use.identity: one.care for one in study.barriers if one.care.is_impaired for use in one.uses}


def status_word(care: Care) -> str:
    return "bypassed" if care.status == "out" and "bypass" in care.reason.lower() else care.status


def was(value: float | None, before: float | None) -> str:
    if before is None or format_number(before, 3) == format_number(value, 3):
        return ""
    return f"was {format_number(before, 3)}"

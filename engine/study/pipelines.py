"""A pipeline that third parties may strike, and the route that it takes."""

from collections.abc import Iterator
from typing import Annotated, Literal

from .records import FRACTION, NON_NEGATIVE, POSITIVE, Element, Fault, Lookup, Model, Ref, number

FACTORS = ("location", "cover", "surveillance", "slabs")


class Segment(Element):
    """A stretch of the route. Its factors multiply the hit rate; an empty one is 1. It may have a wall of its own."""

    space = "segment"
    noun = "segment"

    length: Annotated[str | None, number("length", POSITIVE, "km")] = None
    wall: Annotated[str | None, number("own wall", POSITIVE, "mm", required=False)] = None
    location: Annotated[str | None, number("location factor", NON_NEGATIVE, required=False)] = None
    cover: Annotated[str | None, number("cover factor", NON_NEGATIVE, required=False)] = None
    surveillance: Annotated[str | None, number("surveillance factor", NON_NEGATIVE, required=False)] = None
    slabs: Annotated[str | None, number("slab factor", NON_NEGATIVE, required=False)] = None


class Pipeline(Model):
    """Its load is a pressure, or else a design factor on its own wall. The damage distributions are Weibull."""

    noun = "pipeline"

    kind: Literal["pipeline"] = "pipeline"
    diameter: Annotated[str | None, number("diameter", POSITIVE, "mm")] = None
    wall: Annotated[str | None, number("wall", POSITIVE, "mm")] = None
    strength: Annotated[str | None, number("yield strength", POSITIVE, "MPa")] = None
    toughness: Annotated[str | None, number("2/3 Charpy energy", POSITIVE, "J")] = None
    pressure: Annotated[str | None, number("pressure", POSITIVE, "MPa", required=False)] = None
    design_factor: Annotated[str | None, number("design factor", POSITIVE, required=False)] = None
    hit_rate: Annotated[str | None, number("hit rate", NON_NEGATIVE, "per 1000 km yr")] = None
    dent_share: Annotated[str | None, number("share of hits with a dent", FRACTION, "fraction")] = None
    length_shape: Annotated[str | None, number("gouge length shape", POSITIVE)] = None
    length_scale: Annotated[str | None, number("gouge length scale", POSITIVE, "mm")] = None
    depth_shape: Annotated[str | None, number("gouge depth shape", POSITIVE)] = None
    depth_scale: Annotated[str | None, number("gouge depth scale", POSITIVE, "mm")] = None
    dent_shape: Annotated[str | None, number("dent depth shape", POSITIVE)] = None
    dent_scale: Annotated[str | None, number("dent depth scale", POSITIVE, "mm")] = None
    segments: Annotated[tuple[str, ...], Ref("segment", "segment")] = ()

    def measure_keys(self) -> tuple[str, ...]:
        return "rupture", "leak", "ruptures_a_year", "leaks_a_year"

    def gaps(self, study: Lookup) -> Iterator[Fault]:
        if self.pressure and self.design_factor:
            yield "it has both a pressure and a design factor", "Clear one of the two."
        elif not (self.pressure or self.design_factor):
            yield "it has no pressure", "Enter a pressure or a design factor."
        if not self.segments:
            yield "its route has no segments", "Add one."

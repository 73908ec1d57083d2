"""A pipeline's results as words and rows."""

from ...formats.numbers import format_number
from ...models.base import Measure
from ...models.compiled import CompiledStudy
from ...models.pipeline import CompiledPipeline
from ...working.subjects import Result
from .lead import traced


def segment_rows(compiled: CompiledStudy, model: CompiledPipeline) -> list[dict[str, str]]:
    totals = model.measures[2:]
    values = compiled.values(*(part.id for total in totals for part in total.parts))

    def cell(part: Measure) -> str:
        return traced(format_number(values[part.id]), Result(compiled, part.id))

    return [
        {"Segment": segment.title} | {f"{total.name} (per year)": cell(total.parts[n]) for total in totals}
        for n, segment in enumerate(model.segments)
    ]

"""A pipeline's results as words and rows."""

from ...formats.numbers import format_number
from ...models.compiled import CompiledStudy
from ...models.pipeline import CompiledPipeline


def segment_rows(compiled: CompiledStudy, model: CompiledPipeline) -> list[dict[str, str]]:
    totals = model.measures[2:]
    values = compiled.values(*(part.id for total in totals for part in total.parts))
    return [
        {"Segment": segment.title} | {f"{t.name} (per year)": format_number(values[t.parts[n].id]) for t in totals}
        for n, segment in enumerate(model.segments)
    ]

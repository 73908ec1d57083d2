"""A pipeline's results as words and rows."""

from ...formats.numbers import format_number
from ...models.compiled import CompiledStudy
from ...models.pipeline import PER_LENGTH, CompiledPipeline


def pipeline_sentence(compiled: CompiledStudy, model: CompiledPipeline) -> str:
    rupture, leak, ruptures, leaks = (
        format_number(v, 3) for v in compiled.values(*(m.id for m in model.measures)).values()
    )
    return (
        f"{rupture} ruptures and {leak} leaks {PER_LENGTH}. "
        f"On this route that is {ruptures} ruptures and {leaks} leaks a year."
    )


def segment_rows(compiled: CompiledStudy, model: CompiledPipeline) -> list[dict[str, str]]:
    totals = model.measures[2:]
    values = compiled.values(*(part.id for total in totals for part in total.parts))
    return [
        {"Segment": segment.title} | {f"{t.name} (per year)": format_number(values[t.parts[n].id]) for t in totals}
        for n, segment in enumerate(model.segments)
    ]

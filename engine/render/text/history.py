"""How a study has moved, in words."""

from contextlib import suppress

from ...formats.numbers import format_quantity
from ...models.compiled import CompiledStudy
from ...study.errors import BowknotError
from ...study.schema import Study


def movement(before: Study, after: Study) -> str:
    """How the headline measures moved from one revision to the next."""
    old, new = _headlines(before), _headlines(after)
    moves = [
        f"{(new.get(key) or old[key])[0]}: {old.get(key, ('', 'no result'))[1]} → {new.get(key, ('', 'no result'))[1]}"
        for key in old | new
        if old.get(key, ())[1:] != new.get(key, ())[1:]
    ]
    return "; ".join(moves) or "No change in the headline results"


def _headlines(study: Study) -> dict[str, tuple[str, str]]:
    compiled, found = CompiledStudy(study), {}
    for measure in compiled.measures.values():
        # An unfinished model has no result to report.
        with suppress(BowknotError):
            if measure.headline:
                found[measure.id] = measure.name, format_quantity(compiled.values(measure.id)[measure.id], measure.unit)
    return found

"""LOPA scenarios from a table."""

from ...edits import lopa as lopa_edits
from ...edits.elements import with_numbers
from ...study.lopa import Cause, Scenario
from ...study.schema import Study
from ...study.tags import same_words
from .base import Sheet, TableKind


def _lopa(study: Study, sheet: Sheet) -> Study:
    """A row for each layer of each cause."""
    scenarios: dict[str, str] = {}
    causes: dict[tuple[str, str], str] = {}
    stated: dict[tuple[str, ...], float] = {}

    def first_time(row: int, field: str, *owner: str) -> float | None:
        """A number that several rows repeat must be the same in each."""
        value = sheet.number(row, field, "per year" if field in ("frequency", "tolerable") else "")
        known = (field, *owner) in stated
        if value is not None and stated.setdefault((field, *owner), value) != value:
            raise sheet.refusal(
                row, field, f"an earlier row gives {stated[field, *owner]:g} for it", "Make them agree."
            )
        return None if known else value

    for row in sheet.rows:
        with sheet.checking(row):
            name, cause = (sheet.inherited(row, field) or sheet.required(row, field) for field in ("scenario", "cause"))
            if name not in scenarios:
                study = lopa_edits.add_scenario(study, name)
                scenarios[name] = study.models[-1].id
            if (name, cause) not in causes:
                study = lopa_edits.add_cause(study, study.find(Scenario, scenarios[name]), cause)
                causes[name, cause] = study.causes[-1].id
            scenario, own = scenarios[name], causes[name, cause]
            if (value := first_time(row, "tolerable", name)) is not None:
                study = with_numbers(study, study.find(Scenario, scenario), {"tolerable": value})
            if (value := first_time(row, "frequency", name, cause)) is not None:
                study = with_numbers(study, study.find(Cause, own), {"frequency": value})
            for field in ("enabling condition", "conditional modifier"):
                if (value := first_time(row, field, name, cause)) is not None:
                    study = lopa_edits.add_modifier(
                        study, study.find(Cause, own), f"{field.capitalize()}: {cause}", value
                    )
            if sheet.text(row, "layer") or sheet.text(row, "PFD"):
                layer, has_pfd = sheet.required(row, "layer"), bool(sheet.text(row, "PFD"))
                if any(same_words(one.title, layer) and bool(one.pfd) != has_pfd for one in study.layers):
                    cause = f'"{layer}" has a PFD in one place and none in another, but one name is one layer'
                    raise sheet.refusal(row, "PFD", cause, "Give its PFD in each row, or name the two differently.")
                study = lopa_edits.add_layer(study, (own,), layer, sheet.number(row, "PFD"))
    return study


LOPA = TableKind(
    "LOPA scenarios",
    {
        "scenario": ("consequence",),
        "cause": ("initiating event",),
        "frequency": ("initiating frequency",),
        "tolerable": ("tolerable frequency", "target"),
        "layer": ("IPL", "protection layer", "safeguard"),
        "PFD": (),
        "enabling condition": (),
        "conditional modifier": ("modifier",),
    },
    ("scenario", "cause", "frequency"),
    _lopa,
)

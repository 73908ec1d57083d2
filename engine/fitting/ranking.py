"""Every family fitted to the same records, best first."""

from dataclasses import dataclass

from ..study.errors import BowknotError
from .families import FAMILIES
from .fit import Fit
from .likelihood import maximum_likelihood
from .sample import Sample

_CLEARLY_BETTER = 10


@dataclass(frozen=True)
class Ranking:
    fits: dict[str, Fit]
    """By family, the lowest AIC first."""
    refused: dict[str, BowknotError]

    def behind(self, name: str) -> float:
        """How far this family's AIC is above the best."""
        return (self.fits[name].aic or 0.0) - (next(iter(self.fits.values())).aic or 0.0)

    def warnings(self, name: str) -> list[str]:
        if self.behind(name) < _CLEARLY_BETTER:
            return []
        best = next(iter(self.fits.values())).family.title
        return [
            f"The {best} distribution fits these records clearly better: its AIC is lower by {self.behind(name):.0f}."
        ]


def rank_families(sample: Sample) -> Ranking:
    fits, refused = {}, {}
    for name, family in FAMILIES.items():
        try:
            fits[name] = maximum_likelihood(sample, family)
        except BowknotError as error:
            refused[name] = error
    return Ranking(dict(sorted(fits.items(), key=lambda item: item[1].aic or 0.0)), refused)

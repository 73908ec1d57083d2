"""What the other answer to a doubt would do to the decision, at the best estimates."""

import math
from dataclasses import dataclass

from ..decisions.decision import Decision
from ..logic.recent import Recent
from ..study.alternatives import Alternative
from ..study.schema import Study

_known: Recent[Verdict] = Recent(256)


@dataclass(frozen=True)
class Verdict:
    best: Alternative
    totals: dict[str, float]
    """By the alternative's id."""
    called_for: tuple[Alternative, ...]
    """Those that are reasonably practicable, where harm counts."""
    currency: str

    @classmethod
    def on(cls, study: Study) -> Verdict:
        return _known.get(study.model_fingerprint, lambda: cls._of(Decision(study)))

    @classmethod
    def _of(cls, decision: Decision) -> Verdict:
        return cls(
            decision.winner.alternative,
            {appraisal.alternative.id: appraisal.best.total for appraisal in decision.contenders},
            tuple(appraisal.alternative for appraisal in decision.contenders if decision.called_for(appraisal)),
            decision.unit,
        )

    def chooses_as(self, other: Verdict) -> bool:
        ours, theirs = ([alternative.id for alternative in (one.best, *one.called_for)] for one in (self, other))
        return ours == theirs

    def adds_up_as(self, other: Verdict) -> bool:
        return self.totals.keys() == other.totals.keys() and all(
            math.isclose(total, other.totals[name], rel_tol=1e-9) for name, total in self.totals.items()
        )

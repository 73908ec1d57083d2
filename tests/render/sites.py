"""An illustrative site with many LOPA scenarios."""

from engine.edits import lopa as lopa_edits
from engine.edits.elements import with_numbers
from engine.study.schema import Study

TARGET = 1e-4


def site(scenarios=7, missed=3):
    """Scenario n of those that are missed happens n + 1 times as often as its target, and any other that much less."""
    study = Study(name="Reactor area")
    for number in range(1, scenarios + 1):
        study = lopa_edits.add_scenario(study, f"Scenario {number}")
        study = with_numbers(study, study.models[-1], {"tolerable": TARGET})
        frequency = TARGET * (number + 1 if number <= missed else 1 / (number + 1))
        study = lopa_edits.add_cause(study, study.models[-1], f"Upset {number}", frequency)
    return study

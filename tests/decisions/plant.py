"""An illustrative loading bay, for the tests that do a whole job on it."""

from engine.edits import bow_ties, lines
from tests.formats.imports.support import opened

BAY = """Top event,Threat,Frequency,Barrier,PFD,Consequence,Mitigation,Mitigation PFD
Hose bursts,Truck drives off,0.2,Wheel chocks,0.1,Jet fire,Shut-off valve,0.1
Hose bursts,Pump surges,0.05,Relief valve,0.2,,,"""
DEATHS, DAMAGE = 0.5, 2e6
"""Of one jet fire."""


def loading_bay():
    study = opened(BAY).study
    model = bow_ties.add_category(bow_ties.add_category(study.models[0], "Deaths", "deaths"), "Damage", "$")
    study, categories = bow_ties.store(study, model), [one.id for one in model.categories]
    for end in model.ends:
        amounts = (DEATHS, DAMAGE) if end.title == "Jet fire" else (0, 0)
        study = lines.with_amounts(study, study.models[0], end.id, dict(zip(categories, amounts, strict=True)))
    return study

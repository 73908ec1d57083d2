"""Seeded random studies of every kind, and the saved ones."""

from random import Random

from engine import load
from engine.resources import samples
from tests.brute_force import random_bow_tie, random_tree
from tests.decisions.plants import KINDS, PLAIN, TIMED, Plant
from tests.decisions.test_ledger_by_simulation import as_a_study, random_case
from tests.decisions.test_sets import random_start
from tests.support import ROOT
from tests.together.systems import FORMS, entered, random_system


def _plant(seed):
    plant = Plant(seed, (PLAIN, TIMED)[seed % 2], ageing=seed % 3 == 0, yearly=seed % 4 == 2)
    return plant.with_measures(Random(seed).sample(KINDS, 4), late=0.3)


RANDOM = {
    "tree": lambda seed: random_tree(Random(seed)),
    "bow-tie": lambda seed: random_bow_tie(Random(seed)),
    "system": lambda seed: entered(random_system(Random(seed)), FORMS[seed % len(FORMS)]),
    "plant": _plant,
    "start": random_start,
    "ledger": lambda seed: as_a_study(*random_case(seed)),
}
FAULTS = {path.stem: path for path in sorted(ROOT.glob("tests/fixtures/faults/*.json"))}
SAVED = samples() | FAULTS | {"format 4": ROOT / "tests/fixtures/study_v4.json"}


def random_cases(seeds):
    return [f"{kind} {seed}" for kind in RANDOM for seed in seeds]


def study_of(case):
    if case in SAVED:
        return load(SAVED[case])
    kind, _, seed = case.rpartition(" ")
    return RANDOM[kind](int(seed))

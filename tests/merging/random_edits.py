"""Seeded edits of every kind, made as the dashboard makes them."""

from contextlib import suppress

from engine.edits import bow_ties, lopa, trees
from engine.edits.elements import named, put
from engine.edits.review import add_comment
from engine.study.alternatives import Alternative, Override
from engine.study.bow_ties import BowTie
from engine.study.care import Care
from engine.study.errors import BowknotError
from engine.study.lopa import Scenario
from tests.support import add_event


def _plain_numbers(study):
    return [one for one in study.parameters if one.value and not one.has_source and one.unit != "switch"]


def scale_a_number(study, random, word):
    parameter = random.choice(_plain_numbers(study))
    return put(study, parameter.scaled_to(parameter.value * random.uniform(0.3, 0.9)))


def rename(study, random, word):
    return put(study, random.choice(list(study.elements())).changed(name=word))


def comment(study, random, word):
    return add_comment(study, "parameter:" + random.choice(study.parameters).id, word, "")


def add_an_event(study, random, word):
    return add_event(study, random.choice([gate for gate in study.gates if gate.kind == "or"]), word, 0.001)


def share_an_event(study, random, word):
    return trees.attach(study, random.choice(study.gates), random.choice(study.events).id)


def delete(study, random, word):
    return trees.delete(study, random.choice([one for one in study.elements() if one.space != "parameter"]))


def develop(study, random, word):
    return trees.develop(study, random.choice(study.events))


def change_a_gate(study, random, word):
    return trees.change_gate(study, random.choice(study.gates), random.choice(["and", "or", "at_least", "noisy_or"]))


def reverse_inputs(study, random, word):
    gate = random.choice(study.gates)
    return put(study, gate.changed(inputs=gate.inputs[::-1]))


def add_a_barrier(study, random, word):
    return bow_ties.add_barrier(study, random.choice(study.models_of(BowTie)), word, 0.1)


def add_a_category(study, random, word):
    return bow_ties.store(study, bow_ties.add_category(random.choice(study.models_of(BowTie)), word, "m3"))


def bypass(study, random, word):
    return put(study, random.choice(study.events + study.layers).changed(care=Care(status="out", reason=word)))


def add_a_layer(study, random, word):
    return lopa.add_layer(study, random.choice(study.models_of(Scenario)).causes, word, 0.1)


def add_an_alternative(study, random, word):
    halved = Override(parameter=random.choice(_plain_numbers(study)).id, factor=0.5)
    return put(study, named(study, Alternative, word, overrides=(halved,), capital_cost=1000.0))


def change_the_period(study, random, word):
    return study.changed(economics=study.economics.changed(years=float(random.randint(5, 40))))


KINDS = (
    *(scale_a_number, rename, comment, add_an_event, share_an_event, delete, develop, change_a_gate, reverse_inputs),
    *(add_a_barrier, add_a_category, bypass, add_a_layer, add_an_alternative, change_the_period),
)


def edited(study, random, count, word):
    """An edit that the study has no part for, or refuses, is drawn again."""
    while count:
        with suppress(IndexError, BowknotError):
            study = random.choice(KINDS)(study, random, f"{word} {count}")
            count -= 1
    return study

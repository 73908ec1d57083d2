"""What a study needs once it has been read, to be one of the current format."""

import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from typing import Any

from ..edits.money import with_amounts_as_parameters
from ..models.compared import rival_pairs
from ..models.credit import entangled
from ..models.today import designed_chance
from ..models.trees.meanings import Meaning, Meanings, meanings_in
from ..models.trees.starts import Starts
from ..study.alternatives import Alternative
from ..study.equipped import PRECEDENCE, THREAT, tag_key, without_tags
from ..study.fault_trees import Gate
from ..study.holders import Address, holders_among, replacing_holders
from ..study.laws import HOURS_PER_YEAR
from ..study.register import Registered
from ..study.schema import Study, fingerprint_of
from ..suggest import suggested
from ..suggest.tags import tags_in
from .upgrade_money import with_money_as_it_was_read


def name_the_threat(gate: dict[str, Any], is_line: bool) -> None:
    """Before format 4, a gate was marked as a line, and its first input was the threat."""
    inputs = gate.get("inputs")
    if is_line and gate.get("kind") == "and" and isinstance(inputs, list) and inputs:
        gate["threat"] = inputs[0]


def upgraded(study: Study, version: int) -> Study:
    new = with_amounts_as_parameters(_with_doing_nothing_marked(study) if version < 3 else study)
    if version < 4:
        new = _with_lifelong_failures_as_threats(_with_frequencies_as_threats(new))
        new = suggested(Study(), _with_typed_equipment_only(new))
        new = with_money_as_it_was_read(_with_listed_order_as_precedence(new))
    if not study.decisions or (new is study and version >= 4):
        return new
    # A recorded decision must not take this for a change to the model.
    same = {_fingerprint_as_saved(study, version): new.model_fingerprint}
    return new.changed(
        decisions=[one.changed(fingerprint=same.get(one.fingerprint, one.fingerprint)) for one in new.decisions]
    )


def _fingerprint_as_saved(study: Study, version: int) -> str:
    if version >= 4:
        return study.model_fingerprint
    content = study.model_content
    for gate in content.get("gates", ()):
        if gate.pop("threat", None):
            gate["is_line"] = True
    return fingerprint_of(content)


def _with_frequencies_as_threats(study: Study) -> Study:
    """A line's one frequency is its threat, wherever it stands among the inputs."""

    def corrected(gate: Gate) -> Gate:
        frequencies = [name for name in gate.inputs if name in study.frequency_nodes] if gate.threat else []
        return gate.changed(threat=frequencies[0]) if len(frequencies) == 1 and frequencies != [gate.threat] else gate

    gates = tuple(map(corrected, study.gates))
    return study if gates == study.gates else study.changed(gates=gates)


def _with_lifelong_failures_as_threats(study: Study) -> Study:
    """Over a mission of more than a year, an unrepaired event that met plain chances under AND was the threat."""
    if study.mission_time <= HOURS_PER_YEAR:
        return study
    then, now = Meanings(study, unrepaired=Meaning.FAILURE), meanings_in(study)
    counted = {name for model in study.trees for name in Starts(study, model, then).nodes}

    def named(gate: Gate) -> Gate:
        if gate.id not in counted or gate.kind != "and" or gate.threat or now.of(gate.id) != Meaning.YEARLY:
            return gate
        failures = [name for name in gate.inputs if then.of(name) == Meaning.FAILURE]
        return gate.changed(threat=failures[0], unconfirmed=(THREAT,)) if len(failures) == 1 else gate

    gates = tuple(map(named, study.gates))
    return study if gates == study.gates else study.changed(gates=gates)


def _with_typed_equipment_only(study: Study) -> Study:
    """Older lists also hold the tags that were read from the name, at times in part. Those are suggested afresh."""
    changes = {}
    for address, holder in holders_among(study.elements()):
        if holder.equipment or holder.unrelated:
            named = [tag.text for tag in tags_in(holder.name)]
            read = [tag for tag in holder.equipment if re.search(r"\d", tag) and _is_part(tag, holder.name)]
            denied = [tag for tag in named if any(_is_part(part, tag) for part in holder.unrelated)]
            changes[address] = holder.changed(
                equipment=without_tags(holder.equipment, (*named, *read)),
                unrelated=(*denied, *without_tags(holder.unrelated, denied)),
            )
    return study.changed(**replacing_holders(study, changes)) if changes else study


def _is_part(tag: str, whole: str) -> bool:
    """PT-21 is a part of PT-21-0045, and T-101 is none of LT-101."""
    return f" {' '.join(tag_key(tag))} " in f" {' '.join(tag_key(whole))} "


def _with_listed_order_as_precedence(study: Study) -> Study:
    """Of safeguards that were not independent, the first listed was credited. A check offers to credit the better."""
    pairs = [(first.address, second.address) for first, second in rival_pairs(study)] if study.barriers else []
    rivals: dict[Address, dict[Address, str]] = defaultdict(dict)
    for first, second in pairs:
        rivals[first][second] = rivals[second][first] = ""
    uses = {use.address: use for barrier in study.barriers for use in barrier.uses if use.address in rivals}
    chances = {address: designed_chance(study, Registered((use,))) for address, use in uses.items()}
    holders, changes = dict(holders_among(study.elements())), {}
    for group in entangled(rivals, list(rivals)):
        own = [pair for pair in pairs if pair[0] in group]
        is_best_first = all(chances.get(first, 1) <= chances.get(second, 1) for first, second in own)
        if not (is_best_first and all(len(rivals[address]) == len(group) - 1 for address in group)):
            for turn, address in enumerate(_in_listed_order(own, chances), start=1):
                marks = (*holders[address].unconfirmed, PRECEDENCE)
                changes[address] = holders[address].changed(precedence=turn, unconfirmed=marks)
    return study.changed(**replacing_holders(study, changes)) if changes else study


def _in_listed_order(pairs: list[tuple[Address, Address]], chances: dict[Address, float]) -> list[Address]:
    order: TopologicalSorter[Address] = TopologicalSorter()
    for first, second in pairs:
        order.add(second, first)
    try:
        return list(order.static_order())
    except CycleError:
        # Two causes list them in opposite orders. With the worst first, neither's risk falls unasked.
        return sorted({address for pair in pairs for address in pair}, key=lambda at: (-chances.get(at, 1), at))


def _with_doing_nothing_marked(study: Study) -> Study:
    """Before format 3 it needed no mark. It changes nothing, and is said to be free or leads the list."""

    def is_meant(one: Alternative) -> bool:
        leads = len(study.alternatives) > 1 and one is study.alternatives[0]
        return one.changes_nothing and not one.has_costs and (leads or one.costs_entered)

    meant = next(filter(is_meant, study.alternatives), None)
    if meant is None or any(one.stands_for_baseline for one in study.alternatives):
        return study
    return study.changed(
        alternatives=[one.changed(is_baseline=True) if one is meant else one for one in study.alternatives]
    )

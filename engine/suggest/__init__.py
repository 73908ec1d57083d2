"""All guessing from names and words. It runs once, when text comes in, and what it suggests is stored in the study."""

from ..study.bow_ties import Barrier, BowTie
from ..study.equipped import Equipped
from ..study.fault_trees import FaultTree, Gate
from ..study.holders import Address, Holder, holders_among, replacing_holders
from ..study.lines import line_of, lines_of
from ..study.lopa import Scenario
from ..study.records import Key, Model
from ..study.schema import Study
from .equipment import Holders, suggest_what_is_shared, with_tags_of_entries, with_tags_of_name
from .namesakes import suggest_namesakes
from .outcomes import with_failed_outcome
from .results import with_matches


def suggested(before: Study, after: Study) -> Study:
    """The later study with suggestions for the names that are new in it, or new in a bow-tie or a LOPA."""
    new_parts = _holders_by_model(after)
    if not new_parts:
        return after
    old_parts = _holders_by_model(before)
    old, given = _merged(old_parts), _merged(new_parts)
    newly_named = {address for address, holder in given.items() if _words(old.get(address)) != _words(holder)}
    earlier = dict(holders_among(before.elements()))
    holders = {address: _with_what_was_known(holder, earlier.get(address)) for address, holder in given.items()}
    for address in newly_named:
        holder = with_tags_of_name(holders[address], earlier[address].title if address in earlier else "")
        if isinstance(holder, Barrier):
            holder = with_failed_outcome(after, after.find(BowTie, address[1]), holder)
        holders[address] = holder
    newly_equipped = {at for at, holder in given.items() if holder.equipment != getattr(old.get(at), "equipment", ())}
    for address in newly_equipped:
        holders[address] = with_tags_of_entries(holders[address], getattr(old.get(address), "equipment", ()))
    safeguards = {use.address: use.title for barrier in after.barriers for use in barrier.uses}
    failures = (use.identity for barrier in after.barriers for use in barrier.uses if use.identity[0] != "barrier")
    protective = {*safeguards, *after.index.below((space, name) for space, name in failures)}
    for model, parts in new_parts.items():
        was = old_parts.get(model, {})
        if any(address in newly_named or address in newly_equipped or address not in was for address in parts):
            suggest_what_is_shared(holders, parts, safeguards, protective)
    if newly_named:
        suggest_namesakes(after, holders, newly_named)
    changes = {address: holder for address, holder in holders.items() if holder != given[address]}
    fields = replacing_holders(after, changes) if changes else {}
    alternatives = tuple(with_matches(after, alternative) for alternative in after.alternatives)
    fields |= {} if alternatives == after.alternatives else {"alternatives": alternatives}
    return after.changed(**fields) if fields else after


def _with_what_was_known(holder: Holder, earlier: Holder | None) -> Holder:
    """An edit that makes a record afresh, as when an event becomes a gate, does not make it another piece of plant."""
    if earlier is None or earlier is holder or any(getattr(holder, field) for field in Equipped.model_fields):
        return holder
    return holder.changed(**{field: getattr(earlier, field) for field in Equipped.model_fields})


def _words(holder: Holder | None) -> tuple[str, ...]:
    if holder is None:
        return ()
    return holder.title, *(outcome.name for outcome in getattr(holder, "outcomes", ()))


def _holders_by_model(study: Study) -> dict[Key, Holders]:
    """Only in a bow-tie, in a LOPA or on a threat's line does it matter what a thing relies on."""
    lines = [line_of(study, gate) for gate in study.gates if gate.is_line]
    kinds = (BowTie, Scenario, FaultTree) if lines else (BowTie, Scenario)
    models = [model for model in study.models if isinstance(model, kinds)]
    lines += [line for model in models if isinstance(model, BowTie) for line in lines_of(study, model)]
    on_lines = {node.key for line in lines for node in (line.threat, *line.barriers)}

    def relying(model: Model) -> Holders:
        """A gate's name is about what happens, unless the gate stands for a threat or a barrier."""
        behind = holders_among(study.index.elements[key] for key in study.index.below([model.key]))
        return {key: holder for key, holder in behind if not isinstance(holder, Gate) or key in on_lines}

    return {model.key: relying(model) for model in models}


def _merged(by_model: dict[Key, Holders]) -> dict[Address, Holder]:
    return {address: holder for parts in by_model.values() for address, holder in parts.items()}

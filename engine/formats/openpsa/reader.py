"""One study from the files of an Open-PSA model."""

from collections.abc import Sequence
from pathlib import PurePath

from ...study.errors import BowknotError
from ...study.fault_trees import FaultTree
from ...study.schema import Study
from ..xml_tree import Tag, parse_xml
from .declarations import Declarations, attributes, label
from .event_trees import EventTree
from .expressions import Expressions
from .nodes import Nodes
from .units import MISSION_TIME, convert_units


def read_openpsa(files: Sequence[tuple[str, str]]) -> tuple[Study, list[str]]:
    """From each file's (name, text). Also gives warnings."""
    declared, roots = Declarations(), []
    for name, text in files:
        root = parse_xml(text, name)
        if root.name not in ("opsa-mef", "open-psa"):
            raise root.error(f"<{root.name}> does not start an Open-PSA model", "Open a file that has <opsa-mef>.")
        _respell(root)
        declared.read(root)
        roots.append(root)
    place = " and ".join(name for name, _ in files)
    try:
        about_units = convert_units(declared, roots)
        numbers = Expressions(declared)
        nodes = Nodes(declared, numbers)
        used = {child for gate in nodes.gates.values() for child in gate.inputs}
        tops = [
            gate
            for gate, tag, _ in declared.all("node")
            if gate in nodes.gates and gate not in used and attributes(tag).get("top") != "no"
        ]
        bow_ties = []
        for initiator, tag, _ in declared.all("initiator"):
            if "event-tree" in tag.attributes:
                bow_ties.append(EventTree(initiator, tag, declared, numbers, nodes).model())
            else:
                nodes.warnings.append(f'The initiating event "{initiator}" has no event tree, and is left out.')
    except RecursionError:
        raise BowknotError(place, "its formulas are nested too deeply", "Use named gates and parameters.") from None
    initiators = {model.id for model in bow_ties}
    try:
        study = Study(
            name=label(roots[0]) or PurePath(files[0][0]).stem,
            parameters=tuple(numbers.parameters.values()),
            events=tuple(nodes.events.values()),
            gates=tuple(nodes.gates.values()),
            groups=tuple(nodes.groups),
            models=(*bow_ties, *(FaultTree(id=f"{top}#gate" if top in initiators else top, top=top) for top in tops)),
        )
    except BowknotError as error:
        raise error.within(place).with_ids() from None
    return study, list(dict.fromkeys((*about_units, *numbers.warnings, *nodes.warnings)))


def _respell(root: Tag) -> None:
    """Put the standard's elements in place of XFTA's."""
    for tag in root.walk():
        # With a value it is a setting from one of XFTA's scripts, which is refused by its own name.
        if tag.name == "mission-time" and "value" not in tag.attributes:
            tag.name = MISSION_TIME
        elif tag.name in ("true", "false"):
            tag.name, tag.attributes = "constant", {"value": tag.name}

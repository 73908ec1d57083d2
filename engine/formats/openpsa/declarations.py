"""Everything that a model's files define, and what a name refers to from where it is used."""

from collections.abc import Iterator

from ...study.errors import BowknotError
from ...study.schema import MOST_NODES
from ..xml_tree import Tag

Scope = tuple[str, ...]
_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_SPACES = {
    "define-gate": "node",
    "define-basic-event": "node",
    "define-house-event": "node",
    "define-parameter": "parameter",
    "define-CCF-group": "group",
    "define-initiating-event": "initiator",
    "define-event-tree": "tree",
    "define-rule": "rule",
}
_REMARKS = ("label", "attributes")


def unsupported(tag: Tag) -> BowknotError:
    return tag.error(
        f"<{tag.name}> is not supported here, and ignoring it could change the results",
        "Remove it, or enter that part in the dashboard.",
    )


def parts(tag: Tag) -> list[Tag]:
    return [child for child in tag.children if child.name not in _REMARKS]


def body(tag: Tag) -> Tag | None:
    found = parts(tag)
    if len(found) > 1:
        raise found[1].error(f"<{tag.name}> holds more than one formula or value", "Keep one.")
    return found[0] if found else None


def only(tag: Tag) -> Tag:
    if (found := body(tag)) is None:
        raise tag.error(f"<{tag.name}> is empty", "Give it a formula or a value.")
    return found


def label(tag: Tag) -> str:
    return " ".join(word for child in tag.children if child.name == "label" for word in child.text.split())


def attributes(tag: Tag) -> dict[str, str]:
    entries = (entry.attributes for child in tag.children if child.name == "attributes" for entry in child.children)
    return {entry.get("name", ""): entry.get("value", "") for entry in entries}


class Declarations:
    """A private element's id is its full path; any other's is its name."""

    def __init__(self) -> None:
        self._defined: dict[str, dict[str, tuple[Tag, Scope]]] = {space: {} for space in _SPACES.values()}
        self._paths: dict[tuple[str, str], str] = {}

    def read(self, container: Tag, scope: Scope = (), private: bool = False) -> None:
        for tag in parts(container):
            hidden = tag.attributes.get("role", "private" if private else "public") == "private"
            if tag.name in _CONTAINERS:
                self.read(tag, scope if tag.name == "model-data" else (*scope, tag.attribute("name")), hidden)
                continue
            if tag.name not in _SPACES:
                raise unsupported(tag)
            self._declare(_SPACES[tag.name], tag, scope, hidden)
            for child in tag.children:
                for member in child.children if child.name == "members" else ():
                    self._declare("node", member, scope, hidden)

    def _declare(self, space: str, tag: Tag, scope: Scope, hidden: bool) -> None:
        name = tag.attribute("name")
        path = ".".join((*scope, name))
        element_id = path if hidden else name
        if earlier := self._defined[space].get(element_id):
            where = f"{earlier[0].file}, line {earlier[0].line}"
            raise tag.error(f'"{element_id}" is already defined in {where}', "Keep one definition.")
        if len(self._defined[space]) >= MOST_NODES:
            raise tag.error(f"the model has more than {MOST_NODES:,} definitions of this kind", "Split it.")
        self._defined[space][element_id] = tag, scope
        self._paths[space, path] = element_id

    def all(self, space: str) -> Iterator[tuple[str, Tag, Scope]]:
        return ((element_id, *entry) for element_id, entry in self._defined[space].items())

    def definition(self, space: str, element_id: str) -> tuple[Tag, Scope]:
        return self._defined[space][element_id]

    def resolve(self, space: str, reference: Tag, scope: Scope = (), attribute: str = "name") -> str:
        name = reference.attribute(attribute)
        candidates = [self._paths.get((space, ".".join((*scope, name)))), self._paths.get((space, name)), name]
        known = [found for found in candidates if found is not None and found in self._defined[space]]
        # A private gate does not hide a public event of the same name from a reference that says which it means.
        typed = (
            found for found in known if self._defined[space][found][0].name.removeprefix("define-") == reference.name
        )
        if not known:
            raise reference.error(f'"{name}" is not defined', "Define it, or open the file that does with this one.")
        return next(typed, known[0])

"""Who refers to whom in a study."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from .errors import BowknotError, Problem
from .records import Element, Key, Model, Record, Ref, References, Use, references

_NOUNS = {"node": "event or gate"}


class _Setting(Element):
    """Stands for a setting among the users of its number."""

    space = "setting"
    noun = "setting"


class Index(References):
    """The reference graph of a study. Building it refuses duplicate ids, unknown references and cycles."""

    def __init__(self, elements: Iterable[Element], settings: Iterable[tuple[str, Record]]) -> None:
        self.elements = {}
        self.measures: dict[str, tuple[str, str]] = {}
        """Each measure's model id and key."""
        self.needs: dict[Key, list[Key]] = {}
        """What each element refers to. A reference to a measure counts as one to its model."""
        self.users: dict[Key, list[Use]] = defaultdict(list)
        self.blanks: list[tuple[Element, Ref]] = []
        """Required references that are still empty."""
        for stage in (self._register(elements), self._resolve(settings)):
            if problems := list(stage):
                raise BowknotError.of(problems)
        self.rank = {key: position for position, key in enumerate(self.below(self.elements))}
        """Each element ranks after all that it needs."""
        self._groups = {
            key: [need for need in needs if need[0] == "node"] for key, needs in self.needs.items() if key[0] == "group"
        }

    def _register(self, elements: Iterable[Element]) -> Iterator[Problem]:
        for element in elements:
            key = element.key
            if key in self.elements:
                yield element.problem(f'the id "{element.id}" is used twice', "Give one of them another id.")
            self.elements[key] = element
        for model in (element for element in self.elements.values() if isinstance(element, Model)):
            for measure_key in model.measure_keys():
                measure = model.measure_id(measure_key)
                if measure in self.measures:
                    yield model.problem(f'two measures have the id "{measure}"', "Give one of them another id.")
                self.measures[measure] = model.id, measure_key

    def _target(self, ref: Ref, target: str) -> Key | None:
        if ref.space == "measure":
            return ("model", self.measures[target][0]) if target in self.measures else None
        return (ref.space, target) if (ref.space, target) in self.elements else None

    def _resolve(self, settings: Iterable[tuple[str, Record]]) -> Iterator[Problem]:
        for owner_key, element in self.elements.items():
            needs = self.needs[owner_key] = []
            for ref, target in references(element):
                if target is None:
                    if ref.required:
                        self.blanks.append((element, ref))
                elif key := self._target(ref, target):
                    needs.append(key)
                    self.users[key].append((element, ref))
                else:
                    yield element.problem(*_unknown(ref, target))
        for place, setting in settings:
            for ref, target in references(setting):
                if target is not None and not self._target(ref, target):
                    yield Problem(place, *_unknown(ref, target))
                elif target is not None and ref.unit:
                    self.users[ref.space, target].append((_Setting(id=place), ref))

    def below(
        self, starts: Iterable[Key], space: str | None = None, needs: Callable[[Key], list[Key]] | None = None
    ) -> list[Key]:
        """The starts and all they need, each after what it needs; optionally without leaving one space."""
        needs = needs or self.needs.__getitem__
        done: dict[Key, None] = {}
        trail: dict[Key, None] = {}
        waiting = [iter(starts)]
        while waiting:
            for key in waiting[-1]:
                if key in done or (space and key[0] != space):
                    continue
                if key in trail:
                    raise self._cycle([*trail][[*trail].index(key) :])
                trail[key] = None
                waiting.append(iter(needs(key)))
                break
            else:
                waiting.pop()
                if trail:
                    done[trail.popitem()[0]] = None
        return list(done)

    def behind(self, starts: Iterable[Key], needs: Callable[[Key], list[Key]] | None = None) -> list[Key]:
        """Like `below`, with common-cause groups too. Their members do not refer to them, yet are changed by them."""
        starts = list(starts)
        keys, size = self.below(starts, needs=needs), 0
        while self._groups and size != len(keys):
            size, reached = len(keys), set(keys)
            groups = [group for group, members in self._groups.items() if not reached.isdisjoint(members)]
            keys = self.below([*groups, *starts], needs=needs)
        return keys

    def _cycle(self, keys: list[Key]) -> BowknotError:
        path = " → ".join(self.elements[key].title for key in (*keys, keys[0]))
        return self.elements[keys[0]].error(f"it depends on itself in a cycle: {path}", "Remove one of these links.")

    def uses(self, key: Key) -> Iterable[Use]:
        return self.users.get(key, ())


def _unknown(ref: Ref, target: str) -> tuple[str, str]:
    if ref.space == "parameter" and target[:1].isdigit():
        return f'its {ref.label} "{target}" is no parameter\'s id', "Give the number as a parameter, and its id here."
    noun = _NOUNS.get(ref.space, ref.space)
    return f'its {ref.label} "{target}" is unknown: the study has no such {noun}', "Correct the id, or add it."

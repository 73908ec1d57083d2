"""The comments that belong on a sheet's row or a diagram's box."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ...edits.review import part_subject
from ...study.bow_ties import BowTie
from ...study.fault_trees import FaultTree
from ...study.keys import Selection
from ...study.records import Record, references
from ...study.schema import Study


class Comments:
    """A comment on an input also shows on whatever has that input as its own number."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._positions: dict[str, list[int]] = defaultdict(list)
        for position, comment in enumerate(study.comments):
            self._positions[comment.about].append(position)

    def words_on(self, subjects: Iterable[str]) -> str:
        """Give the comments on these subjects, one a line and the oldest first."""
        reached = {near for subject in subjects for near in self._with_own_numbers(subject)}
        comments = (self._study.comments[at] for at in sorted(at for key in reached for at in self._positions[key]))
        return "\n".join(
            f"{comment.author}: {comment.text}" if comment.author else comment.text for comment in comments
        )

    def _with_own_numbers(self, subject: str) -> Iterator[str]:
        yield subject
        element = self._study.index.elements.get(Selection.parse(subject))
        if element and element.space != "parameter" and not isinstance(element, BowTie):
            yield from _referred_to(element, "parameter")

    def by_box(self, model_id: str) -> dict[str, str]:
        """Give the comments by the keys of a tree's boxes: "node:", "barrier:", "outcome:" and "top:"."""
        study = self._study
        model = study.index.elements.get(("model", model_id))
        if not study.comments or not isinstance(model, FaultTree | BowTie):
            return {}
        nodes = (str(Selection(*key)) for key in study.index.below([model.key]) if key[0] == "node")
        subjects = {node: [node] for node in nodes}
        top = str(Selection("node", (model.top if isinstance(model, FaultTree) else model.initiator) or ""))
        subjects["top:"] = subjects[top] = [top, str(Selection(*model.key))]
        for gate in study.gates:
            # The Barriers view draws no box for a line's gate.
            if gate.threat and (line := str(Selection(*gate.key))) in subjects:
                subjects[str(Selection("threat", gate.threat))] = [line, str(Selection("node", gate.threat))]
        if isinstance(model, BowTie):
            for barrier in model.barriers:
                behind = [*_referred_to(barrier, "node"), *_referred_to(barrier, "parameter")]
                subjects[f"barrier:{barrier.id}"] = [part_subject(model, barrier), *behind]
            for end in model.ends:
                subjects[f"outcome:{end.id}"] = [part_subject(model, end), *_referred_to(end, "parameter")]
        return {box: words for box, about in subjects.items() if (words := self.words_on(about))}


def _referred_to(record: Record, space: str) -> Iterator[str]:
    return (str(Selection(space, target)) for ref, target in references(record) if target and ref.space == space)

"""The owners, types and statuses that a bow-tie table gives its barriers."""

from collections import defaultdict
from dataclasses import replace

from ...edits.draft import StudyDraft
from ...edits.lines import as_drafted, give_care
from ...study.care import Care
from ...study.lopa import Layer
from ...study.register import Registered, Use
from ...suggest.namesakes import is_one_barrier
from ...suggest.words import plain_words

_ENOUGH_NAMESAKES = 3
"""Only two barriers of one name can be the same one, so a third settles that they are not."""


class Cares:
    """A barrier may be in thousands of rows, so its care goes to all its uses only once, at the end.

    Barriers go by the ids of the events of their failures.
    """

    def __init__(self, draft: StudyDraft) -> None:
        self._draft = draft
        self._uses: dict[str, list[Use]] = defaultdict(list)
        self._given: dict[str, tuple[Care, int]] = {}
        """Each barrier's care, and how many uses it had when that was given."""
        self._namesakes: dict[str, dict[tuple[str, ...], Use]] = defaultdict(dict)
        """By name and then by identity, the first use of each barrier."""
        for barrier in draft.settings.barriers:
            for use in barrier.uses:
                self._note_name(barrier.title, use)

    def _note_name(self, title: str, use: Use) -> None:
        namesakes = self._namesakes[plain_words(title)]
        if len(namesakes) < _ENOUGH_NAMESAKES:
            namesakes.setdefault(use.identity, use)

    def note(self, node: str, use: Use) -> None:
        self._uses[node].append(use)
        self._note_name(self._uses[node][0].title, use)

    def registered(self, node: str) -> Registered:
        """The barrier as the register would have it now, with one use of it and of any LOPA layer that is the same."""
        own = self._uses[node][0]
        if node in self._given:
            own = replace(own, holder=own.holder.changed(care=self._given[node][0]))
        namesakes = self._namesakes[plain_words(own.title)].values()
        others = Registered(tuple(use for use in namesakes if use.identity != own.identity))
        uses = (*as_drafted(self._draft, others).uses, own)
        return Registered(uses if is_one_barrier([[use] for use in uses]) else (own,))

    def give(self, node: str, care: Care) -> None:
        if layers := tuple(use for use in self.registered(node).uses if isinstance(use.holder, Layer)):
            give_care(self._draft, Registered(layers), care)
        self._given[node] = care, len(self._uses[node])

    def store(self) -> None:
        for node, (care, uses) in self._given.items():
            give_care(self._draft, Registered(tuple(self._uses[node][:uses])), care)

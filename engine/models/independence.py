"""The one rule for when a safeguard is no independent layer, in a LOPA and in a bow-tie alike."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ..study.fault_trees import Event
from ..study.records import Key
from ..study.schema import Study
from ..study.tags import Equipped, Tag, mentions, named_tags, plain_tag


@dataclass(frozen=True)
class Reliance:
    """What a cause or a safeguard relies on."""

    title: str
    tags: dict[str, list[Tag]] = field(default_factory=dict)
    parts: dict[Key, str] = field(default_factory=dict)
    """The events, common-cause groups and voted groups behind it, each with its name."""
    starts: tuple[Key, ...] = ()
    """The numbers or nodes that those are behind."""

    @classmethod
    def of(cls, study: Study, title: str, owners: Iterable[Equipped], starts: Iterable[Key]) -> "Reliance":
        """From the tags of those that describe it, and all that lies behind some numbers or nodes."""
        index, found = study.index, cls(title, starts=tuple(starts))
        tags, unrelated = list[Tag](), set[str]()
        for owner in owners:
            tags += owner.tags
            unrelated.update(map(plain_tag, owner.unrelated))
        for key in index.below(found.starts):
            element = index.elements[key]
            if isinstance(element, Event) and not element.house:
                tags += named_tags(element.title)
                groups = (user for user, _ in index.users.get(key, ()) if user.space == "group")
                found.parts.update({part.key: part.title for part in (element, *groups)})
            elif isinstance(element, Equipped):
                tags += element.tags
                found.parts[key] = element.title
        for tag in tags:
            if plain_tag(tag.text) not in unrelated:
                found.tags.setdefault(plain_tag(tag.text), []).append(tag)
        return found

    def without(self, modelled: "Reliance") -> "Reliance":
        """Less what is already one and the same event in the logic."""
        tags = {plain: tags for plain, tags in self.tags.items() if plain not in modelled.tags}
        return Reliance(self.title, tags, {key: name for key, name in self.parts.items() if key not in modelled.parts})

    def shared_with(self, other: "Reliance") -> str | None:
        """The name of something that would make both fail."""
        for plain, own in self.tags.items():
            if any(ours.joins(theirs) for ours in own for theirs in other.tags.get(plain, ())):
                return own[0].text
        return next((name for key, name in self.parts.items() if key in other.parts), None)

    def vessels_shared_with(self, other: "Reliance") -> list[str]:
        """Where nothing else is shared: the tags that both name, and that are taken as no shared cause."""
        return [own[0].text for plain, own in self.tags.items() if plain in other.tags]


@dataclass(frozen=True)
class Party:
    """A cause or a safeguard in a tree."""

    reliance: Reliance
    logic: frozenset[Key]
    """What the circuit knows of it. Whatever two parties share of that is already exact."""

    @classmethod
    def of(cls, study: Study, title: str, owners: Iterable[Equipped], starts: list[Key]) -> "Party":
        logic = set(study.links.logic_below(key for key in starts if key[0] == "node"))
        for key in list(logic):
            logic.update(user.key for user in study.index.used_by(key) if user.space == "group")
            logic.update(source.model.key for _, source in study.links.followed(study.index.elements[key]))
        return cls(Reliance.of(study, title, owners, starts), frozenset(logic))

    def beyond(self, study: Study, other: "Party") -> Reliance:
        """What it relies on, less what is one and the same event for the two."""
        common = self.logic & other.logic
        return self.reliance.without(Reliance.of(study, "", (), common)) if common else self.reliance


def against_cause(safeguard: Reliance, cause: Reliance) -> str:
    """Why the safeguard earns no credit against the cause; empty if it does."""
    if shared := safeguard.shared_with(cause):
        return f'it shares "{shared}" with the cause'
    return "the cause is named for it" if mentions(cause.title, safeguard.title) else ""


def against_earlier(safeguard: Reliance, earlier: Reliance, noun: str) -> str:
    """Why it earns no credit after another that was credited; empty if it does."""
    shared = safeguard.shared_with(earlier)
    return f'it shares "{shared}" with the {noun} "{earlier.title}"' if shared else ""

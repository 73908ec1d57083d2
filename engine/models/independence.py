"""When two things are not independent, in a LOPA and in a bow-tie alike. It goes by what they are said to rely on."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from ..study.equipped import TagKey, tag_key
from ..study.fault_trees import Event, Gate
from ..study.holders import Address, Holder, holders_among
from ..study.lopa import Cause
from ..study.records import Key
from ..study.schema import Study


@dataclass(frozen=True)
class Reliance:
    """What a cause or a safeguard relies on."""

    title: str
    tags: dict[TagKey, str] = field(default_factory=dict)
    parts: dict[Address, str] = field(default_factory=dict)
    """The events, groups, layers and barriers that it is or that are behind it, each with its name."""
    starts: tuple[Key, ...] = ()
    """The numbers or nodes that those are behind."""
    holders: dict[Address, Holder] = field(default_factory=dict)
    """All whose lists of equipment count."""

    @classmethod
    def of(cls, study: Study, title: str, owners: Mapping[Address, Holder], starts: Iterable[Key]) -> Reliance:
        """From the records that describe it, and all that lies behind some numbers or nodes."""
        index, found = study.index, cls(title, starts=tuple(starts))
        behind = dict(holders_among(index.elements[key] for key in study.links.behind(found.starts)))
        for address, holder in (behind | dict(owners)).items():
            if isinstance(holder, Event) and holder.house:
                continue
            twins = study.twins.get(holder.one_with, {})
            found.holders.update({address: holder, **twins})
            if not isinstance(holder, Gate):
                found.parts[address] = holder.title
            # Causes that are one share only their equipment. Barriers that are one fail together.
            if twins and not any(isinstance(twin, Cause) for twin in twins.values()):
                found.parts["one with", holder.one_with] = holder.title
            if isinstance(holder, Event):
                found.parts.update(
                    {user.key: user.title for user in index.used_by(holder.key) if user.space == "group"}
                )
        described = [
            twin for owner in owners.values() for twin in (owner, *study.twins.get(owner.one_with, {}).values())
        ]
        denied = {tag_key(tag) for owner in described for tag in owner.unrelated if not owner.is_unconfirmed(tag)}
        for holder in (*owners.values(), *found.holders.values()):
            for tag in holder.equipment:
                if tag_key(tag) not in denied:
                    found.tags.setdefault(tag_key(tag), tag)
        return found

    def without(self, modelled: Reliance) -> Reliance:
        """Less what is already one and the same event in the logic."""
        return replace(
            self,
            tags={key: tag for key, tag in self.tags.items() if key not in modelled.tags},
            parts={key: name for key, name in self.parts.items() if key not in modelled.parts},
        )

    def shared_with(self, other: Reliance) -> str | None:
        """The name of something that would make both fail."""
        tags = (tag for key, tag in self.tags.items() if key in other.tags)
        return next(tags, None) or next((name for key, name in self.parts.items() if key in other.parts), None)

    @property
    def named(self) -> dict[TagKey, str]:
        """All equipment that its records list, whether they rely on it or not."""
        return {tag_key(tag): tag for holder in self.holders.values() for tag in (*holder.unrelated, *holder.equipment)}

    def only_named_with(self, other: Reliance) -> list[str]:
        """The equipment that both list, though not both rely on it."""
        theirs = other.named
        return [
            tag for key, tag in self.named.items() if key in theirs and not (key in self.tags and key in other.tags)
        ]


@dataclass(frozen=True)
class Party:
    """A cause or a safeguard whose independence of another is judged."""

    address: Address
    reliance: Reliance
    logic: frozenset[Key] = frozenset()
    """What a tree's circuit knows of it. Whatever two parties share of that is already exact."""
    is_cause: bool = False

    @property
    def precedence(self) -> int:
        return self.reliance.holders[self.address].precedence if self.address in self.reliance.holders else 0

    @classmethod
    def in_a_tree(
        cls, study: Study, address: Address, title: str, holder: Holder, starts: list[Key], is_cause: bool = False
    ) -> Party:
        logic = set(study.links.logic_below(key for key in starts if key[0] == "node"))
        for key in list(logic):
            logic.update(user.key for user in study.index.used_by(key) if user.space == "group")
            logic.update(source.model.key for _, source in study.links.followed(study.index.elements[key]))
        return cls(address, Reliance.of(study, title, {address: holder}, starts), frozenset(logic), is_cause)

    def shared_with(self, study: Study, other: Party) -> str | None:
        """The name of something that would make both fail, and that is not one and the same event for the two."""
        if other.address in self.logic or not self.reliance.shared_with(other.reliance):
            return None
        common = self.logic & other.logic
        beyond = self.reliance.without(Reliance.of(study, "", {}, common)) if common else self.reliance
        return beyond.shared_with(other.reliance)

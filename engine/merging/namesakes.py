"""Keeping apart two different things that two people added under the same id.

The incoming one gets an id that ends in a tag of its author's copy. The tag lets every later file be read the same way,
in both directions.
"""

from collections.abc import Mapping
from typing import Any

from ..edits.draft import retargeted_fields
from ..edits.ids import FreshIds
from ..study.contents import LISTS
from ..study.hazop import HazopRow
from ..study.keys import Selection
from ..study.records import Element, Key, Model
from ..study.schema import Study

_KNOWN_BY_NAME = ("node", "model", "alternative", "hazop_node", "scale")
"""The spaces in which one name means one thing. A layer or an input may have a namesake in another model."""


def in_my_ids(base: Study, mine: Study, theirs: Study, my_tag: str, their_tag: str) -> Study:
    """Give their study with the ids that its elements have, or can have, in mine."""
    was, own, other = base.index.elements, mine.index.elements, theirs.index.elements
    moves: dict[Key, str] = {}
    for space, element_id in other:
        tagged, untagged = f"{element_id}_{their_tag}", element_id.removesuffix(f"_{my_tag}")
        if (space, tagged) in was and (space, tagged) not in other:
            moves[space, element_id] = tagged
        elif untagged != element_id and (space, element_id) not in was and (space, untagged) in was:
            # They took mine under a tagged id, since they have a namesake of their own.
            moves[space, element_id] = untagged
            if (space, untagged) in other:
                moves[space, untagged] = _free_id(f"{untagged}_{their_tag}", space, other)
    added_by_both = [key for key in other if key in own and key not in was and key not in moves]
    # Users come first, since whether two parts are the same depends on whose parts they are.
    for key in sorted(added_by_both, key=theirs.index.rank.__getitem__, reverse=True):
        if not _is_same_thing(key, mine, theirs, moves):
            tagged = f"{key[1]}_{their_tag}"
            is_taken_before = (key[0], tagged) in own and own[key[0], tagged].name == other[key].title
            moves[key] = _free_id(tagged, key[0], other if is_taken_before else own | other)
    return _with_ids(theirs, moves) if moves else theirs


def _free_id(wanted: str, space: str, taken: Mapping[Key, Element]) -> str:
    if (space, wanted) not in taken:
        return wanted
    return FreshIds(lambda element_id: (space, element_id) in taken).free(wanted)


def _is_same_thing(key: Key, mine: Study, theirs: Study, moves: Mapping[Key, str]) -> bool:
    own, other = mine.index.elements[key], theirs.index.elements[key]
    if isinstance(own, HazopRow):
        # Its name is only its deviation, which many rows share.
        return own == other
    if own.title != other.title:
        return False
    if own.space in _KNOWN_BY_NAME:
        return True
    my_users, their_users = ({user.key for user in study.index.used_by(key)} for study in (mine, theirs))
    return bool(my_users & (their_users - moves.keys())) or not (my_users or their_users)


def _with_ids(study: Study, moves: Mapping[Key, str]) -> Study:
    renamed, targets = {}, dict(moves)
    for key, new_id in moves.items():
        old = study.index.elements[key]
        new = renamed[key] = old.changed(id=new_id, name=old.title)
        if isinstance(old, Model) and isinstance(new, Model):
            targets |= {("measure", old.measure_id(part)): new.measure_id(part) for part in old.measure_keys()}

    def moved_subject(about: str) -> str:
        for key, new_id in moves.items():
            if about == (whole := str(Selection(*key))) or about.startswith(f"{whole}/"):
                return str(Selection(key[0], new_id)) + about.removeprefix(whole)
        return about

    fields: dict[str, Any] = {
        name: tuple(renamed.get(element.key, element) for element in getattr(study, name)) for name in LISTS
    }
    fields["comments"] = tuple(comment.changed(about=moved_subject(comment.about)) for comment in study.comments)
    return study.changed(**retargeted_fields(study, fields, lambda space, name: targets.get((space, name), name)))

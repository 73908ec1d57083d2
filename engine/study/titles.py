"""Titles that tell elements of one name apart, by what they belong to. No calculation reads them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from .records import Element, Key, Lookup

_MOST_LEVELS = 50


def numbered[K](titles: Mapping[K, str]) -> dict[K, str]:
    """Equal titles are counted off, as a last resort."""
    uses, seen, found = Counter(titles.values()), Counter[str](), dict(titles)
    for key, title in titles.items():
        while uses[title] > 1 and found[key] in uses:
            seen[title] += 1
            found[key] = f"{title} ({seen[title]})"
    return found


def told_apart(study: Lookup, elements: Iterable[Element]) -> dict[Key, str]:
    """Each one's title. Namesakes get their nearest owners that differ: "Repair time (Pump A)"."""
    titles, by_title = {}, defaultdict(list)
    for element in elements:
        titles[element.key] = element.title
        by_title[element.title].append(element)
    for namesakes in (group for group in by_title.values() if len(group) > 1):
        for element, owner in zip(namesakes, _telling_owners(study, namesakes), strict=True):
            if owner and owner != element.title:
                titles[element.key] = f"{element.title} ({owner})"
    return numbered(titles)


def _telling_owners(study: Lookup, namesakes: Sequence[Element]) -> list[str]:
    """The titles of their owners, at the nearest level that tells most of them apart."""
    best, level = [""] * len(namesakes), list(namesakes)
    for _ in range(_MOST_LEVELS):
        above = [_owner(study, element) for element in level]
        titles = [owner.title for owner in above]
        if len(set(titles)) > len(set(best)):
            best = titles
        if len(set(best)) == len(best) or all(owner is element for owner, element in zip(above, level, strict=True)):
            break
        level = above
    return best


def _owner(study: Lookup, element: Element) -> Element:
    """What uses it, or itself if nothing does. An alternative owns only what nothing else uses."""
    users = [user for user, _ in study.index.uses(element.key) if user.space != "setting"]
    return min(users, key=lambda user: user.space == "alternative", default=element)

"""Building Open-PSA's XML: elements, and names that the format allows."""

import re
import unicodedata
from xml.etree.ElementTree import Element

from ..text import UNPRINTABLE

_VALID = re.compile(r"[A-Za-z_]\w*(-\w+)*", re.ASCII)


def element(tag: str, /, *children: Element, **attributes: str) -> Element:
    made = Element(tag, {name.replace("_", "-"): value for name, value in attributes.items()})
    made.extend(children)
    return made


def number(value: float) -> Element:
    return element("float", value=repr(float(value)))


def definition(kind: str, name: str, title: str, *children: Element, remarks: dict[str, str] | None = None) -> Element:
    made = element(f"define-{kind}", name=name)
    if (title := " ".join(UNPRINTABLE.sub(" ", title).split())) and title != name:
        made.append(element("label"))
        made[0].text = title
    if remarks:
        made.append(element("attributes", *(element("attribute", name=k, value=v) for k, v in remarks.items())))
    made.extend(children)
    return made


def is_valid(name: str) -> bool:
    return _VALID.fullmatch(name) is not None


class Names:
    """One of the format's name spaces."""

    def __init__(self) -> None:
        self._given: dict[object, str] = {}
        self._uses: dict[str, int] = {}

    def of(self, key: object, wanted: str) -> str:
        """The same name for the same key, as near to the wanted one as is valid and free."""
        if key not in self._given:
            stem = unicodedata.normalize("NFKD", wanted).encode("ascii", "ignore").decode()
            stem = name = wanted if is_valid(wanted) else re.sub(r"^(?=\d|$)|\W", "_", stem)
            while name in self._uses:
                self._uses[stem] += 1
                name = f"{stem}_{self._uses[stem]}"
            self._given[key], self._uses[name] = name, 1
        return self._given[key]

    def fresh(self, wanted: str) -> str:
        return self.of(object(), wanted)

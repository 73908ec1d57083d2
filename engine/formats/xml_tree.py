"""XML read safely, with each element's line kept for messages."""

import io
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl, InputSource

from defusedxml import DefusedXmlException
from defusedxml.sax import make_parser

from ..study.errors import BowknotError

DEEPEST_NESTING = 200


@dataclass(slots=True)
class Tag:
    name: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list[Tag] = field(default_factory=list)
    text: str = ""

    def error(self, cause: str, cure: str) -> BowknotError:
        return BowknotError(f"{self.file}, line {self.line}", cause, cure)

    def walk(self) -> Iterator[Tag]:
        """This element and all inside it, in the file's order."""
        waiting = [self]
        while waiting:
            tag = waiting.pop()
            yield tag
            waiting += reversed(tag.children)

    def attribute(self, name: str) -> str:
        if not (value := self.attributes.get(name, "").strip()):
            raise self.error(f'<{self.name}> has no "{name}"', "Add that attribute.")
        return value


def parse_xml(text: str, file: str) -> Tag:
    """The root element. Entities are refused, so nothing is expanded and no other file or address is opened."""
    parser = make_parser()
    open_tags = [Tag("", {}, file, 0)]

    class Builder(ContentHandler):
        def startElement(self, name: str, attrs: AttributesImpl) -> None:
            tag = Tag(name, dict(attrs.items()), file, parser.getLineNumber())
            if len(open_tags) > DEEPEST_NESTING:
                raise tag.error(f"elements are nested over {DEEPEST_NESTING} deep", "Use named gates instead.")
            open_tags[-1].children.append(tag)
            open_tags.append(tag)

        def endElement(self, name: str) -> None:
            open_tags.pop()

        def characters(self, content: str) -> None:
            if open_tags[-1].name in ("label", "frequency"):
                open_tags[-1].text += content

    parser.setContentHandler(Builder())
    source = InputSource()
    source.setCharacterStream(io.StringIO(text.lstrip() if text.lstrip().startswith("<?xml") else text))
    try:
        parser.parse(source)
    except SAXParseException as error:
        place = f"{file}, line {error.getLineNumber()}"
        raise BowknotError(place, f"this is not valid XML ({error.getMessage()})", "Correct it there.") from None
    except DefusedXmlException:
        raise BowknotError(file, "it declares entities or names an outside file", "Remove its DOCTYPE.") from None
    return open_tags[0].children[0]

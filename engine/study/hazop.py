from .records import Element


class HazopNode(Element):
    space = "hazop_node"
    noun = "HAZOP node"


class HazopRow(Element):
    space = "hazop_row"
    noun = "HAZOP row"

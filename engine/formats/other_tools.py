"""Recognising the files of tools whose formats Bowknot does not read."""

import re
from dataclasses import dataclass
from pathlib import PurePath

from ..study.errors import BowknotError

_TREE_TABLE = (
    "Export its gates and basic events to Excel or CSV, with the columns id, type, inputs and probability, "
    "or convert the model to Open-PSA XML."
)
_WORKSHEET = "Export the worksheet to Excel or CSV, and open that."


@dataclass(frozen=True)
class _Tool:
    name: str
    suffixes: str
    cure: str
    mark: bytes = b""
    """A pattern that its files show whatever they are named."""


_TOOLS = (
    _Tool("CAFTA", ".caf .rr .cut .ftp", _TREE_TABLE, rb"\A.{0,200}CAFTA|(?m:^ENDTREE\b)"),
    _Tool("SAPHIRE", ".sra .mard .ftl .ftd .bei .bed .etl .etd .jsinp", _TREE_TABLE, rb"(?m:^\^EOS\b)|(?i:\"saphire)"),
    _Tool("Open PHA", ".opha", _WORKSHEET, rb"\A.{0,3}\s*\{.*\"(Team_Members|Pha_Recommendations|Deviations)\""),
    _Tool("OpenFTA", ".fta .ped", _TREE_TABLE, rb"\A[^\n]*\.ped\s*\n|(?m:^S NULL \d)"),
    _Tool("RiskSpectrum", ".rpp .rsa", _TREE_TABLE),
    _Tool("PHA-Pro or PHAWorks", ".pha", _WORKSHEET),
)


def refuse_other_tools(name: str, content: bytes) -> None:
    """For a file that could not be read: say whose it is, if that shows."""
    suffix, start = PurePath(name).suffix.lower(), content[:200_000].replace(b"\0", b"")
    by_name = (tool for tool in _TOOLS if suffix in tool.suffixes.split())
    # A table or a study that only mentions a tool has its own error.
    could_be_foreign = (
        suffix not in (".csv", ".tsv", ".xlsx", ".xls", ".xml", ".dft") and b"format_version" not in start
    )
    by_mark = (tool for tool in _TOOLS if could_be_foreign and tool.mark and re.search(tool.mark, start, re.DOTALL))
    if tool := next(by_name, None) or next(by_mark, None):
        raise BowknotError(name, f"this looks like a file from {tool.name}, which Bowknot cannot read", tool.cure)

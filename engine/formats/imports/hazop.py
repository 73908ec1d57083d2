"""A HAZOP worksheet from a table."""

import re
from collections.abc import Iterator
from typing import Any

from ...edits.draft import StudyDraft
from ...study.errors import BowknotError
from ...study.hazop import Action, HazopNode, HazopRow
from ...study.records import capital
from ...study.schema import Study
from ..cells import items
from ..dates import could_be_swapped
from ..tables.contents import holds_text, is_missing, says_nothing
from ..tables.reader import Table
from .doubts import unexplained
from .intake import Intake, Row, name_key
from .kind import Field, Question, Roles, TableKind

_STATUSES = {
    "open": r"open(ed)?|new|pending|outstanding|to ?do|not (yet )?(started|done|closed|completed?)|overdue|planned"
    r"|proposed|raised|assigned|accepted|on hold|deferred|incomplete|no",
    "in progress": r"in ?(progress|work|hand|review)|on ?going|started|under ?(way|review)|wip|active|part(ial)?ly \w+",
    "done": r"done|closed( out)?|completed?|implemented|resolved|finished|verified|yes",
    "rejected": r"rejected|cancell?ed|declined|withdrawn|superseded|dropped|not (required|accepted|needed)|void",
}
_NODE_BANNER = re.compile(r"(node|section)\b", re.IGNORECASE)
_RANKS = ("frequency", "severity")
_SUBJECT = ("deviation", "guide word", "parameter")


class _Continued:
    """A row of the worksheet, with what the rows that continue it bring."""

    def __init__(self, first: HazopRow) -> None:
        self.first, self._more = first, list[dict[str, Any]]()

    def extend(self, row: Row) -> None:
        row.note("this continues the row above, and is merged with it.")
        self._more.append(_findings(row))

    def merged(self) -> HazopRow:
        if not self._more:
            return self.first
        safeguards, notes = list(self.first.safeguards), self.first.notes.splitlines()
        actions, known = list(self.first.actions), set(self.first.actions)
        for findings in self._more:
            safeguards += findings["safeguards"]
            notes += findings["notes"].splitlines()
            actions += [action for action in findings["actions"] if action not in known]
            known.update(findings["actions"])
        return self.first.changed(
            safeguards=tuple(dict.fromkeys(safeguards)), actions=actions, notes="\n".join(dict.fromkeys(notes))
        )


def _hazop(study: Study, intake: Intake) -> Study:
    draft, rows = StudyDraft(study), list[_Continued]()
    nodes = {name_key(node.title): node for node in study.hazop_nodes}
    for sheet in intake.sheets:
        section, above = sheet.title, None
        for row in sheet.rows:
            with row.checking():
                banner = _banner(row)
                section = intake.one_spelling(row, "node", banner or row.inherited("node") or section)
                if (key := name_key(section)) not in nodes:
                    nodes[key] = HazopNode(id=draft.fresh_id(HazopNode.space, section, "item"), name=section)
                if (intent := row.text("design intent")) not in nodes[key].intent:
                    nodes[key] = nodes[key].changed(intent=f"{nodes[key].intent}\n{intent}".strip())
                if banner or _only_names_its_node(row):
                    continue
                above = above if above and above.node == nodes[key].id else None
                if above and _continues(row, above):
                    rows[-1].extend(row)
                else:
                    fields = _subject(row, above) | {"node": nodes[key].id}
                    fields["id"] = draft.fresh_id(HazopRow.space, fields["name"], "item")
                    rows.append(_Continued(above := HazopRow.made(fields | _findings(row))))
    draft.put(*nodes.values(), *(row.merged() for row in rows))
    return draft.study


def _banner(row: Row) -> str:
    """A row such as "Node 2: Dryer" that stands across the sheet."""
    cells = list(filter(None, row.sheet.table.rows[row.index]))
    if row.sheet.columns["node"] or len(cells) > 1 or not _NODE_BANNER.match(cells[0]):
        return ""
    row.note("this is taken as the start of a node.")
    return cells[0]


def _only_names_its_node(row: Row) -> bool:
    return set(row.sheet.table.rows[row.index]) <= {"", row.text("node"), row.text("design intent")}


def _continues(row: Row, above: HazopRow) -> bool:
    """Whether it only brings more safeguards or actions to the row above."""
    if any(row.own(column) for field in ("causes", "consequence") for column in row.sheet.columns[field]):
        return False
    before = above.name, above.guide_word, above.parameter, above.frequency, above.severity
    own = (name_key(row.own(field)) for field in (*_SUBJECT, *_RANKS))
    return all(mine in ("", name_key(theirs)) for mine, theirs in zip(own, before, strict=True))


def _subject(row: Row, above: HazopRow | None) -> dict[str, Any]:
    """The deviation and its causes. A blank follows the row above only within one node and subject."""
    name, guide_word, parameter = map(row.own, _SUBJECT)
    causes = _listed(row, "causes")
    if above:
        is_same = name_key(guide_word) in ("", name_key(above.guide_word))
        is_same &= name_key(parameter) in ("", name_key(above.parameter))
        if is_same and not name:
            if not (row.text("deviation") or guide_word):
                row.note("the deviation is taken from the row above.")
            name, guide_word, parameter = above.name, above.guide_word, above.parameter
        elif not name and not parameter and above.parameter:
            row.note("the parameter is taken from the row above.")
            parameter = above.parameter
        if name == above.name and above.causes and not row.own("causes") and row.own("consequence"):
            row.note("the causes are taken from the row above.")
            causes = above.causes
    guide_word, parameter = guide_word or row.text("guide word"), parameter or row.text("parameter")
    if not name and (guide_word or parameter):
        row.note("the deviation is made from the guide word and the parameter.")
        name = _deviation(guide_word, parameter)
    if not (name := name or row.text("deviation")):
        row.note("no deviation is given.")
    return {"name": name or "Deviation", "guide_word": guide_word, "parameter": parameter, "causes": causes}


def _deviation(guide_word: str, parameter: str) -> str:
    if parameter.casefold() in guide_word.casefold():
        return guide_word
    return capital(f"{guide_word} {parameter.lower() if parameter.istitle() else parameter}".strip())


def _listed(row: Row, field: str) -> tuple[str, ...]:
    cells = map(row.text, row.sheet.columns[field])
    found = [item for cell in cells for item in items(cell)]
    if any(map(says_nothing, found)):
        row.note(f'"none" or a dash is read as no {field}.')
    return tuple(item for item in found if not says_nothing(item))


def _findings(row: Row) -> dict[str, Any]:
    """Cells that no field can take go into the notes."""
    notes = [f"{row.sheet.table.columns[n]}: {row.text(n)}" for n in row.sheet.columns[""] if row.text(n)]
    tasks, actions = _listed(row, "actions"), []
    for position, words in enumerate(tasks):
        owner, status, due = (_share(row.text(field), position, len(tasks)) for field in ("owner", "status", "due"))
        fields = {"action": words, "owner": owner, "status": _status(row, status, notes), "due": _due(row, due, notes)}
        actions.append(Action.made(fields))
    if not tasks:
        notes += [f"{field}: {row.text(field)}" for field in ("owner", "status", "due") if row.text(field)]
    return {field: row.text(field) for field in _RANKS} | {
        "consequence": "\n".join(filter(None, map(row.text, row.sheet.columns["consequence"]))),
        "safeguards": _listed(row, "safeguards"),
        "actions": actions,
        "notes": "\n".join(dict.fromkeys(notes)),
    }


def _share(cell: str, position: int, actions: int) -> str:
    """A cell that lists as many things as there are actions has one for each."""
    return items(cell)[position] if len(items(cell)) == actions else cell


def _status(row: Row, text: str, notes: list[str]) -> str:
    words = " ".join(re.findall(r"[a-z]+", text.lower()))
    status = next((status for status, pattern in _STATUSES.items() if re.fullmatch(pattern, words)), None)
    if status is None and not is_missing(text):
        row.note(
            f'the status "{text}" is not known, so the action stays open. Use open, in progress, done or rejected.'
        )
        notes.append(f"status: {text}")
    return status or "open"


def _due(row: Row, text: str, notes: list[str]) -> str:
    try:
        return "" if is_missing(text) else row.sheet.table.date_in(text).isoformat()
    except BowknotError:
        if could_be_swapped(text):
            row.note(
                "the due date's day and month could be swapped, so it is kept as a note (--date-order settles it)."
            )
        else:
            row.note("what is given as the due date is no date, so it is kept as a note.")
        notes.append(f"due: {text}")
        return ""


def _questions(table: Table, roles: Roles) -> Iterator[Question]:
    """A row has one rank of each kind, but worksheets rank before and after safeguards, or for each kind of harm."""
    for column in unexplained(table, roles):
        for rank, words in zip(_RANKS, ("frequency likelihood l f", "severity s"), strict=True):
            if table.heading(column).has(words):
                rival = f', in place of "{table.columns[roles.index(rank)]}"' if rank in roles else ""
                yield Question(column, rank, f"it could be the {rank} to rank each row by{rival}")


HAZOP = TableKind(
    "HAZOP worksheet",
    {
        "deviation": Field("what if"),
        "causes": Field("initiating event", holds_text, repeats=True),
        "consequence": Field("effect, impact, hazard", holds_text, repeats=True),
        "safeguards": Field(
            "existing safeguards, existing protection, protection, protective systems, protective measures, controls,"
            "control measures, barriers, mitigation",
            holds_text,
            repeats=True,
            unless="suggested proposed recommended additional potential new",
        ),
        "actions": Field(
            "recommendations, suggested safeguards, actions required, action items, proposed safeguards,"
            "additional safeguards, follow up",
            holds_text,
            repeats=True,
            unless="on by allocated assigned owner party responsible status due no",
        ),
        "node": Field("section, study node, part considered"),
        "design intent": Field("intent, intention"),
        "guide word": Field("keyword"),
        "parameter": Field("element, property, variable, characteristic"),
        "frequency": Field("F, likelihood, L, probability"),
        "severity": Field("S"),
        "owner": Field(
            "responsible, responsibility, action on, action by, action allocated to, allocated to, assigned to,"
            "assignee, action party, responsible party, responsible person, who, by, resp"
        ),
        "status": Field("state, progress"),
        "due": Field("due date, deadline, target date, due by, by when, when, action date"),
    },
    (("deviation", "guide word"), ("causes",)),
    _hazop,
    """Node,Guide word,Parameter,Deviation,Causes,Consequence,Safeguards,Frequency,Severity,Actions,Owner,Status,Due
Example,No,Flow,No flow,Day tank empty,Batch spoiled,Low level alarm,Likely,Minor,Add a trip,Controls,open,2030-03-15
Example,More,Level,High level,Outlet shut,Overflow,Level switch; bund,Possible,Serious,,,,""",
    _questions,
    spans_sheets=True,
    keeps_the_rest=True,
)

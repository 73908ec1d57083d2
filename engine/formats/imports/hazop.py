"""A HAZOP worksheet from a table."""

from ...edits.elements import fresh_id, ids_in, put
from ...study.hazop import Action, HazopNode, HazopRow
from ...study.schema import Study
from ..cells import items, parsed
from .base import Sheet, TableKind


def _hazop(study: Study, sheet: Sheet) -> Study:
    """Columns that have no field go into each row's notes."""
    nodes, rows = {node.title: node for node in study.hazop_nodes}, []
    node_ids, row_ids = ids_in(study, "hazop_node"), ids_in(study, "hazop_row")
    for row in sheet.rows:
        with sheet.checking(row):
            if (section := sheet.inherited(row, "node") or sheet.title) not in nodes:
                nodes[section] = HazopNode(
                    id=fresh_id(section, node_ids), name=section, intent=sheet.text(row, "design intent")
                )
                node_ids.add(nodes[section].id)
            if (intent := sheet.text(row, "design intent")) not in nodes[section].intent:
                nodes[section] = nodes[section].changed(intent=f"{nodes[section].intent}\n{intent}".strip())
            deviation = sheet.inherited(row, "deviation") or "Deviation"
            status = parsed(Action, "status", sheet.text(row, "status") or "open")
            actions = [
                Action(action=words, owner=sheet.text(row, "owner"), status=status)
                for words in items(sheet.text(row, "actions"))
            ]
            notes = [f"{sheet.table.columns[n]}: {cell}" for n in sheet.spare if (cell := sheet.table.rows[row][n])]
            notes += [
                f"{field}: {text}" for field in ("owner", "status") if not actions and (text := sheet.text(row, field))
            ]
            texts = {
                f.replace(" ", "_"): sheet.text(row, f)
                for f in ("guide word", "parameter", "consequence", "frequency", "severity")
            }
            lists = {field: items(sheet.text(row, field)) for field in ("causes", "safeguards")}
            about = {
                "id": fresh_id(deviation, row_ids),
                "name": deviation,
                "node": nodes[section].id,
                "notes": "\n".join(notes),
            }
            rows.append(HazopRow.made({**about, **texts, **lists, "actions": actions}))
            row_ids.add(rows[-1].id)
    if sheet.spare:
        sheet.notes.append(f"Kept in each row's notes: {', '.join(sheet.table.columns[n] for n in sheet.spare)}.")
        sheet.spare = []
    return put(study, *nodes.values(), *rows)


HAZOP = TableKind(
    "HAZOP worksheet",
    {
        "deviation": (),
        "causes": ("cause",),
        "consequence": ("consequences",),
        "safeguards": ("existing safeguards", "safeguard", "existing protection"),
        "actions": ("action", "recommendations", "recommendation", "suggested safeguards"),
        "node": ("section",),
        "design intent": ("intent",),
        "guide word": (),
        "parameter": (),
        "frequency": ("F", "likelihood", "L"),
        "severity": ("S",),
        "owner": ("responsible",),
        "status": (),
    },
    ("deviation", "causes"),
    _hazop,
)

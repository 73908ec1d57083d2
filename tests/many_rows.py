"""Every kind of table, paste and edit, at any number of rows.

A case takes the number of rows and a folder, prepares what it needs, and gives the job whose work is to be measured.
"""

import io
import tempfile
from collections.abc import Callable, Iterable
from contextlib import redirect_stderr, redirect_stdout
from functools import cache, lru_cache
from pathlib import Path

from engine.cli import main
from engine.fitting.columns import guess_columns
from engine.fitting.lives import Layout
from engine.fitting.records import Filters, read_records
from engine.formats.files import open_contents
from engine.formats.imports import KINDS, import_tables, likeliest_readings
from engine.formats.imports.kind import TableKind
from engine.formats.outline import with_outline
from engine.formats.tables.reader import read_tables
from engine.formats.workbook import write_workbook
from engine.outbox import deliver
from engine.sheets import sheet_at
from engine.sheets.entry import Step
from engine.study.alternatives import Alternative, Override, Part, Renewal
from engine.study.criteria import ORDINARY_MATRIX
from engine.study.errors import BowknotError
from engine.study.opinions import Scale
from engine.study.pipelines import Pipeline
from engine.study.rule_bases import RISK_RULES
from engine.study.schema import Study
from tests.sheets.typist import Typist

Job = Callable[[], object]
Case = Callable[[int, Path], Job]
Cells = Callable[[int], dict[str, str]]
CASES: dict[str, Case] = {}
ALIKE = "A name so long that its ids start alike"


def tree_row(n: int, value: str = "0.001") -> str:
    if n % 10 == 0:
        return f"g{n},or,{'g0' if n else ''},,Gate {n}"
    return f"e{n},basic,g{n - n % 10},{value},Event {n}"


TREE = "Id,Type,Parent,Probability,Label"
COMPONENTS = "System,Component,Failure rate (per year),Repair cost"
LOPA = "Scenario,Tolerable (per year),Cause,Frequency (per year),Layer,PFD"
HAZOP = "Node,Deviation,Causes,Consequence,Safeguards,Actions"
BOW_TIES = "Top event,Threat,Frequency (per year),Barrier,PFD,Owner,Consequence,Mitigation,Mitigation PFD"
TABLES: dict[str, tuple[str, Callable[[int], str]]] = {
    "tree": (TREE, tree_row),
    "tree of one gate": (TREE, lambda n: f"e{n},basic,g0,0.0001,Event {n}" if n else tree_row(0)),
    "components": (COMPONENTS, lambda n: f"Plant,Pump {n},0.01,{1000 + n}"),
    "components of one name": (COMPONENTS, lambda n: "Plant,Pump,0.01,1000"),
    "components in many systems": (COMPONENTS, lambda n: f"System {n // 5},Pump {n},0.01,1000"),
    "LOPA, long": (LOPA, lambda n: f"Fire {n // 6},1e-5,Cause {n // 2},0.1,Layer {n},0.1"),
    "LOPA of one scenario and one layer": (LOPA, lambda n: f"Fire,1e-5,{ALIKE} {n},0.1,Relief,0.01"),
    "LOPA, layers of one name": (LOPA, lambda n: f"Fire {n // 5},1e-5,Cause {n},0.1,Relief,{1 / (n + 2):.9f}"),
    "LOPA, wide": (
        "Scenario,Tolerable (per year),Cause,Frequency (per year),Enabling condition,IPL 1,PFD 1,IPL 2,PFD 2",
        lambda n: f"Fire {n // 4},1e-5,Cause {n % 4},0.1,0.5,Alarm {n},0.1,Relief,0.01",
    ),
    "HAZOP": (HAZOP, lambda n: f"Node {n // 5},No flow,Cause {n},Spill,Alarm,Check {n}"),
    "HAZOP, one row continued": (HAZOP, lambda n: f"Node,{',,' if n else 'No flow,Blocked,Spill'},Alarm {n},Check {n}"),
    "bow-ties": (
        BOW_TIES,
        lambda n: f"Leak {n // 10},Threat {n // 2},0.1,Trip {n},0.1,Owner {n // 10},Fire,Deluge,0.1",
    ),
    "one bow-tie": (BOW_TIES, lambda n: f"Leak,{ALIKE} {n},0.1,Trip {n // 2},0.1,Operations,,,"),
}
"""Each table's headings, and its row by the row's number."""
REFUSED_TABLES = {
    "tree": (TREE, lambda n: tree_row(n, "2")),
    "components": (COMPONENTS, lambda n: f"Plant,Pump,0.01,{-1000 if n % 2 else 1000}"),
    "LOPA": (LOPA, lambda n: f"Fire,1e-5,Cause {n},0.1,Layer {n},2"),
    "bow-ties": (BOW_TIES, lambda n: f"Leak,Threat {n},0.1,Trip {n},{2 if n % 2 else 0.1},,,,"),
}
TABLES_FOR_A_TREE = {
    "inputs": ("Input,Value,Low,High", lambda n: f"Event {n},0.002,0.001,0.003"),
    "experts' masses": ("Event,Expert,Failure,Success,Ignorance", lambda n: f"Event {n // 2 + 1},{n % 2},0.1,0.8,0.1"),
}


def csv_of(table: tuple[str, Callable[[int], str]], rows: int) -> bytes:
    headings, row = table
    return "\n".join([headings, *map(row, range(rows))]).encode()


@cache
def kind_of(start: bytes) -> TableKind:
    """The kind of a table, from its first lines. Only the cases that run a file pay for weighing every kind."""
    (table,) = read_tables("table.csv", start)
    return likeliest_readings(table, list(KINDS.values()), {})[0].kind


def imported(study: Study, content: bytes) -> tuple[Study, list[str]] | tuple[None, list[str]]:
    (table,) = read_tables("table.csv", content)
    try:
        return import_tables(study, likeliest_readings(table, [kind_of(b"\n".join(content.split(b"\n")[:3]))], {}))
    except BowknotError as error:
        return None, [str(problem) for problem in error.problems]


@lru_cache(maxsize=8)
def study_of(table: str, rows: int) -> Study:
    study, messages = imported(Study(), csv_of(TABLES[table], rows))
    assert study, messages
    return study


def importing(table: tuple[str, Callable[[int], str]], into: str = "") -> Case:
    def case(rows: int, folder: Path) -> Job:
        study, content = study_of(into, rows) if into else Study(), csv_of(table, rows)
        return lambda: imported(study, content)

    return case


def running(table: str) -> Case:
    def case(rows: int, folder: Path) -> Job:
        (path := folder / "table.csv").write_bytes(csv_of(TABLES[table], rows))

        def job() -> str:
            with redirect_stdout(io.StringIO()) as output, redirect_stderr(output):
                assert main(["run", str(path)]) == 0, output.getvalue()
            return output.getvalue()

        return job

    return case


def outline(rows: int, folder: Path) -> Job:
    text = "\n".join(["Top = OR", *(f"  {ALIKE} {n} = 0.001" for n in range(rows))])
    return lambda: with_outline(Study(), text)


def workbook(rows: int, folder: Path) -> Job:
    content = write_workbook(study_of("components", rows))
    return lambda: open_contents([("study.xlsx", content)]).study


def lives(rows: int, folder: Path) -> Job:
    content = csv_of(("time,event", lambda n: f"{100 + n},{n % 2}"), rows)

    def job() -> None:
        (table,) = read_tables("lives.csv", content)
        read_records(table, Layout(guess_columns(table), ("1",)), Filters())

    return job


for name, table in TABLES.items():
    CASES[f"import {name}"] = importing(table)
    CASES[f"import {name}, again"] = importing(table, into=name)
CASES |= {f"import {name}, refused": importing(table) for name, table in REFUSED_TABLES.items()}
CASES |= {f"import {name}": importing(table, into="tree of one gate") for name, table in TABLES_FOR_A_TREE.items()}
CASES |= {"import outline": outline, "import workbook": workbook, "import lives": lives}
CASES |= {f"run {name}": running(name) for name in TABLES if "HAZOP" not in name}

Steps = Callable[[int, list[str]], Iterable[Step]]
"""From the number of rows, and the ids of those that the sheet shows."""


def adding(cells: Cells) -> Steps:
    return lambda rows, shown: (Step(row=f"+{n}", cells=cells(n)) for n in range(rows))


def changing(cells: Cells, skip: int = 0) -> Steps:
    return lambda rows, shown: (Step(row=row, cells=cells(n)) for n, row in enumerate(shown[skip:]))


def deleting(rows: int, shown: list[str]) -> Iterable[Step]:
    return (Step(action="delete", row=row) for row in shown)


def moving(rows: int, shown: list[str]) -> Iterable[Step]:
    return (Step(action="move", row=row, before=shown[1]) for row in shown[2:])


def one_edit(**cells: str) -> Steps:
    return lambda rows, shown: [Step(row=shown[-1], cells=cells)]


def typist_for(study: Study, address: tuple[str, ...], folder: Path) -> Typist:
    return Typist(Path(tempfile.mkdtemp(dir=folder)), study, *address)


def pasting(
    study: Callable[[int], Study], address: tuple[str, ...], steps: Steps, *, first: Steps | None = None, into: str = ""
) -> Case:
    """The job ends with all that the page asks of the sheet to show it. `first` is pasted beforehand."""

    def case(rows: int, folder: Path) -> Job:
        typist = typist_for(study(rows), address, folder)
        if first:
            typist.send(*first(rows, list(typist.rows)))
        edit = typist.edit(*steps(rows, list(typist.rows))).model_copy(update={"alternative": into})

        def job() -> object:
            (receipt,) = deliver(typist.workspace, [edit])
            sheet = sheet_at(typist.study, address)
            shown = sheet.columns(), sheet.rows, [sheet.plans_for(row) for row in sheet.rows]
            return typist.study, typist.held, receipt.told, receipt.refusals, shown

        return job

    return case


def planned(table: str, **changes: Callable[[Study], Iterable[object]]) -> Callable[[int], Study]:
    """The table's study, with one alternative that has these changes."""

    def study(rows: int) -> Study:
        plain = study_of(table, rows)
        fields = {field: tuple(made(plain)) for field, made in changes.items()}
        return plain.changed(alternatives=[Alternative(id="plan", name="Plan", **fields)])

    return study


def sheet_cases(
    name: str,
    study: Callable[[int], Study],
    address: tuple[str, ...],
    into: str = "",
    first: Steps | None = None,
    **pastes: Steps,
) -> None:
    for what, steps in pastes.items():
        CASES[f"{name}: {what.replace('_', ' ')}"] = pasting(study, address, steps, first=first, into=into)


def list_cases(name: str, study: Callable[[int], Study], address: tuple[str, ...], new: Cells, **pastes: Steps) -> None:
    """For a sheet that starts empty: adding rows, and then each paste over those."""
    sheet_cases(name, study, address, add=adding(new))
    sheet_cases(name, study, address, first=adding(new), delete=deleting, **pastes)


def small(table: str, **fields: object) -> Callable[[int], Study]:
    return lambda rows: study_of(table, 2).changed(**fields)


def value_or_refusal(n: int) -> str:
    return "2" if n % 2 else "0.2"


A_TREE, A_LOPA = planned("tree of one gate"), planned("LOPA of one scenario and one layer")
sheet_cases(
    "nodes",
    A_TREE,
    ("nodes", "g0"),
    add=adding(lambda n: {"name": f"{ALIKE} {n}", "value": "0.1"}),
    add_gates=adding(
        lambda n: (
            {"name": f"N{n}", "value": "0.1", "under": f"N{n - n % 5}"} if n % 5 else {"name": f"N{n}", "type": "and"}
        )
    ),
    add_refused=adding(lambda n: {"name": f"New {n}", "value": "2"}),
    add_one_name=adding(lambda n: {"name": "Pump", "value": "0.1"}),
    change=changing(lambda n: {"name": f"Other {n}", "value": "0.2"}, skip=1),
    change_types=changing(lambda n: {"type": ("frequency", "or", "switch")[n % 3]}, skip=1),
    change_half_refused=changing(lambda n: {"value": value_or_refusal(n)}, skip=1),
    delete=deleting,
    move=moving,
    one_edit=one_edit(value="0.2"),
)
sheet_cases(
    "nodes, into an alternative",
    A_TREE,
    ("nodes", "g0"),
    into="plan",
    add=adding(lambda n: {"name": f"New {n}", "value": "0.1"}),
    change=changing(lambda n: {"value": "0.2", "low": "0.1", "high": "0.3"}, skip=1),
    delete=lambda rows, shown: deleting(rows, shown[2:]),
)
sheet_cases(
    "components",
    planned("components"),
    ("components", "plant"),
    add=adding(lambda n: {"name": "Valve", "rate": "0.1", "cost": "100"}),
    add_refused=adding(lambda n: {"name": f"Valve {n}", "rate": "0.1", "cost": "-1" if n % 2 else "much"}),
    change=changing(lambda n: {"name": f"Valve {n}", "rate": "", "scale": "10", "shape": "2"}),
    delete=deleting,
    move=moving,
    one_edit=one_edit(rate="0.2"),
)
sheet_cases(
    "cost items", planned("components"), ("component_costs", "plant"), change=changing(lambda n: {"downtime": "8"})
)
sheet_cases(
    "components, into an alternative",
    planned("components", renewals=lambda study: (Renewal(component=held.id, age=5) for held in study.components)),
    ("components", "plant"),
    into="plan",
    add=adding(lambda n: {"name": "Valve", "rate": "0.1", "cost": "100"}),
    delete=deleting,
    one_edit=one_edit(rate="0.2"),
)
list_cases("conditions", small("components"), ("conditions", "plant"), lambda n: {"name": f"Cold {n}"})
list_cases(
    "route",
    lambda rows: Study(models=[Pipeline(id="pipe")]),
    ("segments", "pipe"),
    lambda n: {"name": "Field", "length": "1"},
)
sheet_cases(
    "LOPA",
    A_LOPA,
    ("lopa", "fire"),
    add_causes=adding(lambda n: {"name": "Blocked", "kind": "cause", "value": "0.1"}),
    add_layers=adding(lambda n: {"name": f"Trip {n}", "kind": "layer", "value": "0.1", "against": f"{ALIKE} {n}"}),
    add_refused=adding(lambda n: {"name": f"Trip {n}", "kind": "layer", "value": "2", "against": f"{ALIKE} {n}"}),
    change=changing(lambda n: {"name": f"Other {n}", "value": "0.2"}, skip=1),
    delete=deleting,
    move=moving,
    one_edit=one_edit(value="0.2"),
)
sheet_cases(
    "LOPA",
    small("LOPA, long"),
    ("lopa", "fire_0"),
    first=adding(lambda n: {"name": f"Ignition {n}", "kind": "modifier", "value": "0.1"}),
    change_kinds=changing(lambda n: {"kind": "cause"}, skip=2),
)
sheet_cases(
    "LOPA, into an alternative",
    A_LOPA,
    ("lopa", "fire"),
    into="plan",
    add_layers=adding(lambda n: {"name": f"Trip {n}", "kind": "layer", "value": "0.1", "against": f"{ALIKE} {n}"}),
    delete_a_shared_layer=lambda rows, shown: deleting(rows, shown[-1:]),
)
sheet_cases(
    "HAZOP",
    planned("HAZOP"),
    ("hazop",),
    add=adding(lambda n: {"node": f"Unit {n // 2}", "name": "No flow", "causes": "Blocked", "severity": "2"}),
    add_refused=adding(lambda n: {"name": "No flow", "severity": "9"}),
    change=changing(lambda n: {"node": f"Unit {n // 2}", "owner": "Operations"}),
    delete=deleting,
    move=moving,
    one_edit=one_edit(notes="Seen"),
)
list_cases("HAZOP nodes", small("HAZOP"), ("hazop_nodes",), lambda n: {"name": "Unit"}, move=moving)
sheet_cases(
    "actions",
    planned("HAZOP"),
    ("actions",),
    add=adding(lambda n: {"action": "Check", "owner": "Operations"}),
    change=changing(lambda n: {"status": "done"}),
    change_half_refused=changing(lambda n: {"owner": "Operations", "due": "some day" if n % 2 else "2040-01-01"}),
    delete=deleting,
    one_edit=one_edit(status="done"),
)
sheet_cases(
    "inputs",
    A_TREE,
    ("inputs",),
    change=changing(lambda n: {"value": "0.2", "low": "0.1", "high": "0.3"}),
    change_refused=changing(lambda n: {"value": "0.2", "low": "0.3"}),
    one_edit=one_edit(value="0.2"),
)
sheet_cases(
    "barriers",
    planned("bow-ties"),
    ("barriers",),
    change=changing(lambda n: {"owner": "Instruments", "status": "degraded", "while_degraded": "0.5"}),
    change_half_refused=changing(lambda n: {"while_degraded": "0.01" if n % 2 else "0.5"}),
    one_edit=one_edit(owner="Instruments"),
)
sheet_cases(
    "diagram",
    planned("one bow-tie"),
    ("diagram", "leak"),
    one_edit=lambda rows, shown: [Step(row="+new", cells={"threat": "Impact = 0.1/yr"}, before="top:")],
)
list_cases(
    "alternatives",
    small("tree"),
    ("alternatives",),
    lambda n: {"name": f"Plan {n - 2} + Plan {n - 1}"} if n % 3 == 2 else {"name": f"Plan {n}", "value": "100"},
    change=changing(lambda n: {"name": f"Option {n}", "running_cost": "5"}),
    change_refused=changing(lambda n: {"members": "Nothing"}),
    move=moving,
)
sheet_cases(
    "changes",
    A_TREE,
    ("changes",),
    add=adding(lambda n: {"subject": f"Event {n}", "change": ("half", "never", "remove")[n % 3]}),
    add_refused=adding(lambda n: {"subject": f"Event {n}" if n % 2 else f"Unknown {n}", "change": "2"}),
)
sheet_cases(
    "changes",
    planned(
        "tree of one gate",
        overrides=lambda study: (Override(parameter=parameter.id, factor=0.5) for parameter in study.parameters),
        parts=lambda study: (Part(node=event.id) for event in study.events[1:]),
    ),
    ("changes",),
    change=lambda rows, shown: changing(lambda n: {"change": "0.3"})(rows, shown[: rows - 1]),
    delete=deleting,
)
sheet_cases(
    "money values",
    planned("LOPA, layers of one name"),
    ("money_values",),
    change=changing(lambda n: {"value": "1000", "source": "Guessed"}),
)
list_cases(
    "opinions",
    small("tree"),
    ("opinions", "e1", ""),
    lambda n: {"expert": f"Expert {n}", "lowest": "0.1", "likely": "0.2", "highest": "0.3"},
    change=changing(lambda n: {"weight": "2"}),
    move=moving,
)
sheet_cases(
    "opinions", A_TREE, ("opinions", "e1", ""), add_refused=adding(lambda n: {"expert": f"Expert {n}", "lowest": "0.1"})
)
list_cases(
    "evidence",
    small("tree"),
    ("masses", "e1"),
    lambda n: {"expert": f"Expert {n}", "failure": "0.1", "success": "0.8", "ignorance": "0.1"},
)


def word(n: int) -> dict[str, str]:
    return {"name": f"Word {n}", "lowest": f"{n + 1}", "likely": f"{n + 2}", "highest": f"{n + 3}"}


list_cases("scale", small("tree", scales=[Scale(id="words")]), ("scale_words", "words"), word)
list_cases("criteria", small("tree"), ("criterion_lines", "g0"), lambda n: {"name": f"Line {n}", "constant": "0.01"})
WITH_MATRIX, WITH_RULES = small("HAZOP", matrix=ORDINARY_MATRIX), small("HAZOP", models=[RISK_RULES])
for name, study, address, new in (
    ("rule words", WITH_RULES, ("rule_words", "risk_index", "rows"), word),
    ("matrix classes", WITH_MATRIX, ("bands", "frequencies"), lambda n: {"name": f"Class {n}"}),
    ("risk categories", WITH_MATRIX, ("categories",), lambda n: {"name": f"Category {n}"}),
):
    sheet_cases(name, study, address, add=adding(new))
    sheet_cases(name, study, address, first=adding(new), rename=changing(lambda n: {"name": f"Other {n}"}))


def matrix_of(rows: int) -> Study:
    classes = tuple(ORDINARY_MATRIX.severities[1].changed(name=f"Class {n}") for n in range(rows))
    return Study(matrix=ORDINARY_MATRIX.with_axes(frequencies=classes))


sheet_cases("matrix cells", matrix_of, ("matrix_cells",), change=changing(lambda n: {"in Minor": "High"}))

import contextlib
import io
import zipfile
from random import Random

import pytest

from engine import BowknotError, evaluate, load
from engine.formats.files import open_contents
from engine.formats.imports import KINDS, import_tables, read_as
from engine.formats.study_json import write_study
from engine.formats.tables.reader import read_tables
from engine.formats.workbook import write_workbook
from engine.study.schema import Study
from tests.formats.openpsa.test_openpsa import EVENT_TREE, floats, model
from tests.formats.test_galileo import GALILEO
from tests.support import ROOT, SAMPLES, close, public

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
COOLING = (SAMPLES / "cooling_system.csv").read_text()
TABLES = {
    "trees": COOLING,
    "components": "Component;Failures a year;Cost ($)\nA;2;3000\nB;0,5;200",
    "lopa": "Scenario,Cause,Frequency,Tolerable,Layer,PFD\n"
    "Fire,Leak,0.1,1e-5,Alarm,0.1\n,,,,Bund,1%\n,Impact,0.01,,Bund,0.01",
    "hazop": 'Node,Deviation,Causes,Actions,Status,Ref\nTank,High,"a\nb",Fix it,Done,7\n,Low,c,,,',
    "parameters": "Name,Best,Low,High\nno oil collector,0.5,0.4,0.6\nnew,1,,",
    "masses": "Event,Expert,Failure,Success,Don't know\nlightning,A,0.1,0.8,0.1\n,B,0.2,0.8,0",
}


def imported(kind, text=None, study=None):
    (table,) = read_tables("t.csv", (text or TABLES[kind]).encode())
    return import_tables(study or Study(), [read_as(table, KINDS[kind])])


def test_the_cooling_system():
    pumps = 3 * 0.03**2 * 0.97 + 0.03**3
    assert evaluate(load("cooling_system.csv")) == close({"no_cooling": 1 - 0.999 * (1 - pumps) * 0.9995})


def test_as_people_save_it():
    text = COOLING.replace(";", " ").replace(",", ";").replace("0.0005", "0,05 %").replace("0.", "0,")
    text = "Cooling\n\n" + text.replace("id;type", " ID ; Type").replace(";or;", ";OR gate;").replace("2 of 3", "2/3")
    assert evaluate(open_contents([("t.csv", text.encode("utf-16"))]).study) == evaluate(load("cooling_system.csv"))


def test_every_error_at_once():
    text = (
        COOLING.replace("0.02", "1.2").replace("0.05", "high").replace("grid;gen", "gird;gen").replace(",or,", ",pand,")
    )
    with pytest.raises(BowknotError) as caught:
        imported("trees", text)
    places = [(2, "type"), (3, "inputs"), (5, "probability"), (6, "probability")]
    assert [p.place for p in caught.value.problems] == [f't.csv, row {row}, column "{name}"' for row, name in places]


def test_components_and_lopa():
    assert evaluate(imported("components")[0])["t/expected_loss"] == close(6100)
    assert evaluate(imported("lopa")[0])["fire/reduction"] == close(20)
    with pytest.raises(BowknotError, match=r'row 3, column "Frequency": an earlier row gives 0\.1'):
        imported("lopa", TABLES["lopa"].replace(",,,,Bund", ",,0.2,,Bund"))


def test_units_in_headings_are_converted_or_refused():
    percent = "id,type,inputs,Probability (%)\ng,and,a b,\na,basic,,0.5\nb,basic,,0.2%"
    assert evaluate(imported("trees", percent)[0]) == close({"g": 1e-5})
    parts = "Component,Failure rate (per hour),Cost ($),Downtime (days)\nA,1e-4,50,3"
    study, warnings = imported("components", parts)
    assert [p.value for p in study.parameters[1:]] == close([0.876, 50, 72]) and "converted to hours" in warnings[1]
    with pytest.raises(BowknotError, match=r'"k\$" cannot be converted'):
        imported("components", parts.replace("($)", "(k$)"))


def test_what_could_be_read_two_ways_is_refused():
    with pytest.raises(BowknotError, match="channels that must work"):
        imported("trees", COOLING.replace("2 of 3", "2oo3"))
    with pytest.raises(BowknotError, match="PFD in one place and none in another"):
        imported("lopa", TABLES["lopa"].removesuffix("0.01"))


def test_hazop():
    assert imported("hazop", "Deviation,Causes\nCold,-40 C outside")[0].hazop_rows[0].causes == ("-40 C outside",)
    first, second = imported("hazop")[0].hazop_rows
    assert (first.causes, first.actions[0].status, first.notes, second.node) == (("a", "b"), "done", "Ref: 7", "tank")


def test_the_public_worksheet():
    rows = load(public("hazop/HAZOP_results.xlsx")).hazop_rows
    assert (len(rows), rows[0].name, rows[0].causes, rows[0].severity) == (
        21,
        "Lower Pressure",
        ("Inert system failure",),
        "S2",
    )
    assert "VE109, PL135" in rows[0].notes


def test_inputs_and_masses():
    sample = load("transformer_oil_spill")
    study, warnings = imported("parameters", study=sample)
    assert evaluate(study)["oil_spill"] == close(12.0604536 / 1.8, 1e-8) and "no model uses yet: new" in warnings[0]
    long = imported("masses", study=sample)[0].parameter("lightning").evidence
    wide = "event,A_failure,A_success,A_ignorance,B_failure,B_success,B_ignorance\nlightning,0.1,0.8,0.1,0.2,0.8,0"
    assert imported("masses", wide, sample)[0].parameter("lightning").evidence == long
    assert [(one.expert, one.failure) for one in long.experts] == [("A", 0.1), ("B", 0.2)]


def damaged(text, random):
    for _ in range(random.randint(1, 3)):
        start = random.randrange(len(text))
        piece = random.choice(
            ["", "", "-", '"', ",", ";", "\n", "9e999", "nan", "0", "<", "\0", text[start // 2 :][:30]]
        )
        text = text[:start] + piece + text[start + random.choice([0, 1, 1, 5, 40]) :]
    return text


def refusals(attempt, rounds):
    random, count = Random(0), 0
    for _ in range(rounds):
        try:
            attempt(random)
        except BowknotError as error:
            assert all(problem.cause for problem in error.problems) and error.problems[0].place
            count += 1
    return count


@pytest.mark.parametrize("kind", TABLES)
def test_damaged_tables(kind):
    study = load("transformer_oil_spill")
    assert refusals(lambda random: imported(kind, damaged(TABLES[kind], random), study), 200) > 20


@pytest.mark.parametrize(
    ("name", "text"),
    [("m.dft", GALILEO), ("m.xml", model(f"<exponential>{floats(1e-4, 5)}</exponential>", EVENT_TREE.format("")))],
    ids=["galileo", "openpsa"],
)
def test_damaged_models(name, text):
    assert refusals(lambda random: evaluate(open_contents([(name, damaged(text, random).encode())]).study), 400) > 100


def test_damaged_studies():
    lines = write_study(load(ROOT / "tests/fixtures/study_v2.json")).splitlines()

    def attempt(random):
        changed = [*lines]
        changed[random.randrange(len(lines))] = random.choice(["", random.choice(lines)])
        evaluate(open_contents([("s.json", "\n".join(changed).encode())]).study)

    assert refusals(attempt, 300) > 100


def test_damaged_workbooks():
    source = zipfile.ZipFile(io.BytesIO(write_workbook(load("transformer_oil_spill"))))

    def attempt(random):
        victim, file = random.choice([name for name in source.namelist() if "sheet" in name]), io.BytesIO()
        with zipfile.ZipFile(file, "w") as copy:
            for name in source.namelist():
                cells = source.read(name).decode().split("<c ")
                if name == victim:
                    with contextlib.suppress(ValueError):
                        del cells[random.randrange(1, len(cells) - 1)]
                copy.writestr(name, "<c ".join(cells))
        evaluate(open_contents([("s.xlsx", file.getvalue()[: random.choice([None, None, None, 3000])])]).study)

    assert refusals(attempt, 60) > 20

import datetime
import random
from contextlib import suppress
from dataclasses import replace
from io import BytesIO
from zipfile import ZipFile

import pytest
from openpyxl import Workbook

from engine import BowknotError
from engine.formats.tables.reader import read_tables
from tests.support import public

CLEAN = "name,rate,cost\nPümp,0.05,1200\nValve,1.25,30\n"
SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-le"),
    "code page": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": "name;rate;cost\nPümp;0,05;1.200,00\nValve;1,250;30\n",
    "point for thousands": "name;rate;cost\nPümp;0,05;1.200\nValve;1,25;30\n",
    "comma for thousands": 'name,rate,cost\nPümp,0.05,"1,200"\nValve,1.250,30\n',
    "quoted decimal commas": 'name,rate,cost\nPümp,"0,05",1200\nValve,"1,25",30\n',
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "percentages": "name,rate,cost\nPümp,5%,1200\nValve,125 %,30\n",
    "case and spaces": ' NAME , Rate\u00a0,"Cost" \n Pu\u0308mp\u200b ,0.05 , 1 200\nValve, "1.25" ,30',
    "empty rows and columns": "\n,,,,\n,name,rate,cost,\n,Pümp,0.05,1200,\n\n,,,,\n,Valve,1.25,30,\n\n",
    "code fences": f"```csv\n{CLEAN}```\n",
    "title": "Plant data\n" + CLEAN,
    "title with commas": "Pumps, valves\nSite A, 2024\n\n" + CLEAN.replace(",", ";").replace(".", ","),
    "labelled title": "Plant data,,\nYear:,2024,\n" + CLEAN,
}


def read(content):
    (table,) = read_tables("t.csv", content.encode() if isinstance(content, str) else content)
    return table


def column(table, name):
    return [table.number(row, table.find(name)) for row in range(len(table.rows))]


def workbook(*sheets, merged=()):
    book = Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"S{number}")
        for row in rows:
            sheet.append(row)
    for cells in merged:
        book.worksheets[0].merge_cells(cells)
    book.save(saved := BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_a_file_as_people_save_it(content):
    table = read(content)
    assert [row[table.find("label", "name")] for row in table.rows] == ["Pümp", "Valve"]
    assert (column(table, "rate"), column(table, "cost")) == ([0.05, 1.25], [1200, 30])


@pytest.mark.parametrize(
    ("text", "columns", "first_row"),
    [
        ("time\n1,5\n2,5", ("time",), ("1,5",)),
        ("Pumps, 2024\n\ntime\n1,5\n2", ("time",), ("1,5",)),
        ("Pump lives\ntime\n1\n2", ("time",), ("1",)),
        ("time\nn/a\n1\n2", ("time",), ("n/a",)),
        ("time,event\n12,1\n15,0", ("time", "event"), ("12", "1")),
        ("12\n15", ("Column 1",), ("12",)),
        ("12\tF\n15\tS", ("Column 1", "Column 2"), ("12", "F")),
        (",time\n0,12\n1,15", ("Column 1", "time"), ("0", "12")),
        ("id,inputs\nG,a;b\nH,c;d\nI,e;f", ("id", "inputs"), ("G", "a;b")),
        ("id;inputs\nG;a,b\nH;c,d", ("id", "inputs"), ("G", "a,b")),
        ("id,type,inputs,p\nG,or,a b\na,event,,0.1", ("id", "type", "inputs", "p"), ("G", "or", "a b", "")),
        ("a,b,c,\nw,x,y,note\nw,x,y,", ("a", "b", "c", "Column 4"), ("w", "x", "y", "note")),
        ('id,note\na,"one\ntwo"', ("id", "note"), ("a", "one\ntwo")),
    ],
)
def test_no_row_of_data_is_taken_for_a_title_or_header(text, columns, first_row):
    table = read(text)
    assert (table.columns, table.rows[0]) == (columns, first_row)


@pytest.mark.parametrize(
    "text",
    [
        "x\n1,234\n7",
        "x;y\n1,234;7",
        "x;y\n1.234;7",
        "x;y\n1,234;1\n0.5;1\n0,5;1",
        "x;id\n1,234;1.1",
        'x,y\n"1,234","1,2"',
    ],
)
def test_an_ambiguous_number_is_named_until_the_user_settles_it(text):
    table = read(text)
    with pytest.raises(BowknotError, match=r'row 2, column "x": "1[.,]234" could mean 1234 or 1\.234'):
        table.number(0, 0)
    assert table.ambiguous == table.rows[0][0]
    assert {replace(table, decimal=mark).number(0, 0) for mark in ".,"} == {1234, 1.234}


def test_each_guess_is_reported():
    assert '"1.200" is read as 1200' in read(SAVED["point for thousands"]).warnings[0]
    assert "starts in row 2" in read(SAVED["title"]).warnings[0]
    assert "row 1 is read as data" in read("1\n2").warnings[0]
    assert 'row 4: "Total"' in read(CLEAN + "Total,1.3,1230").warnings[0]
    assert read(CLEAN).warnings == ()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (" \n,,\n", "it is empty"),
        ("1,5\n2,5", "one number or two columns"),
        ("a,b\n1,5,1\n2,1\n3,5,0", r"(?s)row 2: it has 3 cells.*row 4: it has 3 cells"),
        ('a,b\n"6 inch,1\nx,2\n', "row 2: a quotation mark"),
        ('a,b\n"6 inch,1\n"8 inch,2\nx,3', "row 2: a quotation mark"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"\.xls"),
        ("name\nPümp élève Ørsted\n".encode() + b"\xe9", "line 3: it is UTF-8, but"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"%PDF-1.4\n\x00\x01", "not a table"),
    ],
)
def test_refused(content, message):
    with pytest.raises(BowknotError, match=message):
        read(content)


def test_a_repeated_column_name_is_not_guessed_at():
    with pytest.raises(BowknotError, match="more than one column"):
        read("time,Time\n1,2").find("time")


def test_a_workbook():
    first = [
        ["Plant data"],
        [],
        ["Unit", "Rate"],
        ["Pump", 1.234],
        [None, 1 / 3],
        ["Fan", "0,5"],
        [],
        ["X", "1,234"],
    ]
    second = [["a", "b", "c"], ["=1+1", datetime.datetime(2024, 5, 1), True]]
    plant, odd = read_tables("b.xlsx", workbook(first, [], second, merged=["A1:B1", "A4:A5", "A6:A7", "B6:B7"]))
    assert [row[0] for row in plant.rows] == ["Pump", "Pump", "Fan", "X"]
    assert (column(plant, "rate"), plant.lines) == ([1.234, 1 / 3, 0.5, 1.234], (4, 5, 6, 8))
    assert odd.rows == (("=1+1", "2024-05-01", "TRUE"),)
    with pytest.raises(BowknotError, match=r'b\.xlsx, sheet "S3", row 2, column "a": .* no saved result'):
        odd.number(0, 0)


def test_a_public_hazop_worksheet():
    results, *others = read_tables("h.xlsx", public("hazop/HAZOP_results.xlsx").read_bytes())
    assert (len(results.rows), results.find("existing_safeguards")) == (21, 8)
    assert [table.columns[0] for table in others] == ["Warning/Error", "DEXPI_ID"]


def damaged(content, generator):
    content = bytearray(content)
    for _ in range(generator.randint(1, 4)):
        at = generator.randrange(len(content) + 1)
        inserted = generator.choice([b"", b'"', b",", b";", b"\n", b"\t", b"9" * 9, b"e", generator.randbytes(2)])
        content[at : at + generator.choice([0, 1, 1, 8])] = inserted
    return bytes(content)


def damaged_inside(content, generator):
    with ZipFile(BytesIO(content)) as source, ZipFile(saved := BytesIO(), "w") as target:
        victim = generator.choice([name for name in source.namelist() if "sheet" in name or "workbook" in name])
        for name in source.namelist():
            target.writestr(name, damaged(source.read(name), generator) if name == victim else source.read(name))
    return saved.getvalue()


@pytest.mark.parametrize("seed", range(4))
def test_damage_gives_a_table_or_a_clear_error(seed):
    generator = random.Random(seed)
    texts = [text.encode() if isinstance(text, str) else text for text in SAVED.values()]
    book = workbook([["Title"], ["a", "b"], ["x", 1.5], [None, "=1+1"]], merged=["A3:A4"])
    files = [damaged(generator.choice(texts), generator) for _ in range(600)]
    files += [damage(book, generator) for damage in (damaged, damaged_inside) for _ in range(25)]
    read_whole = 0
    for content in files:
        try:
            tables = read_tables("f", content)
        except BowknotError as error:
            assert all(problem.place.startswith("f") and problem.cure for problem in error.problems)
            continue
        read_whole += 1
        for table in tables:
            assert all(warning.startswith("f") for warning in table.warnings)
            for row, cells in enumerate(table.rows):
                assert len(cells) == len(table.columns)
                for index in range(len(cells)):
                    with suppress(BowknotError):
                        table.number(row, index)
    assert 0 < read_whole < len(files)

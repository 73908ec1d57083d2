import json
from random import Random

import pytest

from engine import BowknotError, evaluate
from engine.formats.files import open_contents
from engine.formats.study_json import FORMAT_VERSION
from tests.support import ROOT, as_released, close

SAVED = (ROOT / "tests/fixtures/study_v1.json").read_text(encoding="utf-8")
MODEL = """<?xml version="1.0"?>
<opsa-mef><define-fault-tree name="T">
<define-gate name="top" role="private"><label>Død pumpe</label>
<nor><event name="a"/><not><event name="b"/></not></nor></define-gate>
<define-basic-event name="a"><float value="0.1"/></define-basic-event>
<define-basic-event name="b"><float value="0.2"/></define-basic-event>
</define-fault-tree></opsa-mef>"""


def opened(text, encoding="utf-8"):
    return open_contents([("file", text.encode(encoding))]).study


def test_format_version_1_opens_whole():
    assert as_released(opened(SAVED)) == json.loads(SAVED) | {"format_version": FORMAT_VERSION}
    assert evaluate(opened(SAVED))["oil_spill"] == close(12.0604536, 1e-8)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_as_windows_editors_save(encoding):
    assert opened(SAVED.replace("\n", "\r\n"), encoding) == opened(SAVED)
    assert opened(MODEL, encoding).gates == opened(MODEL).gates
    assert evaluate(opened(MODEL, encoding)) == close({"T.top": 0.18})


@pytest.mark.parametrize(
    ("source", "old", "new", "message"),
    [
        (SAVED, '"format_version": 1', '"format_version": 99', "newer Bowknot"),
        (SAVED, '"initiator": "spill"', '"initiator": "spil"', 'Transformer oil spill.*"spil" is unknown'),
        (SAVED, '"inputs": [', '"inputs": ["spill",', "cycle: Oil spill from a transformer → Oil spill from"),
        (SAVED, '"high": 1.0', '"high": 1.2', "Large spill.*1.2 is above 1"),
        (SAVED, '"value": 0.002', '"value": NaN', '"degradation", value: the value is NaN'),
        (SAVED, '"value": 0.002', '"value": true', '"degradation", value'),
        (SAVED, '"low": 0.001,', '"low": 0.004,', "degradation.*low 0.004 is above high 0.003"),
        (SAVED, '"id": "relocate"', '"id": "as_is"', 'the id "as_is" is used twice'),
        (SAVED, '"low": 0.001,', '"lwo": 0.001,', '"degradation", lwo: this field is not known'),
        (SAVED, '"low": 0.001,', '"low": 0.001, "low": 0,', '"low" is given twice'),
        (SAVED, '"value": 0.002,', "", "Casing degrades.*has no value"),
        (SAVED, '"value": 0.002,', '"value": 0,002,', r"line \d+"),
        (MODEL, "0.2", "1.2", "line 6: the probability 1.2"),
        (MODEL, "nor>", "pand>", "line 4: <pand> is not supported"),
        (MODEL, '<event name="a"/>', '<event name="c"/>', 'line 4: "c" is not defined'),
        (MODEL, '<float value="0.1"/>', "", '"a".*has no value'),
        (MODEL, "<opsa-mef>", '<!DOCTYPE x [<!ENTITY e "e">]><opsa-mef>', "entities"),
    ],
    ids=lambda value: value[:24],
)
def test_errors_name_the_element(source, old, new, message):
    with pytest.raises(BowknotError, match=message):
        evaluate(opened(source.replace(old, new)))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("source", [SAVED, MODEL], ids=["study", "openpsa"])
def test_damage_gives_a_message_and_never_a_traceback(source):
    random, messages = Random(0), []
    for _ in range(400):
        lines = source.splitlines()
        lines[random.randrange(len(lines))] = random.choice(["", random.choice(lines)])
        try:
            evaluate(opened("\n".join(lines)))
        except BowknotError as error:
            messages.append(str(error))
    assert len(messages) > 100
    assert all(": " in message for message in messages)

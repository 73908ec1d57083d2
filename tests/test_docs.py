"""The examples in the README and the manual run, and give what they say."""

import re
import shlex

import pytest

from engine.cli import main
from engine.decisions.comparison import compare
from engine.decisions.decision import Decision
from engine.edits.elements import put
from engine.formats.numbers import format_number
from engine.formats.outline import with_outline
from engine.render.text.verdict import verdict
from engine.study.alternatives import Alternative, Override
from engine.study.schema import Study
from tests.support import ROOT, close, value_of

PAGES = {path: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}


def blocks(language):
    return [block for text in PAGES.values() for block in re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)]


@pytest.mark.parametrize("command", [line for block in blocks("sh") for line in block.splitlines()])
def test_commands(command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(command)[1:]) == 0
    assert capsys.readouterr().out or list(tmp_path.iterdir())


@pytest.mark.parametrize("code", blocks("python"))
def test_python(code, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert float(capsys.readouterr().out) == close(float(re.search(r"# ([\d.]+)", code)[1]), 1e-3)


@pytest.mark.parametrize("outline", blocks("outline"))
def test_outlines(outline):
    study = with_outline(Study(), outline)
    assert 0 < value_of(study, study.models[0].id) < 0.01


def test_the_tutorials_numbers():
    text = PAGES[ROOT / "docs/tutorial.md"]
    study = with_outline(Study(), re.search(r"```outline\n(.*?)```", text, re.DOTALL)[1])
    assert f"`Station floods: {format_number(value_of(study, 'station_floods'))}`" in text
    generator = Alternative(id="g", capital_cost=20_000, overrides=[Override(parameter="power_is_lost", value=2e-4)])
    study = put(study.changed(economics=study.economics.valuing("station_floods", 2e6)), generator)
    assert re.search(r"`([\d,]+ \$)`", text)[1] in verdict(Decision(study, compare(study, "station_floods"))).words


def test_links_lead_somewhere():
    links = [(path, target) for path, text in PAGES.items() for target in re.findall(r"\]\(([^)]+)\)", text)]
    assert links and [target for path, target in links if not (path.parent / target.partition("#")[0]).exists()] == []

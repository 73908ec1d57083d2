"""The examples in the README and the manual run, and give what they say."""

import re
import shlex

import pytest
from pptx import Presentation

from engine.cli import main
from engine.formats.outline import with_outline
from engine.study.schema import Study
from tests.support import ROOT, close, value_of

PAGES = {path: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}


def blocks(language):
    return [block for text in PAGES.values() for block in re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)]


@pytest.mark.parametrize("command", [line for block in blocks("sh") for line in block.splitlines()])
def test_commands(command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    if "--template" in command:
        Presentation().save(shlex.split(command)[-1])
    assert main(shlex.split(command)[1:]) == 0
    assert capsys.readouterr().out or [path for path in tmp_path.iterdir() if path.suffix != ".potx"]


@pytest.mark.parametrize("code", blocks("python"))
def test_python(code, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert float(capsys.readouterr().out) == close(float(re.search(r"# ([\d.]+)", code)[1]), 1e-3)


@pytest.mark.parametrize("outline", blocks("outline"))
def test_outlines(outline):
    study = with_outline(Study(), outline)
    assert 0 < value_of(study, study.models[0].id) < 0.01


def test_links_lead_somewhere():
    links = [(path, target) for path, text in PAGES.items() for target in re.findall(r"\]\(([^)]+)\)", text)]
    assert links and [target for path, target in links if not (path.parent / target.partition("#")[0]).exists()] == []

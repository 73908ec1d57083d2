"""SCRAM, as a peer and an oracle."""

import shutil
import subprocess
from xml.etree import ElementTree

import pytest


def run_scram(model, *options):
    """Its report on one file, with exact probabilities and as little work on cut sets as it allows."""
    if shutil.which("scram") is None:
        pytest.skip("scram is not on PATH")
    command = ["scram", "--bdd", "--probability", "true", "-l", "1", *options, str(model)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return ElementTree.fromstring(done.stdout)


def scram_values(model):
    """By measure id."""
    results = run_scram(model, "--ccf", "true").find("results")
    found = {top.get("name"): float(top.get("probability")) for top in results.findall("sum-of-products")}
    for start in results.findall("initiating-event"):
        found |= {
            f"{start.get('name')}/{end.get('name')}": float(end.get("value")) for end in start.findall("sequence")
        }
    return found

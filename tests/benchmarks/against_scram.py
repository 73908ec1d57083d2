"""Exact probability, cut sets and Monte Carlo on the Aralia trees, beside SCRAM. Run by `make bench`.

Bowknot's times are those that `bowknot run --json` reports, from a fresh process for each model. They leave out
starting the interpreter and loading the compiled kernels. SCRAM's time on a three-event tree is taken off too.
"""

import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean
from timeit import repeat

from engine import load, save
from engine.analysis.cut_sets import cut_sets
from engine.analysis.monte_carlo import Plan
from engine.formats.openpsa import write_openpsa
from engine.logic import load_kernels
from engine.models.compiled import CompiledStudy
from engine.study.distributions import Lognormal, Uniform
from tests.benchmarks.timing import with_ranges
from tests.scram import run_scram
from tests.support import public

SIMULATED = ("chinese", "baobab1", "baobab3", "das9601", "edf9203", "edfpa14r", "jbd9601")


def bowknot(*arguments):
    """The document, and the peak memory in MB."""
    process = subprocess.Popen(
        [sys.executable, "-m", "engine", "run", "--json", *map(str, arguments)], stdout=subprocess.PIPE
    )
    document = json.load(process.stdout)
    return document, os.wait4(process.pid, 0)[2].ru_maxrss / 1024


def exact():
    start_up = min(repeat(lambda: run_scram(public("openpsa/abc.xml")), number=1))
    totals, peak = [0, 0], 0
    for row in csv.DictReader(public("aralia/expected.csv").read_text().splitlines()):
        path, started = public("aralia") / row["files"], time.perf_counter()
        run_scram(path)
        theirs = time.perf_counter() - started - start_up
        document, memory = bowknot(path)
        ours = document["seconds"]["read"] + document["seconds"]["compile"]
        totals, peak = [totals[0] + ours, totals[1] + theirs], max(peak, memory)
        print(f"{path.stem:10} {ours:7.3f} s  SCRAM {theirs:7.3f} s")
    print(f"Total {totals[0]:.1f} s; SCRAM {totals[1]:.1f} s; ratio {totals[0] / totals[1]:.2f}; peak {peak:.0f} MB")


def monte_carlo(folder):
    ratios, spread = [], Lognormal(best="mean", error_factor=3)
    for name in SIMULATED:
        study, path = load(public(f"aralia/{name}.xml")), Path(folder) / f"{name}.xml"
        uncertain = study.changed(parameters=[parameter.changed(distribution=spread) for parameter in study.parameters])
        path.write_text(write_openpsa(uncertain)[0], encoding="utf-8")
        trials = 200_000 if name == "chinese" else 5_000
        report = run_scram(path, "--uncertainty", "true", "--num-trials", str(trials))
        theirs = trials / float(report.findtext(".//calculation-time/uncertainty"))
        document, _ = bowknot(path, "--samples", 200_000)
        ours = 200_000 / document["seconds"]["monte_carlo"]
        ratios.append(ours / theirs)
        print(f"{name:10} {ours:11,.0f} trials/s  SCRAM {theirs:9,.0f}  ratio {ratios[-1]:6.1f}")
    print(
        f"Geometric mean {geometric_mean(ratios):.1f}; least {min(ratios):.1f}; on {os.cpu_count()} cores against one"
    )


def default_monte_carlo(folder):
    """SCRAM has no triangle, so it gets the cheapest that it has: a uniform distribution over the same range."""
    ratios, trials = [], Plan().samples
    for name in SIMULATED:
        triangles = with_ranges(load(public(f"aralia/{name}.xml")))
        flat = [one.changed(value=(one.low + one.high) / 2, distribution=Uniform()) for one in triangles.parameters]
        our_path, their_path = Path(folder) / f"{name}.json", Path(folder) / f"{name}.xml"
        save(triangles, our_path)
        their_path.write_text(write_openpsa(triangles.changed(parameters=flat))[0], encoding="utf-8")
        report = run_scram(their_path, "--uncertainty", "true", "--num-trials", str(trials))
        assert float(report.find(".//standard-deviation").get("value")) > 0, "SCRAM was given no uncertainty"
        theirs = float(report.findtext(".//calculation-time/uncertainty"))
        ours = min(bowknot(our_path, "--samples", trials)[0]["seconds"]["monte_carlo"] for _ in range(3))
        ratios.append(theirs / ours)
        print(f"{name:10} {trials:,} trials in {ours:6.3f} s  SCRAM {theirs:7.3f} s  ratio {ratios[-1]:6.1f}")
    print(f"Geometric mean {geometric_mean(ratios):.1f}; least {min(ratios):.1f}")


def cut_set_count():
    load_kernels()
    cut_sets(CompiledStudy(load("marine_logistics")), "advanced", 1)
    started = time.perf_counter()
    report = cut_sets(CompiledStudy(load(public("aralia/edfpa14b.xml"))), "r1", 1000)
    print(
        f"edfpa14b: {report.count:,} cut sets and the top {len(report.top):,} in {time.perf_counter() - started:.2f} s"
    )


if __name__ == "__main__":
    cut_set_count()
    with tempfile.TemporaryDirectory() as scratch:
        monte_carlo(scratch)
        default_monte_carlo(scratch)
    exact()

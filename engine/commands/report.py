"""Write a study's report as one HTML file that opens offline."""

import argparse
import sys
from pathlib import Path

from ..analysis.monte_carlo import Plan
from ..formats.files import open_paths, write_file
from ..formats.numbers import parse_whole_number
from ..render.report.document import write_report
from ..resources import locate


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="anything that bowknot run reads")
    parser.add_argument("-o", "--output", required=True, metavar="OUT.html")
    parser.add_argument("--samples", default=str(Plan.samples), metavar="N", help="Monte Carlo trials (default: 10000)")
    parser.add_argument("--seed", type=int, default=Plan.seed, metavar="S", help="the seed for them (default: 0)")


def execute(arguments: argparse.Namespace) -> None:
    plan, inputs = (
        Plan(parse_whole_number(arguments.samples, "--samples"), arguments.seed),
        list(map(locate, arguments.files)),
    )
    opened = open_paths(inputs)
    write_file(Path(arguments.output), write_report(opened.study, plan).encode(), inputs)
    for warning in opened.warnings:
        print(f"Warning: {warning}", file=sys.stderr)

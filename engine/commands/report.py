"""Write a study's report as one HTML file that opens offline."""

import argparse
import sys
from pathlib import Path

from ..analysis.monte_carlo import Plan
from ..formats.files import open_paths, write_file
from ..formats.numbers import parse_whole_number
from ..render.report.document import write_report
from ..resources import locate
from .table_options import add_table_options, table_choices


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="anything that bowknot run reads")
    parser.add_argument("-o", "--output", required=True, metavar="OUT.html")
    parser.add_argument("--samples", default=str(Plan.samples), metavar="N", help="Monte Carlo trials (default: 10000)")
    parser.add_argument("--seed", type=int, default=Plan.seed, metavar="S", help="the seed for them (default: 0)")
    add_table_options(parser)


def execute(arguments: argparse.Namespace) -> None:
    plan, inputs = (
        Plan(parse_whole_number(arguments.samples, "--samples"), arguments.seed),
        list(map(locate, arguments.files)),
    )
    opened = open_paths(inputs, table_choices(arguments))
    write_file(Path(arguments.output), write_report(opened.study, plan).encode(), inputs)
    for warning in opened.warnings:
        print(f"Warning: {warning}", file=sys.stderr)

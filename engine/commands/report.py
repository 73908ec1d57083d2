"""Write a study's report as HTML or for Word, its slides, or its working as a workbook with live formulas."""

import argparse
from pathlib import Path

from ..analysis.monte_carlo import Plan
from ..formats.files import open_paths
from ..formats.numbers import parse_whole_number
from ..render.report.papers import save_paper
from ..resources import locate
from .output import print_warnings
from .progress import showing_progress
from .table_options import add_table_options, table_choices


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="anything that bowknot run reads")
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="OUT",
        help="the report as HTML, or for Word if it ends in .docx; slides for .pptx; the working for .xlsx",
    )
    parser.add_argument("--template", type=Path, metavar="FILE", help="your own .pptx or .potx file, for the slides")
    parser.add_argument(
        "--samples", default=str(Plan.samples), metavar="N", help="Monte Carlo trials (default: 10,000)"
    )
    parser.add_argument("--seed", type=int, default=Plan.seed, metavar="S", help="the seed for them (default: 0)")
    add_table_options(parser)


def execute(arguments: argparse.Namespace) -> None:
    plan, inputs = (
        Plan(parse_whole_number(arguments.samples, "--samples"), arguments.seed),
        list(map(locate, arguments.files)),
    )
    with showing_progress("Reading") as job:
        opened = open_paths(inputs, table_choices(arguments))
        job.begin("Writing")
        warnings = save_paper(opened.study, plan, Path(arguments.output), arguments.template, inputs, job.reach)
    print_warnings((*opened.warnings, *warnings))

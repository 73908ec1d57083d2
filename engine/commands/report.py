"""Write a study's report as one HTML file that opens offline, or its slides as a .pptx file."""

import argparse
from pathlib import Path

from ..analysis.monte_carlo import Plan
from ..formats.files import open_paths
from ..formats.numbers import parse_whole_number
from ..formats.saving import write_file
from ..render.report.document import write_report
from ..resources import locate
from .output import print_warnings
from .progress import showing_progress
from .table_options import add_table_options, table_choices


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="anything that bowknot run reads")
    parser.add_argument(
        "-o", "--output", required=True, metavar="OUT", help="the report, or slides if it ends in .pptx"
    )
    parser.add_argument("--samples", default=str(Plan.samples), metavar="N", help="Monte Carlo trials (default: 10000)")
    parser.add_argument("--seed", type=int, default=Plan.seed, metavar="S", help="the seed for them (default: 0)")
    add_table_options(parser)


def execute(arguments: argparse.Namespace) -> None:
    plan, inputs = (
        Plan(parse_whole_number(arguments.samples, "--samples"), arguments.seed),
        list(map(locate, arguments.files)),
    )
    output = Path(arguments.output)
    with showing_progress("Reading") as job:
        opened = open_paths(inputs, table_choices(arguments))
        job.begin("Writing")
        if output.suffix.lower() == ".pptx":
            # Here, as the libraries for slides would slow down the start of every command.
            from ..render.report.slides import write_slides

            content, warnings = write_slides(opened.study, plan, progress=job.reach)
        else:
            content, warnings = write_report(opened.study, plan, progress=job.reach).encode(), []
    write_file(output, content, inputs)
    print_warnings((*opened.warnings, *warnings))

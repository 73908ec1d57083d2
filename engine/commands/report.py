"""Write a study's report as one HTML file that opens offline, or its slides as a .pptx file."""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..analysis.monte_carlo import Plan
from ..formats.files import open_paths
from ..formats.saving import write_file
from ..formats.numbers import parse_whole_number
from ..render.report.document import write_report
from ..resources import locate
from .table_options import add_table_options, table_choices


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="anything that bowknot run reads")
    parser.add_argument(
        "-o", "--output", required=True, metavar="OUT", help="the report, or slides if it ends in .pptx"
    )
    parser.add_argument("--samples", default=str(Plan.samples), metavar="N", help="Monte Carlo trials (default: 10000)")
    parser.add_argument("--seed", type=int, default=Plan.seed, metavar="S", help="the seed for them (default: 0)")
    add_table_options(parser)


@contextmanager
def _progress_line() -> Iterator[Callable[[float], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    try:
        yield lambda share: print(f"\rWriting: {share:.0%}", end="", file=sys.stderr, flush=True)
    finally:
        print("\r" + " " * 14, end="\r", file=sys.stderr)


def execute(arguments: argparse.Namespace) -> None:
    plan, inputs = (
        Plan(parse_whole_number(arguments.samples, "--samples"), arguments.seed),
        list(map(locate, arguments.files)),
    )
    opened = open_paths(inputs, table_choices(arguments))
    output = Path(arguments.output)
    with _progress_line() as progress:
        if output.suffix.lower() == ".pptx":
            # Here, as the libraries for slides would slow down the start of every command.
            from ..render.report.slides import write_slides

            content, _ = write_slides(opened.study, plan, progress=progress)
        else:
            content = write_report(opened.study, plan, progress=progress).encode()
    write_file(output, content, inputs)
    for warning in opened.warnings:
        print(f"Warning: {warning}", file=sys.stderr)

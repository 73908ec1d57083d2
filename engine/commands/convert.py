"""Write a study or a model in another format, chosen by the last file's extension."""

import argparse
from pathlib import Path

from ..formats.files import WRITERS, open_paths
from ..formats.saving import write_file
from ..resources import locate
from ..study.errors import BowknotError
from .output import print_warnings
from .progress import showing_progress
from .table_options import add_table_options, table_choices


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="+", metavar="IN", help="anything that bowknot run reads")
    parser.add_argument("output", metavar="OUT", help="a .json study, an .xlsx workbook, or Open-PSA as .xml")
    add_table_options(parser)


def execute(arguments: argparse.Namespace) -> None:
    inputs, output = [locate(name) for name in arguments.inputs], Path(arguments.output)
    if output.suffix.lower() not in WRITERS:
        raise BowknotError(str(output), "its extension is no format that can be written", f"Use {', '.join(WRITERS)}.")
    with showing_progress("Reading") as job:
        opened = open_paths(inputs, table_choices(arguments))
        job.begin("Writing")
        content, losses = WRITERS[output.suffix.lower()](opened.study)
    write_file(output, content, inputs)
    print_warnings((*opened.warnings, *losses))

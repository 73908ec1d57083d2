"""Imported once by the process that test servers are forked from, which spares each of them ten seconds."""

import importlib
import os
import pkgutil
import runpy
import sys

import plotly.graph_objects as go

import engine
import pages.ui
import pages.views
from engine.analysis.warm_up import load_dashboard_kernels
from engine.cli import main

for package in (engine, pages.ui, pages.views):
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        if module.name != "engine.__main__":
            importlib.import_module(module.name)
for name in ("streamlit.web.cli", "pyarrow", "uvicorn", "starlette.applications"):
    importlib.import_module(name)
go.Figure([go.Bar(), go.Scatter()], {"template": "streamlit"}).to_json()
load_dashboard_kernels()


class Handover(BaseException):
    """Carries the command line of the Python that the `bowknot` command turns into."""


def serve(arguments, environment, log):
    """The `bowknot` command, except that it goes on in this process where it would start a new Python."""

    def hand_over(_, command):
        raise Handover(command)

    os.environ.update(environment)
    with log.open("a") as file:
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)
    os.execv = hand_over
    try:
        sys.exit(main(arguments))
    except Handover as handover:
        (command,) = handover.args
    sys.argv = command[command.index("-P") + 1 :]
    runpy.run_path(sys.argv[0], run_name="__main__")

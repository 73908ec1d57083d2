"""Reading and solving wide and deep trees of growing size. Run by `make bench`."""

import tempfile
from pathlib import Path

from tests.benchmarks.against_scram import bowknot
from tests.support import deep_tree, wide_tree

with tempfile.TemporaryDirectory() as folder:
    for shape in (wide_tree, deep_tree):
        for events in (1000, 10_000, 50_000):
            path = Path(folder) / "tree.xml"
            path.write_text(shape(events))
            document, memory = bowknot(path)
            seconds = document["seconds"]["read"] + document["seconds"]["compile"]
            each = 1e6 * seconds / events
            print(f"{shape.__name__} {events:6,} events: {seconds:6.2f} s, {each:4.0f} µs each, {memory:.0f} MB")

"""The reports of two large models, beside the last release's. Run by `make bench`."""

import json
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

from engine import load
from engine.study.records import plain
from tests.benchmarks.default_trials import with_alternatives
from tests.benchmarks.released import released_checkout
from tests.benchmarks.timing import with_ranges
from tests.support import ROOT, public

# A small report first loads the kernels and the chart library.
TIMED = """
import sys, time
from engine import load
from engine.analysis.monte_carlo import Plan
from engine.render.report.document import write_report
write_report(load("transformer_oil_spill"), Plan(100))
study, started = load(sys.argv[1]), time.perf_counter()
write_report(study, Plan())
print(time.perf_counter() - started)
"""


def seconds(checkout, path):
    code = TIMED if checkout == ROOT else TIMED.replace("engine.render.report.document", "engine.render.report")
    command = [sys.executable, "-c", code, str(path)]
    return float(subprocess.run(command, cwd=checkout, capture_output=True, check=True).stdout)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with released_checkout() as release, tempfile.TemporaryDirectory() as folder:
        for name in ("aralia/jbd9601.xml", "plant/LLOCA.xml"):
            study, path = with_alternatives(with_ranges(load(public(name)))), Path(folder) / "study.json"
            path.write_text(json.dumps({"format_version": 2} | plain(study)))
            before, now = (seconds(checkout, path) for checkout in (release, ROOT))
            print(f"{name}: {now:.1f} s, against {before:.1f} s in the release: {now / before:.2f}")

"""Every kind of table, paste and edit at 500 and at 5,000 rows. Words on the command line choose among the cases."""

import gc
import sys
import tempfile
import time
from pathlib import Path

from tests.many_rows import CASES

FEW, MANY = 500, 5000


def seconds(case, rows):
    """Processor time, without the preparing."""
    with tempfile.TemporaryDirectory() as folder:
        job = case(rows, Path(folder))
        gc.collect()
        started = time.process_time()
        job()
        return time.process_time() - started


if __name__ == "__main__":
    for name, case in CASES.items():
        if not sys.argv[1:] or any(words in name for words in sys.argv[1:]):
            # The first run of a kind also loads modules and kernels.
            seconds(case, 10)
            few, many = seconds(case, FEW), seconds(case, MANY)
            print(
                f"{name}: {few:.2f} s for {FEW:,} rows, {many:.2f} s for {MANY:,}, ratio {many / few:.1f}", flush=True
            )

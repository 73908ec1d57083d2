"""A script that does what `python -m streamlit` does, but gives no traceback for a Ctrl+C while that is importing."""

import runpy
import sys

if __name__ == "__main__":
    try:
        runpy.run_module("streamlit", run_name="__main__", alter_sys=True)
    except KeyboardInterrupt:
        sys.exit(130)

"""Checks that an installed `bowknot` computes the sample, writes its papers, and serves and draws the dashboard."""

import json
import logging.handlers
import math
import os
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from streamlit import config
from streamlit.logger import get_logger
from streamlit.testing.v1 import AppTest

from engine.resources import DASHBOARD

command = sys.argv[1]
# Only a first visit opens on Start, so each installation needs a workspace of its own.
os.environ["BOWKNOT_HOME"] = tempfile.mkdtemp(dir=Path.cwd())
assert "site-packages" in DASHBOARD.parts, DASHBOARD
assert (DASHBOARD / ".streamlit" / "config.toml").is_file()

result = json.loads(subprocess.check_output([command, "run", "transformer_oil_spill", "--json"]))
assert math.isclose(result["measures"]["oil_spill"]["value"], 12.0604536, rel_tol=1e-8)

for paper in ("report.html", "slides.pptx", "working.xlsx"):
    subprocess.check_call([command, "report", "tank_overfill", "-o", paper, "--samples", "100"])

with socket.create_server(("127.0.0.1", 0)) as probe:
    port = probe.getsockname()[1]
server = subprocess.Popen([command, "--no-browser", "--port", str(port)], stdout=subprocess.DEVNULL)
try:
    for _ in range(300):
        with socket.socket() as client:
            if client.connect_ex(("127.0.0.1", port)) == 0:
                break
        time.sleep(0.2)
    else:
        sys.exit("The dashboard did not start.")
finally:
    server.terminate()
    server.wait()

# A server reads the settings beside its script, but AppTest only those of the current folder.
os.chdir(DASHBOARD)
config.get_config_options(force_reparse=True)
widget_warnings = logging.handlers.BufferingHandler(capacity=1000)
get_logger("streamlit.elements.lib.policies").addHandler(widget_warnings)
sys.path.insert(0, str(DASHBOARD))
app = AppTest.from_file(DASHBOARD / "app.py", default_timeout=120).run()
assert any("What do you want to find out?" in element.proto.body for element in app.get("html")), app.main
app.switch_page("pages/trees.py").run()
assert not app.exception, app.exception
assert not widget_warnings.buffer, [record.getMessage() for record in widget_warnings.buffer]
assert any("12.06 litres" in element.proto.body for element in app.get("html")), app.main
print("The installation works.")

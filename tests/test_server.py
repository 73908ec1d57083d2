"""The server answers only its own pages, and looks up no address. It is started as `streamlit run app.py` starts it."""

import asyncio
import http.client
import os
import socket
import subprocess
import sys
import tempfile
import time
import tomllib
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from unittest.mock import Mock

import pytest
from starlette.datastructures import Headers
from starlette.formparsers import MultiPartParser
from streamlit.runtime.pages_manager import PagesManager
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from engine.cli import main
from engine.commands import start_streamlit
from pages.ui import serve
from tests.support import ROOT

# Each mock fails if Streamlit has lost the name. A call is noted in the log, and reaches nothing.
STREAMLIT_WITH_MOCKS = """
import sys
from unittest.mock import patch

from streamlit.web.cli import main

for name in ("net_util.get_internal_ip", "net_util.get_external_ip", "cli_util.open_browser"):
    patch(f"streamlit.{name}", lambda *given, name=name: print("Called", name, *given, flush=True)).start()
main(sys.argv[1:], prog_name="streamlit")
"""


class Server:
    def __init__(self, port, log):
        self.port, self.log, self.url = port, log, f"http://127.0.0.1:{port}"

    def status(self, path, headers, method="GET"):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        with closing(connection):
            connection.request(method, path, headers=headers)
            return connection.getresponse().status

    def websocket(self, origin):
        # With a socket of its own, no proxy can come between.
        own = socket.create_connection(("127.0.0.1", self.port))
        return connect(
            f"ws://127.0.0.1:{self.port}/_stcore/stream", sock=own, origin=origin, subprotocols=["streamlit"]
        )


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        server = Server(probe.getsockname()[1], home / "log")
    command = [sys.executable, "-c", STREAMLIT_WITH_MOCKS, "run", ROOT / "app.py", f"--server.port={server.port}"]
    command += ["--server.headless=false", "--server.corsAllowedOrigins=https://proxy.invalid"]
    environment = os.environ | {"HOME": str(home), "BOWKNOT_HOME": str(home)}
    with server.log.open("w") as log:
        process = subprocess.Popen(command, cwd=home, env=environment, stdout=log, stderr=log)
    try:
        for _ in range(1200):
            assert process.poll() is None, server.log.read_text()
            with suppress(ConnectionError):
                server.status("/_stcore/health", {})
                break
            time.sleep(0.05)
        yield server
    finally:
        process.terminate()
        process.wait()


@pytest.mark.parametrize(
    "origin",
    [
        "http://elsewhere.invalid",
        "http://localhost:1",
        "http://127.0.0.1:1",
        "http://127.0.0.1",
        "https://proxy.invalid:1",
        "null",
    ],
)
def test_other_pages_are_refused_on_every_route_before_any_visit(server, origin):
    with pytest.raises(InvalidStatus, match="403"):
        server.websocket(origin)
    for path in ("/", "/_stcore/health", "/_stcore/host-config", "/media/any.json", "/_stcore/upload_file/a/b"):
        for method in ("GET", "PUT", "OPTIONS", "DELETE"):
            assert server.status(path, {"Origin": origin}, method) == 403
    assert "net_util" not in server.log.read_text()


def test_its_own_page_and_a_listed_proxy_are_served(server):
    for origin in (server.url, "https://proxy.invalid"):
        with server.websocket(origin) as stream:
            assert stream.response.status_code == 101
        assert server.status("/_stcore/health", {"Origin": origin}) == 200
    assert "net_util" not in server.log.read_text()


@pytest.mark.parametrize(
    ("site", "use", "status"),
    [
        ("none", "document", 200),
        ("cross-site", "document", 200),
        ("same-origin", "script", 200),
        ("same-site", "iframe", 403),
        ("cross-site", "image", 403),
    ],
)
def test_another_page_can_link_to_it_but_not_embed_it(server, site, use, status):
    assert server.status("/", {"Sec-Fetch-Site": site, "Sec-Fetch-Dest": use}) == status


def test_another_name_for_this_machine_is_refused(server):
    assert server.status("/", {"Host": f"localhost:{server.port}"}) == 200
    assert server.status("/", {"Host": "elsewhere.invalid", "Origin": "http://elsewhere.invalid"}) == 403


def test_the_browser_is_opened_once(server):
    assert server.log.read_text().count(f"Called cli_util.open_browser {server.url}\n") == 1


def test_the_bowknot_command_starts_the_same_server(monkeypatch):
    monkeypatch.setattr(os, "execv", Mock(side_effect=SystemExit))
    with pytest.raises(SystemExit):
        main(["--no-browser"])
    assert os.execv.call_args.args[1][2:5] == [start_streamlit.__file__, "run", str(ROOT / "app.py")]


def test_printing_the_address_looks_nothing_up_even_when_listening_on_all():
    """Streamlit prints it before it imports app.py, so only the configuration can prevent that."""
    assert tomllib.loads((ROOT / ".streamlit/config.toml").read_text())["browser"]["serverAddress"] == "127.0.0.1"


def test_what_is_set_before_the_first_visit(monkeypatch, tmp_path):
    # Each of these fails if the name is gone, and puts the value back afterwards.
    monkeypatch.setattr(PagesManager, "uses_pages_directory", None)
    monkeypatch.setattr(MultiPartParser, "spool_max_size", MultiPartParser.spool_max_size)
    monkeypatch.setattr(sys, "setswitchinterval", Mock())
    monkeypatch.setattr(serve, "open_browser", Mock())
    monkeypatch.setattr(serve, "import_module", Mock())
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))

    async def upload():
        yield b'--edge\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n'
        yield b"a" * 3_000_000 + b"\r\n--edge--\r\n"

    async def uploaded_size():
        async with serve.lifespan(None):
            headers = Headers({"Content-Type": "multipart/form-data; boundary=edge"})
            return len(await (await MultiPartParser(headers, upload()).parse())["file"].read())

    # Playwright may have left an event loop running in this thread.
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(asyncio.run, uploaded_size()).result() == 3_000_000
    serve.import_module.assert_called_once_with("pandas")
    assert PagesManager.uses_pages_directory is False
    assert sys.setswitchinterval.call_args.args[0] < sys.getswitchinterval()

"""A dashboard server with a workspace of its own."""

import multiprocessing
import os
import resource
import signal
import socket
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path

from engine.workspace import Workspace

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["tests.browser.preloaded"])


def _serve(*arguments):
    from tests.browser.preloaded import serve

    serve(*arguments)


@contextmanager
def reserved_port():
    """A server can listen on it, but the system gives it to nobody else, not even between two servers."""
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        yield holder.getsockname()[1]


class Server:
    def __init__(self, home, port):
        self.home, self.port = home, port
        self.log = home.with_name("server.log")
        self.log.touch()
        self.url = f"http://127.0.0.1:{self.port}"
        self.start()

    def start(self):
        # With nothing else on PATH, a system Graphviz cannot be what draws the diagrams.
        environment = {"BOWKNOT_HOME": str(self.home), "PATH": str(Path(sys.executable).parent)}
        arguments = ["--no-browser", "--port", str(self.port)]
        self.process = _FORKS.Process(target=_serve, args=(arguments, environment, self.log), daemon=True)
        self.process.start()
        deadline = time.monotonic() + 60
        while self.process.is_alive() and time.monotonic() < deadline:
            with socket.socket() as client:
                if client.connect_ex(("127.0.0.1", self.port)) == 0:
                    return
            self.process.join(0.02)
        raise TimeoutError(self.log.read_text())

    @contextmanager
    def slowed(self):
        """The server runs for a third of the time, in bursts."""
        done = threading.Event()

        def stutter():
            while not done.wait(0.25):
                with self.paused():
                    done.wait(0.5)

        thread = threading.Thread(target=stutter)
        thread.start()
        try:
            yield
        finally:
            done.set()
            thread.join()

    @contextmanager
    def paused(self):
        """Requests queue up meanwhile, and arrive together."""
        os.kill(self.process.pid, signal.SIGSTOP)
        try:
            yield
        finally:
            os.kill(self.process.pid, signal.SIGCONT)

    @contextmanager
    def unable_to_write(self):
        """No file of the server's can grow, as on a full disk."""
        usual = resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE, (0, usual[1]))
        try:
            yield
        finally:
            resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE, usual)

    def stop(self):
        self.process.kill()
        self.process.join()

    def saved(self):
        workspace = Workspace(self.home)
        return workspace.head(workspace.studies()[0].study_id).study

    def history(self):
        workspace = Workspace(self.home)
        return workspace.history(workspace.studies()[0].study_id)

"""A run's messages reach the browser together, whole and in order."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from pages.ui import bursts


def frame(**fields):
    return {"type": "websocket.send", "bytes": ForwardMsg(**fields).SerializeToString()}


ACCEPT, CLOSE = {"type": "websocket.accept"}, {"type": "websocket.close"}
STARTED, ENDED = (frame(session_status_changed={"script_is_running": running}) for running in (True, False))
SHORT, LONG = (frame(delta={"new_element": {"markdown": {"body": "x" * length}}}) for length in (1, 1000))


def received_from(server):
    """`server` is given a function to send with, and the queue of what has reached the browser."""

    async def connect():
        arrived = asyncio.Queue()
        await bursts.InBursts(lambda _, __, send: server(send, arrived))({"type": "websocket"}, None, arrived.put)
        return [arrived.get_nowait() for _ in range(arrived.qsize())]

    # Playwright may have left an event loop running in this thread.
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(asyncio.run, asyncio.wait_for(connect(), 60)).result()


def test_nothing_of_a_quick_run_is_sent_before_its_end(monkeypatch):
    monkeypatch.setattr(bursts, "LONGEST_HOLD_SECONDS", 3600)

    async def server(send, arrived):
        for message in (ACCEPT, STARTED, LONG, SHORT):
            await send(message)
        assert arrived.qsize() == 1
        await send(ENDED)

    assert received_from(server) == [ACCEPT, STARTED, LONG, SHORT, ENDED]


def test_a_long_run_is_shown_as_it_goes_and_closing_loses_nothing():
    async def server(send, arrived):
        for message in (STARTED, LONG):
            await send(message)
            assert await arrived.get() == message
        await send(SHORT)
        await send(CLOSE)

    assert received_from(server) == [SHORT, CLOSE]

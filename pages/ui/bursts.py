"""Sending a run's messages to the browser together.

Streamlit sends each element as it is made, and the browser draws the whole page again for every few that arrive. That
takes it longer than the run takes the server.
"""

import asyncio
from contextlib import suppress

from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

LONGEST_HOLD_SECONDS = 0.25
_LONGEST_STATUS_BYTES = 200


class InBursts:
    """This middleware holds messages back until their run has ended, or for a moment if the run takes long."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket":
            await self._app(scope, receive, send)
            return
        sender = _Sender(send)
        try:
            await self._app(scope, receive, sender.send)
        finally:
            sender.stop()


class _Sender:
    def __init__(self, send: Send) -> None:
        self._send = send
        self._held: list[Message] = []
        self._sending = asyncio.Lock()
        self._timer: asyncio.Task[None] | None = None

    async def send(self, message: Message) -> None:
        self._held.append(message)
        if not _can_wait(message):
            await self._flush()
        elif self._timer is None:
            self._timer = asyncio.create_task(self._flush_later())

    def stop(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = None

    async def _flush_later(self) -> None:
        await asyncio.sleep(LONGEST_HOLD_SECONDS)
        # From here on it must not be cancelled, or messages would be lost.
        self._timer = None
        # The browser has gone, which Streamlit learns by itself.
        with suppress(OSError, RuntimeError):
            await self._flush()

    async def _flush(self) -> None:
        self.stop()
        burst, self._held = self._held, []
        async with self._sending:
            for message in burst:
                await self._send(message)


def _can_wait(message: Message) -> bool:
    content = message.get("bytes")
    if not content:
        return False
    if len(content) > _LONGEST_STATUS_BYTES:
        return True
    sent = ForwardMsg.FromString(content)
    return not sent.HasField("session_status_changed") or sent.session_status_changed.script_is_running

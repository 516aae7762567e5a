"""Serve a folder to this machine alone, and tell its open pages when to reload."""

import asyncio
import json
import threading
from html import escape
from pathlib import Path
from typing import Any

from tornado import netutil, web, websocket
from tornado.httpserver import HTTPServer

from stuessi.core.errors import InputError

HOST, USUAL_PORT = "127.0.0.1", 8000

_SCRIPT = Path(__file__).with_name("reload.js")


class Server:
    """Runs in a thread of its own."""

    def __init__(self, folder: Path, port: int | None) -> None:
        self.folder, self.listeners = folder, set[websocket.WebSocketHandler]()
        self.news: dict[str, Any] = {"build": 0, "busy": True, "errors": []}
        self._sockets, self._loop = _bind(port), asyncio.new_event_loop()
        self.url = f"http://{HOST}:{self._sockets[0].getsockname()[1]}/"
        threading.Thread(
            target=self._loop.run_until_complete, args=[self._serve()], daemon=True
        ).start()

    def announce(self, **news: Any) -> None:
        """Tell the open pages that a build is `busy`, or its number and `errors`."""
        self.news = self.news | news
        self._loop.call_soon_threadsafe(self._send)

    def _send(self) -> None:
        for listener in self.listeners:
            listener.write_message(self.news)

    async def _serve(self) -> None:
        own = {"server": self}
        routes: list[Any] = [
            ("/_stuessi/news", _News, own),
            (r"/((?:.*/)?|.*\.html)", _Page, own),
            ("/(.*)", _File, {"path": str(self.folder)}),
        ]
        application = web.Application(log_function=lambda _: None)
        # Only under its own names, so that no web page can reach it by renaming this machine.
        application.add_handlers(r"127\.0\.0\.1|localhost", routes)
        HTTPServer(application).add_sockets(self._sockets)
        await asyncio.Event().wait()


def _bind(port: int | None) -> list[Any]:
    for candidate in (USUAL_PORT, 0) if port is None else (port,):
        try:
            return netutil.bind_sockets(candidate, HOST)
        except OSError as error:
            cause = error.strerror
    raise InputError(f"--port {port}: {cause}")


class _News(websocket.WebSocketHandler):
    def initialize(self, server: Server) -> None:
        self.server = server

    def open(self, *_: str, **__: str) -> None:
        self.server.listeners.add(self)
        self.write_message(self.server.news)

    def on_close(self) -> None:
        self.server.listeners.discard(self)


class _Page(web.RequestHandler):
    def initialize(self, server: Server) -> None:
        self.server = server

    def get(self, name: str) -> None:
        """A page that is not there yet still listens, so that it shows the errors and comes."""
        news, folder = self.server.news, self.server.folder
        path = (folder / (name if name.endswith(".html") else f"{name}index.html")).resolve()
        if path.is_relative_to(folder) and path.is_file():
            text = path.read_text("utf-8")
        else:
            self.set_status(404 if news["build"] and not news["errors"] else 503)
            text = f"<!doctype html><title>Stuessi</title><p>There is no page /{escape(name)} yet."
        given = json.dumps(news).replace("<", "\\u003c")
        self.set_header("Cache-Control", "no-store")
        self.finish(f"{text}<script>({_SCRIPT.read_text('utf-8')})({given})</script>")


class _File(web.StaticFileHandler):
    def set_extra_headers(self, path: str) -> None:
        self.set_header("Cache-Control", "no-cache")

    def compute_etag(self) -> None:
        return None

    def log_exception(self, *_: Any) -> None:
        """A missing file is the browser's to report."""

"""Serve a folder to this machine alone, and tell its open pages when to reload."""

import asyncio
import json
import threading
from contextlib import suppress
from html import escape
from pathlib import Path, PureWindowsPath
from typing import Any

from tornado import netutil, web, websocket
from tornado.httpserver import HTTPServer

from stuessi.core.errors import InputError

HOST = "127.0.0.1"
USUAL_PORT = 8000

_SCRIPT = Path(__file__).with_name("reload.js")
_OWN_NAMES = r"(?:127\.0\.0\.1|localhost)$"
"""Under any other name, a web page could reach the server by renaming this machine."""


class Server:
    """Runs in a thread of its own."""

    def __init__(self, folder: Path, port: int | None) -> None:
        self.folder = folder
        self.listeners: set[websocket.WebSocketHandler] = set()
        self.news: dict[str, Any] = {"build": 0, "busy": True, "errors": [], "review": ""}
        self._sockets = _bind(port)
        self._loop = asyncio.new_event_loop()
        self.url = f"http://{HOST}:{self._sockets[0].getsockname()[1]}/"
        threading.Thread(
            target=self._loop.run_until_complete, args=[self._serve()], daemon=True
        ).start()

    def announce(self, **news: Any) -> None:
        """Tell the open pages that a build is `busy`, or its number, `errors` and `review`."""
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
        application.add_handlers(_OWN_NAMES, routes)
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


def _stays_inside(name: str) -> bool:
    """Whether `name` can only mean something below the folder, on any system.

    The text alone decides, since Windows contacts the host of a network path to resolve it.
    """
    if "\0" in name or "\\" in name:
        return False
    path = PureWindowsPath(name)
    return not path.anchor and ".." not in path.parts


class _InFolder(web.RequestHandler):
    def prepare(self) -> None:
        if not all(map(_stays_inside, self.path_args)):
            raise web.HTTPError(404)

    def log_exception(self, kind: Any, error: BaseException | None, trace: Any) -> None:
        """A missing file or a bad address is the browser's to report."""
        if not isinstance(error, web.HTTPError | OSError):
            super().log_exception(kind, error, trace)


class _Page(_InFolder):
    def initialize(self, server: Server) -> None:
        self.server = server

    def get(self, name: str) -> None:
        """A page that is not there yet still listens, so that it shows the errors and comes."""
        news = self.server.news
        text = self._read(name if name.endswith(".html") else f"{name}index.html")
        if text is None:
            self.set_status(404 if news["build"] and not news["errors"] else 503)
            until = "until the errors are mended" if news["errors"] else "yet"
            text = "<!doctype html><title>Stuessi</title>"
            page = f"page /{escape(name)}" if name else "page"
            text += f"<p>There is no {page} {until}."
        given = json.dumps(news).replace("<", "\\u003c")
        self.set_header("Cache-Control", "no-store")
        self.finish(f"{text}<script>({_SCRIPT.read_text('utf-8')})({given})</script>")

    def _read(self, name: str) -> str | None:
        folder = self.server.folder
        with suppress(OSError):  # as for a name that is too long
            path = (folder / name).resolve()
            if path.is_relative_to(folder) and path.is_file():
                return path.read_text("utf-8")
        return None


class _File(_InFolder, web.StaticFileHandler):
    def set_extra_headers(self, path: str) -> None:
        self.set_header("Cache-Control", "no-cache")

    def compute_etag(self) -> None:
        return None

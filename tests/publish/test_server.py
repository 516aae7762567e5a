"""What the preview's server answers, and to whom."""

import logging
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from stuessi.publish.preview.server import Server

UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "dGhlIHNhbXBsZSBub25jZQ==",
}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("html").resolve()
    for name in ("index.html", "style.css"):
        (folder / name).write_text("content")
    return Server(folder, 0)


def status(server, path, **headers):
    with closing(HTTPConnection(urlsplit(server.url).netloc)) as connection:
        connection.request("GET", path, headers=headers)
        return connection.getresponse().status


@pytest.mark.parametrize("path", ["/", "/style.css", "/_stuessi/news"])
def test_it_answers_only_under_its_own_names(server, path):
    def answers(host):
        return status(server, path, Host=f"{host}:8000", **UPGRADE) in (101, 200)

    own = ["127.0.0.1", "localhost"]
    others = ["127.0.0.1.example.invalid", "localhost.example.invalid", "a.localhost", "127.0.0.10"]
    assert list(filter(answers, own + others)) == own


@pytest.mark.parametrize("ending", ["index.html", "style.css", ""])
@pytest.mark.parametrize(
    "start", ["/a%00/", "//host.invalid/share/", "/%5C%5Chost.invalid%5Cshare/", "/C:/", "/%2E%2E/"]
)
def test_a_path_that_could_leave_the_folder_is_never_looked_up(server, start, ending, monkeypatch):
    looked_up = []
    for step in ("_Page._read", "_File.get_absolute_path"):
        monkeypatch.setattr(
            f"stuessi.publish.preview.server.{step}", lambda *given: looked_up.append(given)
        )
    assert status(server, start + ending) == 404
    assert looked_up == []


@pytest.mark.parametrize("name", ["%00.html", "%00.css", "%FF.html", "a" * 300 + ".html"], ids=len)
def test_a_bad_address_prints_nothing(server, name, caplog):
    with caplog.at_level(logging.WARNING):
        assert status(server, f"/{name}") in (400, 404, 503)
    assert caplog.records == []

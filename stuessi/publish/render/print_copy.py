"""What Sphinx leaves for the PDF, beside the HTML and whatever the theme.

For each page that is its body, in which each block tells its place in the source; and for the book
its order, parts, language and index. The published pages keep none of these marks.
"""

import base64
import json
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from docutils.utils import get_source_line
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment.adapters.indexentries import IndexEntries

from stuessi.publish.drift.series import digest_of
from stuessi.publish.render.print_copy_format import FOLDER

_MARKS = re.compile(
    r'<!--stuessi-(place|still)-\w+-->|/\*stuessi-still-\w+\*/|, "still": "stuessi-still-\w+"'
    r'| class="stuessi-place-\d+"|(?<=")stuessi-place-\d+ | stuessi-place-\d+'
)
_PLACED = (nodes.paragraph, nodes.math_block, nodes.table, nodes.image, nodes.literal_block)
_WIDGET = "application/vnd.jupyter.widget-view+json"


def setup(app: Sphinx) -> None:
    """Only the pipeline's own builds make the copy."""
    places: dict[str, list[tuple[str, int | None]]] = {}

    def mark(app: Sphinx, doctree: nodes.document, name: str) -> None:
        places[name] = list(_mark_places(doctree, app))

    def save(app: Sphinx, name: str, _: str, context: dict[str, Any], doctree: Any) -> None:
        if doctree is not None and "body" in context:
            file = os.fspath(app.env.doc2path(name, base=False))
            page = {"file": file, "body": context["body"], "places": places.pop(name, [])}
            _write(_folder(app) / "pages" / f"{name}.json", page)
            context["body"] = _MARKS.sub("", context["body"])

    def connect(app: Sphinx) -> None:
        if app.config.stuessi_executed:
            app.connect("doctree-resolved", mark, priority=900)
            app.connect("html-page-context", save, priority=950)
            app.connect("build-finished", _save_book)

    app.connect("builder-inited", connect)


def keep_still(output: Any, app: Sphinx) -> None:
    """If an output that a script draws also holds a picture, mark it with that picture's name."""
    data = output.get("data", {})
    kinds = [kind for kind in data if kind.endswith(("image/svg+xml", "image/png", "image/jpeg"))]
    if not kinds:
        return
    picture = data[kinds[0]]
    name = digest_of(picture)
    drawn = False
    for kind, content in data.items():
        if kind.endswith("text/html") and re.search("<(script|iframe|video|canvas)", content):
            data[kind] = f"{content}<!--stuessi-still-{name}-->"
        elif kind.endswith("application/javascript"):
            data[kind] = f"{content}/*stuessi-still-{name}*/"
        elif kind.endswith(_WIDGET):
            content["still"] = f"stuessi-still-{name}"
        else:
            continue
        drawn = True
    if drawn:
        path = _folder(app) / "stills" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(picture.encode() if "svg" in kinds[0] else base64.b64decode(picture))


def _folder(app: Sphinx) -> Path:
    return Path(app.outdir).with_name(FOLDER)


def _write(path: Path, content: Any) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(content), "utf-8")


def _mark_places(doctree: nodes.document, app: Sphinx) -> Iterator[tuple[str, int | None]]:
    """Number the blocks, and yield the file and line of each."""
    blocks = [
        node
        for node in doctree.findall(nodes.Element)
        if isinstance(node, _PLACED) or (isinstance(node, nodes.raw) and _is_html_block(node))
    ]
    source: str | None = None
    line: int | None = None
    for number, node in enumerate(blocks):
        if isinstance(node, nodes.raw):
            node[:] = [nodes.Text(f"<!--stuessi-place-{number}-->{node.astext()}")]
        else:
            node["classes"].append(f"stuessi-place-{number}")
        holder: nodes.Element = node
        while not holder.line and holder.parent and not isinstance(holder.parent, nodes.section):
            holder = holder.parent
        if holder.line:  # or else the block before it is the nearest that is known
            source, line = get_source_line(holder)
        path = Path(source or "")
        known = source and path.is_relative_to(app.srcdir)
        yield path.relative_to(app.srcdir).as_posix() if known else "", line


def _is_html_block(node: nodes.raw) -> bool:
    """Within a paragraph a comment might land inside a script or a tag."""
    return "html" in node.get("format", "") and not isinstance(node.parent, nodes.TextElement)


def _save_book(app: Sphinx, failure: Exception | None) -> None:
    if failure:
        return
    root = app.config.root_doc
    index = IndexEntries(app.env).create_index(app.builder)
    book = {
        "pages": list(_reading_order(app, root, -1, set())),
        "language": app.config.language,
        "index": [entry for _, entries in index for entry in entries],
    }
    _write(_folder(app) / "book.json", book)


def _reading_order(app: Sphinx, name: str, depth: int, seen: set[str]) -> Iterator[dict[str, Any]]:
    """Each page with its depth, and with the title of the part that it belongs to."""
    seen.add(name)
    yield {"name": name, "depth": max(depth, 0), "part": ""}
    for tree in app.env.tocs[name].findall(addnodes.toctree):
        for child in tree["includefiles"]:
            if child in seen or child not in app.env.tocs:
                continue
            for page in _reading_order(app, child, depth + 1, seen):
                if depth < 0:
                    page["part"] = tree.get("caption") or ""
                yield page

"""A chapter as a notebook that reads properly in Jupyter, which knows no MyST.

Its prose is taken from the built page, where numbers, references and citations are filled in.
"""

import base64
import mimetypes
import re
from contextlib import suppress
from copy import deepcopy
from pathlib import Path
from posixpath import relpath
from typing import Any

from bs4 import Comment, Tag
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from stuessi.publish.drift.series import drop_check_data
from stuessi.publish.execute import read_notebook, write_notebook
from stuessi.publish.render import pictures
from stuessi.publish.render.article import Article, copy_of, new
from stuessi.publish.render.links import target_of
from stuessi.publish.render.pandoc import ASSETS, move_tex_to_attributes, pandoc
from stuessi.publish.render.selecting import classes, select
from stuessi.publish.source import Book

_ROLE = re.compile(r"\{[\w:-]+\}`")


def offer(book: Book, pages: list[str], executed: Path, html: Path) -> None:
    """Sphinx offers each chapter's source for download. Put a readable notebook in its place."""
    for chapter in book.chapters:
        download = html / "_sources" / f"{chapter.name}.ipynb"
        is_built = chapter.name in pages and copy_of(chapter.name, html).is_file()
        if is_built and download.parent.is_dir():
            ran = executed / f"{chapter.name}.ipynb"
            notebook = read_notebook(ran) if ran.is_file() else chapter.notebook
            write_notebook(readable(notebook, chapter.name, html, book), download)


def readable(notebook: NotebookNode, page: str, html: Path, book: Book) -> NotebookNode:
    """`notebook` has been run, and `html` holds its `page`."""
    article = Article.from_site(page, html, [])
    content = article.content
    notebook = deepcopy(notebook)
    for comment in content.find_all(string=lambda text: isinstance(text, Comment)):
        comment.extract()
    move_tex_to_attributes(content)
    _plain_code(content)
    for cell in select(content, "div.cell"):
        _stand_in(cell, notebook)
    for embedded in select(content, "iframe[src], video[src], audio[src]"):  # pandoc would fetch it
        embedded.replace_with(new("a", str(embedded["src"]), href=str(embedded["src"])))
    _links(article, book)
    options = "-t", "gfm-tex_math_gfm+tex_math_dollars", f"--lua-filter={ASSETS / 'markdown.lua'}"
    prose = pandoc(content.decode_contents(), page, *options, folder=html)
    first, *marked = re.split(r"(?m)^STUESSI(\w+?)(\d+)$", prose)
    waiting = [(i, cell) for i, cell in enumerate(notebook.cells) if cell.cell_type == "code"]
    cells = _prose(_definitions(book, prose)) + _prose(first)
    for kind, number, text in zip(marked[::3], map(int, marked[1::3]), marked[2::3]):
        if kind == "OUTPUT":
            _replace_markdown(notebook.cells[number], text)
            continue
        cells += [_for_jupyter(cell) for i, cell in waiting if i <= number] + _prose(text)
        waiting = [(i, cell) for i, cell in waiting if i > number]
    notebook.cells = cells + [_for_jupyter(cell) for _, cell in waiting]
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)
    return notebook


def _stand_in(cell: Tag, notebook: NotebookNode) -> None:
    """Put a mark and the caption where a code cell is, but outside any box."""
    number = re.search(r"\bcell-(\d+)", " ".join(cell.get_attribute_list("class")))
    if not number or int(number[1]) >= len(notebook.cells):
        return
    captions = [c.extract() for c in cell.select("figcaption, .cell_output table > caption")]
    parts: list[Tag] = [new("p", f"STUESSICELL{number[1]}")]
    if any(_ROLE.search(_markdown(output)) for output in notebook.cells[int(number[1])].outputs):
        parts[:0] = [new("p", f"STUESSIOUTPUT{number[1]}"), *cell.select(".cell_output")]
    else:
        parts += [
            new("span", kind="anchor", to=str(e["id"]))
            for e in cell.select("figure[id], table[id]")
        ]
    parts += [new("div", *caption.contents) for caption in captions]  # type: ignore[arg-type]
    boxes = cell.find_parents(class_="admonition")
    last = boxes[-1] if boxes else cell
    while (following := last.find_next_sibling()) and following.has_attr("data-moved"):
        last = following
    last.insert_after(new("div", *parts, moved="true") if boxes else new("div", *parts))
    cell.extract()


def _links(article: Article, book: Book) -> None:
    """Other pages are on the web if the book says where, and else files beside this one."""
    content = article.content
    page = article.name
    site = book.table("html").get("baseurl")
    linked = set()
    for link in select(content, "a[href]"):
        other, place = target_of(link, page) or ("", "")
        if other == page:
            linked.add(place)
        elif other and site:
            link["href"] = f"{site.rstrip('/')}/{other}.html#{place}".rstrip("#")
        elif other in book.files:
            link["href"] = relpath(other + book.files[other].suffix, Path(page).parent.as_posix())
        link.attrs = {"href": link["href"]}
    for element in select(content, "[id]"):
        if (name := str(element.attrs.pop("id"))) in linked:
            element.insert_before(new("span", kind="anchor", to=name))
    for image in select(content, "img[src]"):
        kind = mimetypes.guess_type(str(image["src"]))[0]
        with suppress(pictures.UnreadableError):  # as one on the web is
            data = base64.b64encode(pictures.content_of(image, article)).decode()
            image.attrs = {"src": f"data:{kind};base64,{data}", "alt": image.get("alt") or ""}


def _plain_code(content: Tag) -> None:
    """Without its colours, and with its language as its class."""
    for code in select(content, "pre"):
        block = code.find_parent(class_=re.compile("^highlight-"))
        named = re.search(r"highlight-(\w+)", " ".join(classes(block)) if block else "")
        language = re.sub("^ipython3?$|^default$", "python", named[1] if named else "none")
        code.string = code.get_text().rstrip()
        code["class"] = "" if language in ("none", "text") else language


def _definitions(book: Book, prose: str) -> str:
    """The macros of the book's configuration that Jupyter's MathJax would not know."""
    macros = book.table("sphinx", "config", "mathjax3_config", "tex", "macros")
    if not any(re.search(rf"\\{re.escape(str(name))}(?![A-Za-z])", prose) for name in macros):
        return ""
    definitions = ""
    for name, value in macros.items():
        body, *arguments = value if isinstance(value, list) else [value]
        if str(name).isalpha():
            options = "".join(f"[{argument}]" for argument in arguments)
            definitions += rf"\newcommand{{\{name}}}{options}{{{body}}}"
    return f"${definitions}$"


def _prose(text: str) -> list[Any]:
    return [new_markdown_cell(text.strip())] if text.strip() else []


def _markdown(output: Any) -> str:
    return str(output.get("data", {}).get("text/markdown", ""))


def _replace_markdown(cell: Any, text: str) -> None:
    first, *others = (output for output in cell.outputs if _markdown(output))
    first.data["text/markdown"] = text.strip()
    cell.outputs = [output for output in cell.outputs if not any(output is o for o in others)]


def _for_jupyter(cell: Any) -> Any:
    """Fold what the page hides, and drop outputs that only feed the prose or the drift check."""
    tags = set(cell.metadata.get("tags", []))
    for part, key in (("input", "source_hidden"), ("output", "outputs_hidden")):
        if tags & {f"{verb}-{what}" for verb in ("remove", "hide") for what in (part, "cell")}:
            cell.metadata.setdefault("jupyter", {})[key] = True
    for output in cell.outputs:
        drop_check_data(output)
        for kind in [kind for kind in output.get("data", {}) if "papermill" in kind]:
            del output.data[kind]
    cell.outputs = [output for output in cell.outputs if output.get("data", True)]
    return cell

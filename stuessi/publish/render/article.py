"""A built page reduced to its content, in the plain HTML that pandoc reads well."""

import re
import subprocess
from pathlib import Path, PurePosixPath
from posixpath import normpath

import pypandoc
from bs4 import BeautifulSoup, Tag

from stuessi.publish.errors import BuildError

ASSETS = Path(__file__).parent / "assets"

_SCREEN_ONLY = (
    "a.headerlink, style, script, summary, .toctree-wrapper, .screen-only, "
    ".tag_hide-input .cell_input"
)


def article(html: Path, page: str, pages: list[str]) -> str:
    """The content of `page`. Links to `pages` become links within one document."""
    soup = BeautifulSoup((html / f"{page}.html").read_text("utf-8"), "html.parser")
    content = soup.select_one("article.bd-article")
    if content is None:
        raise BuildError(f"{page} has no content")
    for element in content.select(_SCREEN_ONLY):
        element.decompose()
    for figure in content.select("figure"):  # one that no code introduces need not keep its place
        cell = figure.find_parent(class_="cell")
        figure["data-floats"] = str(not (cell and cell.select(".cell_input"))).lower()
    _mathematics(content)
    _links(soup, content, page, pages)
    for element in content.select("details, section, span.pre, a.image-reference"):
        element.unwrap()
    for code in content.select("pre"):
        code.string = code.get_text().rstrip()
        code["class"] = "python" if code.find_parent(class_="cell_input") else ""
    for image in content.select("img"):
        if not str(image["src"]).startswith("data:"):
            image["src"] = normpath(f"{PurePosixPath(page).parent}/{image['src']}")
    return content.decode_contents()


def pandoc(source: str, page: str, *arguments: str, folder: Path) -> str:
    """Convert an article. Any warning, such as TeX that cannot be read, is an error."""
    command = [pypandoc.get_pandoc_path(), "-f", "html-auto_identifiers", "--fail-if-warnings"]
    run = subprocess.run(
        [*command, "--wrap=none", f"--lua-filter={ASSETS / 'mathematics.lua'}", *arguments],
        input=source,
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
    )
    if run.returncode:
        raise BuildError(f"{page} could not be typeset:\n{run.stderr.strip()}")
    return run.stdout


def _mathematics(content: Tag) -> None:
    """Move the TeX into an attribute, and an equation's number beside it."""
    for element in content.select(".math"):
        label = element.select_one(".eqno")
        number = label.extract().get_text() if label else ""
        tex = re.sub(r"\\(begin|end)\{split\}", "", element.get_text().strip()[2:-2])
        if tag := re.search(r"\\tag\{([^{}]*)\}", tex):
            number, tex = f"({tag[1]})", tex.replace(tag[0], "", 1)
        element.clear()
        element["class"], element["data-tex"], element["data-number"] = "tex", tex, number


def _links(soup: BeautifulSoup, content: Tag, page: str, pages: list[str]) -> None:
    """Give every target a name that is unique in the whole document, and point the links at it."""

    def name(page: str, target: str) -> str:
        return re.sub(r"[^A-Za-z0-9]", "-", f"{page}--{target}")

    def anchor(tag: str, target: str) -> Tag:
        return soup.new_tag(tag, attrs={"class": "anchor", "data-to": name(page, target)})

    for element in content.select("[id]"):
        target = str(element.attrs.pop("id"))
        section = element.parent if element.name == "span" else element
        if section and section.name == "section" and (title := section.find(re.compile(r"^h\d"))):
            title.append(anchor("span", target))
        elif element.figcaption and element.name == "figure":
            element.figcaption.append(anchor("span", target))
        else:
            inline = element.name in ("span", "a") or element.find_parent("table")
            element.insert_before(anchor("span" if inline else "div", target))
    (content.h1 or content).append(anchor("span", ""))
    for link in content.select("a[href]"):
        address, _, target = str(link["href"]).partition("#")
        if "://" not in address:
            other = normpath(f"{PurePosixPath(page).parent}/{address}").removesuffix(".html")
            if address and other not in pages:
                link.unwrap()
            else:
                link["href"] = "#" + name(other if address else page, target)

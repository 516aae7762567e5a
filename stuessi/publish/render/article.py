"""A built page reduced to its content, in the plain HTML that pandoc reads well."""

import re
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

from bs4 import BeautifulSoup, Comment, Tag
from bs4.filter import SoupStrainer

from stuessi.publish.errors import BuildError

ASSETS = Path(__file__).parent / "assets"

_FURNITURE = (
    "a.headerlink, .toctree-wrapper, details.hide > summary, .backrefs, .fn-bracket, "
    "hr.footnotes, .sd-summary-state-marker, svg.sd-octicon, svg.sd-material-icon, "
    ".sd-tab-set > input"
)
_SOUP = BeautifulSoup("", "html.parser")


def new(name: str, /, *children: Tag | str, **attributes: str) -> Tag:
    """An element. `kind` stands for the attribute class, and other names get ``data-``.

    Pandoc drops that prefix again, but only from names that are not HTML's own.
    """
    names = {"kind": "class", "href": "href"}
    element = _SOUP.new_tag(
        name, attrs={names.get(k, f"data-{k}"): v for k, v in attributes.items()}
    )
    element.extend(children)
    return element


def article(html: Path, page: str) -> Tag:
    """The content of `page`. Boxes of all sorts become admonitions, and TeX an attribute."""
    text = (html / f"{page}.html").read_text("utf-8")
    soup = BeautifulSoup(text, "html.parser", parse_only=SoupStrainer("article"))
    content = soup.select_one("article.bd-article") or soup.article
    if content is None:
        raise BuildError(f"{page} has no <article>; the PDF needs a theme that writes one")
    for element in [*content.select(_FURNITURE), *content(string=lambda s: isinstance(s, Comment))]:
        element.extract()
    for step in (_boxes, _small_things, _code, _mathematics):
        step(content)
    return content


def pandoc(source: str, page: str, *arguments: str, folder: Path) -> str:
    """Convert an article. Any warning, such as TeX that cannot be read, is an error."""
    command = [str(_shipped_pandoc()), "-f", "html-auto_identifiers", "--fail-if-warnings"]
    command.append(f"--data-dir={ASSETS}")  # in place of the user's templates and start-up script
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


def _shipped_pandoc() -> Path:
    """The program in the wheel. Pypandoc's own search would prefer any newer one on PATH."""
    name = "pandoc.exe" if sys.platform == "win32" else "pandoc"
    program = Path(str(files("pypandoc")), "files", name)
    if not program.is_file():
        raise BuildError(
            f"{program} is missing; run pip uninstall pypandoc, and then "
            "pip install --force-reinstall pypandoc-binary"
        )
    return program


def _boxes(content: Tag) -> None:
    """Dropdowns, tabs, sidebars and topics: a title, and then the content."""
    for label in content.select(".sd-tab-label"):
        if tab := label.find_next_sibling(class_="sd-tab-content"):
            tab.insert(0, label)
    titled = "details:not(.hide), .sd-tab-content, aside.sidebar, aside.topic, nav.contents"
    for box in content.select(titled):
        title = box.select_one(":scope > :is(summary, label, .sidebar-title, .topic-title)")
        box.name, box["class"] = "div", " ".join(["admonition", *box.get_attribute_list("class")])
        if title:
            title.name, title.attrs = "p", {}
            box.insert(0, title)
        else:
            box["data-untitled"] = "true"
    for title in content.select(".admonition-title"):
        del title["class"]
    for title in content.select("p.rubric, .sd-card-title, .sd-card-header p"):
        title.append(new("strong", *title.contents))  # type: ignore[arg-type]


def _small_things(content: Tag) -> None:
    for box in content.select("input[type=checkbox]"):
        box.replace_with("[x]" if box.has_attr("checked") else "[ ]")
    for entry in content.select(".citation"):
        if (label := entry.select_one(".label")) and entry.p:
            entry.p.insert(0, f"[{label.extract().get_text()}] ")
    for element in content.select("span.pre, a.image-reference"):
        element.unwrap()


def _code(content: Tag) -> None:
    for numbered in content.select("table.highlighttable"):
        numbered.replace_with(*numbered.select("td.code > *"))
    for code in content.select("pre"):
        for number in code.select(".linenos"):
            number.append("  ")
        block = code.find_parent(class_=re.compile("^highlight-"))
        named = re.search(
            r"highlight-(\w+)", " ".join(block.get_attribute_list("class")) if block else ""
        )
        language = re.sub("^ipython3?$|^default$", "python", named[1] if named else "none")
        shown = not code.find_parent(class_="cell_output") and language not in ("none", "text")
        code.string, code["class"] = code.get_text().rstrip(), language * shown


def _mathematics(content: Tag) -> None:
    """Move the TeX into an attribute, and an equation's number beside it."""
    for element in content.select(".math"):
        label = element.select_one(".eqno")
        number = label.extract().get_text() if label else ""
        tex = re.sub(r"(?s)^\\[\[(](.*)\\[\])]$", r"\1", element.get_text().strip())
        tex = re.sub(r"\\label\{[^{}]*\}|\\nonumber|\\notag", "", tex).strip()
        if whole := re.fullmatch(r"(?s)\\begin\{split\}(.*)\\end\{split\}", tex):
            tex = whole[1] if "\\begin" in whole[1] else tex
        tags = list(re.finditer(r"\\tag(\*?)\{([^{}]*)\}", tex))
        for tag in tags:
            text = tag[2] if tag[1] else f"({tag[2]})"
            number = text * (len(tags) == 1)
            gap = "&&" if "&" in tex else ""
            tex = tex.replace(tag[0], "" if number else rf"{gap}\qquad\text{{{text}}}", 1)
        element.clear()
        element["class"], element["data-tex"], element["data-number"] = "tex", tex, number

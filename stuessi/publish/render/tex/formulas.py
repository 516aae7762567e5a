"""Find a page's formulas where MathJax does, and leave in the place of each how it is set."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4.element import NavigableString, Tag

from stuessi.publish.errors import BuildError
from stuessi.publish.memo import Memo
from stuessi.publish.render.article import Article, new
from stuessi.publish.render.remarks import shortened
from stuessi.publish.render.selecting import classes, select
from stuessi.publish.render.tex.mathjax import Found, MathJax, Node, Source, configuration
from stuessi.publish.render.tex.setting import Setter

_SKIPPED = {"script", "noscript", "style", "textarea", "pre", "code", "svg", "math", "annotation"}
_IGNORED = {"tex2jax_ignore", "mathjax_ignore"}
_PROCESSED = {"tex2jax_process", "mathjax_process", "math", "output_area"}
_SCRIPT = re.compile(r"(?s)<script\b([^>]*)>(.*?)</script>")
_SETS_UP = re.compile(r"MathJax\s*=|MathJax\.Hub\.Config")
_LONGEST_SET_UP = 100_000

_CORRECT = "Correct the TeX, or define the command; the HTML shows the same fault."
_BREAK = "Break it into lines yourself, as with aligned."


class Formulas:
    """Reads page after page. Drawings go into `folder`."""

    def __init__(self, folder: Path, colours: dict[str, str], memo: Memo) -> None:
        self.folder = folder
        self.memo = memo
        self.colours = colours
        self._engines: dict[str, MathJax] = {}
        self._marks: list[tuple[Tag, Source, Node | None]] = []

    def read(self, article: Article) -> None:
        """Before anything hidden is dropped, as it may define macros."""
        self._marks = []
        has_mathjax, scripts = _set_up(article)
        content = article.content
        texts = list(_texts(content, processed=has_mathjax))
        if not texts and not content.math:
            return
        settings = configuration(scripts)
        try:
            if settings not in self._engines:
                self._engines[settings] = MathJax(settings, self.memo)
            self._mathjax = self._engines[settings]
            for text, formulas in zip(texts, self._mathjax.find(texts)):
                self._mark(text, formulas)
            for element in select(content, "math"):
                source = Source(str(element), element.get("display") == "block", mathml=True)
                element.replace_with(self._new_mark(source))
            sources = [source for _, source, _ in self._marks]
            trees = self._mathjax.read(sources, self.colours, article.name)
        except BuildError as error:
            self._engines.pop(settings, None)
            article.note(content, f"the PDF shows this page's formulas as TeX: {error}", _CORRECT)
            return
        self._marks = [(mark, source, tree) for (mark, source, _), tree in zip(self._marks, trees)]

    def set(self, article: Article) -> None:
        """Those formulas of the page that was read last which are still in it."""
        for mark, source, tree in self._marks:
            if not any(parent is article.content for parent in mark.parents):
                continue
            holder = mark.find_parent(class_="math")
            label = holder.select_one(".eqno") if holder else None
            number = label.extract().get_text().strip() if label else ""
            quoted = shortened(source.tex)
            if tree and (fault := _fault(tree)):
                article.note(mark, f"MathJax cannot read {quoted}: {fault}", _CORRECT)
            if not tree or any(node.kind == "merror" for node in tree.walk()):
                mark.replace_with(
                    new("pre" if source.display else "code", f"{source.tex} {number}")
                )
            elif number or tree.characters() or len(list(tree.walk())) > 2:
                remark = article.note_if_cramped(mark, f"the formula {quoted}", _BREAK)
                setter = Setter(self._mathjax, self.folder)
                if source.display:
                    mark["data-typst"] = setter.display(tree, number, remark)
                else:
                    mark["data-typst"] = setter.inline(tree, remark)
            else:
                mark.extract()  # it only defines macros

    def _mark(self, text: NavigableString, formulas: list[Found]) -> None:
        holder = text.parent
        if not formulas and holder and "math" in classes(holder) and text.strip():
            text.replace_with(self._new_mark(Source(text.strip(), holder.name == "div")))
            return
        units = text.encode("utf-16-le", "surrogatepass")

        def between(start: int, end: int) -> str:
            return units[2 * start : 2 * end].decode("utf-16-le", "surrogatepass")

        parts: list[Tag | str] = []
        done = 0
        for start, end, tex, display in formulas:
            if start >= done:
                parts.append(between(done, start))
                parts.append(tex if display is None else self._new_mark(Source(tex, display)))
                done = end
        text.replace_with(*parts, between(done, len(units)))

    def _new_mark(self, source: Source) -> Tag:
        mark = new("div" if source.display else "span", kind="formula")
        self._marks.append((mark, source, None))
        return mark


def _texts(element: Tag, processed: bool) -> Iterator[NavigableString]:
    """The texts that MathJax searches, by its rules for tags and classes, and that may hold TeX."""
    names = set(classes(element))
    if names & _PROCESSED:
        processed = True
    elif names & _IGNORED:
        processed = False
    sign_of_tex = r"\S" if "math" in names else r"[\\$]"
    for child in element.children:
        if isinstance(child, Tag):
            if child.name not in _SKIPPED and "eqno" not in classes(child):
                yield from _texts(child, processed)
        elif type(child) is NavigableString and processed and re.search(sign_of_tex, child):
            yield child


def _set_up(article: Article) -> tuple[bool, list[str]]:
    """Whether the built page loads MathJax, and the scripts by which it configures it."""
    page = article.html / f"{article.name}.html"
    if not page.is_file():
        return False, []
    loads = False
    scripts = []
    for attributes, script in _SCRIPT.findall(page.read_text("utf-8", "replace")):
        if source := re.search(r"""src=["']([^"']+)""", attributes):
            loads = loads or "mathjax" in source[1].lower()
            with suppress(OSError, ValueError):
                path = page.parent / unquote(urlsplit(source[1]).path)
                if "//" not in source[1] and path.stat().st_size < _LONGEST_SET_UP:
                    script = path.read_text("utf-8")
        if _SETS_UP.search(script):
            scripts.append(script)
    return loads, scripts


def _fault(tree: Node) -> str:
    for node in tree.walk():
        if node.kind == "merror":
            return node.characters()
        if node.given.get("mathcolor") == "red" and node.text.startswith("\\"):
            return f"{node.text} is not defined"
        if node.kind == "mtext" and node.text in ("???", "(???)"):
            return "no numbered equation on this page has that label"
    return ""

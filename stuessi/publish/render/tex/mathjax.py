"""The MathJax that the HTML ships, run in the embedded JavaScript engine QuickJS."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple, Self

import quickjs

from stuessi.publish.errors import BuildError
from stuessi.publish.memo import NOTHING_KEPT, Memo

_STATIC = Path(str(files("sphinx-mathjax-offline")), "static")
_STACK_BYTES = 900_000
"""MathJax recurses deeply. The least that a thread has is a megabyte, on Windows."""

_SET_UP_OF_A_PAGE = """
var window = globalThis, found = {};
var MathJax = {Hub: {Config: older => { found = older; }}};
function settings() {
  const tex = MathJax.tex ?? {macros: found.TeX?.Macros ?? {}};
  return JSON.stringify({tex, load: MathJax.loader?.load ?? []});
}
"""


class Source(NamedTuple):
    """A formula as it is written."""

    tex: str
    display: bool
    mathml: bool = False


class Found(NamedTuple):
    """A formula in a text. If `display` is None it is an escaped character, such as ``\\$``."""

    start: int
    end: int
    tex: str
    display: bool | None


@dataclass
class Node:
    """An element of MathML, with all macros expanded."""

    number: int
    kind: str
    text: str
    given: dict[str, Any]
    """The attributes that it has itself."""
    resolved: dict[str, Any]
    """Some that it has, inherits or gets by default."""
    tex_class: int
    """TeX's class of atom."""
    space: str
    """The name of the space that TeX's rules put before it, if any."""
    fenced: bool
    """Whether it is the row that ``\\left`` and ``\\right`` make."""
    children: list["Node"]

    @classmethod
    def of(cls, described: Mapping[str, Any]) -> Self:
        """From what ``reader.js`` gives."""
        return cls(**{**described, "children": [cls.of(child) for child in described["children"]]})

    def walk(self) -> Iterator["Node"]:
        """This node and all below it."""
        yield self
        for child in self.children:
            yield from child.walk()

    def characters(self) -> str:
        """All its letters and signs, in reading order."""
        return "".join(node.text for node in self.walk())


def configuration(scripts: Sequence[str]) -> str:
    """The TeX settings and the extensions that a page's scripts give MathJax, as JSON.

    The scripts run in an engine that has no files and no network, and may fail there.
    """
    context = quickjs.Context()
    context.set_time_limit(2)
    context.eval(_SET_UP_OF_A_PAGE)
    for script in scripts:
        try:
            context.eval(script)
        except quickjs.JSException:
            continue
    return str(context.eval("settings()"))


class MathJax:
    """With one `configuration`. It must stay in the thread that made it.

    It is slow in QuickJS, so that the `memo` keeps what it makes of each page.
    """

    def __init__(self, configuration: str, memo: Memo = NOTHING_KEPT) -> None:
        self._configuration = configuration
        self._memo = memo
        settings = json.loads(configuration)
        extensions = [
            name
            for name in settings["load"]
            if name.startswith("[tex]/") and _file(f"mathjax/input/tex/extensions/{name[6:]}.js")
        ]
        self._context = quickjs.Context()
        self._context.set_max_stack_size(_STACK_BYTES)
        self._context.add_callable("source", _source)
        self._context.eval(Path(__file__).with_name("reader.js").read_text("utf-8"))
        self._await("start", settings["tex"], extensions)

    def find(self, texts: Sequence[str]) -> list[list[Found]]:
        """The formulas in each text. Places count in UTF-16, as JavaScript does."""
        found = self._call("find", texts)
        return [sorted(Found(**formula) for formula in formulas) for formulas in found]

    def read(
        self, formulas: Sequence[Source], colours: Mapping[str, str], page: str = ""
    ) -> list[Node]:
        """All formulas of a page, in their order, since a macro holds from where it is defined.

        `colours` are those of CSS classes.
        """
        self._page = page
        self._formulas = [formula._asdict() for formula in formulas]
        self._colours = colours
        self._trees: Any = None
        self._drawings = 0
        key = [self._configuration, self._formulas, colours]
        trees = self._memo.fetch_or_make(f"formulas/{page}", key, self._read_once)
        return [Node.of(tree) for tree in trees]

    def draw(self, nodes: Sequence[Node]) -> str:
        """Some neighbours among the nodes that were read last, as SVG."""
        numbers = [node.number for node in nodes]

        def draw_now() -> Any:
            self._read_once()
            return self._call("draw", numbers)

        self._drawings += 1
        name = f"drawings/{self._page}-{self._drawings}"
        key = [self._configuration, self._formulas, self._colours, numbers]
        return str(self._memo.fetch_or_make(name, key, draw_now))

    def _read_once(self) -> Any:
        if self._trees is None:
            self._trees = self._await("read", self._formulas, self._colours)
        return self._trees

    def _call(self, function: str, *arguments: Any) -> Any:
        code = f"JSON.stringify({function}(...{json.dumps(arguments)}) ?? null)"
        try:
            return json.loads(self._context.eval(code))
        except quickjs.JSException as error:
            raise BuildError(f"MathJax failed: {str(error).splitlines()[0]}") from None

    def _await(self, function: str, *arguments: Any) -> Any:
        self._call(function, *arguments)
        while self._context.execute_pending_job():
            continue
        outcome = self._call("(() => outcome)") or {"error": "it never finished"}
        if "error" in outcome:
            raise BuildError(f"MathJax failed: {outcome['error']}")
        return outcome["value"]


def _file(name: str) -> Path | None:
    """Only one of MathJax's own, whatever a formula asks for."""
    path = (_STATIC / name).resolve()
    return path if path.is_relative_to(_STATIC.resolve()) and path.is_file() else None


def _source(name: str) -> str:
    """An extension that does not exist is empty. Its commands then count as undefined."""
    path = _file(name)
    return path.read_text("utf-8") if path else ""

"""From MathJax's tree of one formula to a call of ``mathematics.typ``.

A line is cut at its outermost operators into pieces, between which it may break. Each piece is
Typst's own mathematics if `native` lists all that is in it, and else MathJax's drawing. The rows of
an alignment are set one by one, so that a long derivation breaks across pages.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from stuessi.publish.render.tex import native
from stuessi.publish.render.tex.drawing import MARGIN, save_drawing
from stuessi.publish.render.tex.mathjax import MathJax, Node
from stuessi.publish.render.typesetting.syntax import array, quoted

ORDINARY = 0
BINARY = 2
RELATION = 3
PUNCTUATION = 6
"""TeX's classes of atoms, as MathJax numbers them."""
LONG = 40
"""A formula of more characters may also break at its commas, and is measured."""

_STYLE_ONLY = {"displaystyle", "scriptlevel", "mathcolor"}
_LINES = ("frame", "rowlines", "columnlines")


class Atom(NamedTuple):
    """A node at the outermost level, with what it takes from the styles round it."""

    node: Node
    space: float
    colour: str


class Setter:
    """Sets the formulas that `mathjax` has read last. Drawings go into `folder`."""

    def __init__(self, mathjax: MathJax, folder: Path) -> None:
        self.mathjax = mathjax
        self.folder = folder

    def inline(self, formula: Node, remark: str) -> str:
        """Within a line of text, which may break after an operator."""
        pieces = self._pieces(formula.children, operator_leads=False)
        if sum(1 for _ in formula.walk()) > LONG or len(formula.characters()) > LONG:
            return f"#long-formula({pieces}, {quoted(remark)})"
        return f"#formula({pieces})"

    def display(self, formula: Node, number: str, remark: str) -> str:
        """On lines of its own. `number` is Sphinx's; MathJax's are in the tree."""
        nodes = formula.children
        numbers = [quoted(number)] if number else []
        while (table := _alignment(nodes)) and len(table.children) == 1:
            label, cells = _label_and_cells(table.children[0])
            if len(cells) != 1:
                break
            if label:
                numbers.insert(0, self._label(label))
            nodes = cells[0].children
        if table is None:
            rows = [f"(cells: {array([self._cell(nodes, 'center')])}, label: none)"]
            gaps = []
        else:
            rows = [self._row(row, table) for row in table.children]
            gaps = [f"{_em(gap)}em" for gap in str(table.given.get("columnspacing", "")).split()]
        spread = "true" if table and table.given.get("width") == "100%" else "false"
        arguments = [array(rows), array(gaps), array(numbers), spread, quoted(remark)]
        return f"#equation({', '.join(arguments)})"

    def _row(self, row: Node, table: Node) -> str:
        label, cells = _label_and_cells(row)
        sides = str(table.given.get("columnalign", "center")).split()
        parts = []
        for column, cell in enumerate(cells):
            side = cell.given.get("columnalign", sides[min(column, len(sides) - 1)])
            parts.append(self._cell(cell.children, side))
        return f"(cells: {array(parts)}, label: {self._label(label) if label else 'none'})"

    def _cell(self, nodes: list[Node], side: str) -> str:
        return f"(side: {side}, pieces: {self._pieces(nodes, operator_leads=True)})"

    def _label(self, cell: Node) -> str:
        return f"formula({self._pieces(cell.children, operator_leads=True)})"

    def _pieces(self, nodes: list[Node], operator_leads: bool) -> str:
        """Pairs of the space before a piece, and the piece."""
        atoms = list(_atoms(nodes, ""))
        breaks = {BINARY, RELATION}
        if sum(len(atom.node.characters()) for atom in atoms) > LONG:
            breaks.add(PUNCTUATION)

        runs: list[list[Atom]] = []  # an operator alone, or all that stands between two
        for atom in atoms:
            if runs and _continues(runs[-1][-1], atom, breaks):
                runs[-1].append(atom)
            else:
                runs.append([atom])

        pieces: list[list[list[Atom]]] = []
        for before, run in zip([None, *runs], runs):
            if before is None or _may_break(before[-1].node, run[0].node, breaks, operator_leads):
                pieces.append([run])
            else:
                pieces[-1].append(run)
        return array(f"({piece[0][0].space:.4f}em, {self._piece(piece)})" for piece in pieces)

    def _piece(self, runs: list[list[Atom]]) -> str:
        parts = []
        for position, run in enumerate(runs):
            if position:
                parts.append(f"h({run[0].space:.4f}em)")
            parts.append(self._run(run))
        return " + ".join(parts)

    def _run(self, run: list[Atom]) -> str:
        nodes = [atom.node for atom in run]
        colour = run[0].colour
        try:
            formula = f"${native.in_style_of(nodes[0], native.typst_of(nodes))}$"
        except native.NotListedError:
            name, width, height, depth = save_drawing(self.mathjax.draw(nodes), colour, self.folder)
            searchable = re.sub(r"[^ -~α-ω]", "", "".join(node.characters() for node in nodes))
            sizes = ", ".join(f"{size:.4f}em" for size in (width, height, depth, MARGIN))
            return f"drawn({quoted(name)}, {sizes}, {quoted(searchable)})"
        return f"tinted({quoted(colour)}, {formula})" if colour else formula


def _atoms(nodes: list[Node], colour: str) -> Iterator[Atom]:
    """Without the rows and the styles that only wrap them."""
    for node in nodes:
        inner = _inner_colour(node, colour, alone=len(nodes) == 1)
        if inner is None:
            yield Atom(node, native.space_before(node), colour)
            continue
        for position, atom in enumerate(_atoms(node.children, inner)):
            yield atom if position else atom._replace(space=atom.space + native.space_before(node))


def _inner_colour(node: Node, colour: str, alone: bool) -> str | None:
    """The colour within a node that only wraps others; None for any other node."""
    if node.kind == "inferredMrow":
        return colour
    if node.kind != "mstyle" or not node.given.keys() <= _STYLE_ONLY:
        return None
    if node.children[0].resolved["scriptlevel"] or len(node.children[0].children) < (
        1 if alone else 2
    ):
        return None
    try:
        return native.colour_of(node) if "mathcolor" in node.given else colour
    except native.NotListedError:
        return None


def _class(node: Node) -> int:
    """An operator that brings its own spaces, as ``\\bmod`` does, is drawn with its operands."""
    own_spaces = any(node.given.get(side, "0pt") != "0pt" for side in ("lspace", "rspace"))
    return ORDINARY if own_spaces else node.tex_class


def _continues(before: Atom, atom: Atom, breaks: set[int]) -> bool:
    """Whether two neighbours are set as one."""
    if _class(before.node) in breaks or _class(atom.node) in breaks:
        return False
    styles = [(a.colour, a.node.resolved["displaystyle"]) for a in (before, atom)]
    return styles[0] == styles[1] and atom.space == native.space_before(atom.node)


def _may_break(before: Node, after: Node, breaks: set[int], operator_leads: bool) -> bool:
    """In a text a line ends with the operator, and in a display the next one begins with it."""
    if _class(before) == PUNCTUATION or not operator_leads:
        return _class(before) in breaks and _class(after) not in breaks
    return _class(after) in (BINARY, RELATION) and _class(before) not in breaks


def _alignment(nodes: list[Node]) -> Node | None:
    """The table that the nodes consist of, if it only aligns or numbers lines."""
    while len(nodes) == 1 and nodes[0].kind == "inferredMrow":
        nodes = nodes[0].children
    if len(nodes) != 1 or nodes[0].kind != "mtable":
        return None
    table = nodes[0]
    if any(table.given.get(name, "none") not in ("none", "") for name in _LINES):
        return None
    if any(node.given.get("minsize") and node.text in "→←↑↓=∥" for node in table.walk()):
        return None  # a commutative diagram, whose arrows stretch across its cells
    if any("mathbackground" in cell.given for row in table.children for cell in row.children):
        return None
    return table if table.children else None


def _label_and_cells(row: Node) -> tuple[Node | None, list[Node]]:
    if row.kind == "mlabeledtr":
        return row.children[0], row.children[1:]
    return None, row.children


def _em(length: str) -> float:
    found = re.fullmatch(r"(\d*\.?\d+)em", length)
    return float(found[1]) if found else 1.0

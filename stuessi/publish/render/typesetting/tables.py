"""Tables: their grid of cells, and what Typst must know to choose the columns' widths."""

import re
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from bs4 import Tag

from stuessi.publish.render.article import Article
from stuessi.publish.render.remarks import shortened
from stuessi.publish.render.selecting import classes, select
from stuessi.publish.render.typesetting.syntax import array, quoted, unbreakable_parts

LONGEST_WHOLE_CELL = 300
"""A cell of more characters may break across pages."""
CANDIDATES = 3
"""So many of a column's longest words are measured."""

_FILLS_ITS_CELL = "table, pre, .picture, .admonition, div.formula, div.elsewhere, ul, ol, dl"
_NUMBER = re.compile(r"[-−+\d.,e %]+|NaN")
_CJK = "\u2e80-\ud7ff\uff00-\uffef\u0e00-\u0eff"


class Cell(NamedTuple):
    """In the first row and column that it covers."""

    element: Tag
    rows: int
    columns: int


def prepare_tables(article: Article) -> None:
    """While the page still has its styles and its places."""
    rules = defaultdict[str, str](str)
    styles = "".join(style.get_text() for style in select(article.content, "style"))
    for selectors, body in re.findall(r"([^{}]+)\{([^{}]*)\}", styles):
        for selector in selectors.split(","):
            rules[selector.strip()] += f"{body};"
    for cell in select(article.content, "td[id^=T_], th[id^=T_]"):  # of a pandas Styler
        cell["style"] = rules[f"#{cell['id']}"] + str(cell.get("style", ""))
    for table in select(article.content, "table"):
        name = shortened((table.caption or table.tr or table).get_text(" "), 40)
        remedy = "Give it fewer columns, or turn its columns into rows."
        table["data-remark"] = article.note_if_cramped(table, f'the table "{name}"', remedy)


def tabular(table: Tag, markup: Callable[[Tag], str], fill: Callable[[Tag], str]) -> str:
    """`markup` writes the content of a cell or of the caption, and `fill` gives its colour."""
    rows = [row for row in table.find_all("tr") if row.find_parent("table") is table]
    grid = _grid(rows)
    if not grid:
        return markup(table)
    count = 1 + max(column for _, column in grid)
    head = _count_of_head_rows(rows, grid)

    def entry(row: int, column: int) -> str:
        if (row, column) not in grid:
            return "(body: [])"
        cell = grid[row, column]
        if cell is None:
            return "none"
        parts = [f"body: [{markup(cell.element)}]"]
        if (cell.rows, cell.columns) != (1, 1):
            parts.append(f"rowspan: {cell.rows}, colspan: {cell.columns}")
        if _fills(cell.element) or len(cell.element.get_text()) > LONGEST_WHOLE_CELL:
            parts.append("breakable: true")
        if colour := fill(cell.element):
            parts.append(f"fill: rgb({quoted(colour)})")
        return f"({', '.join(parts)})"

    columns = []
    for column in range(count):
        cells = [grid.get((row, column)) for row in range(len(rows))]
        single = [cell.element for cell in cells if cell and cell.columns == 1]
        fills = str(any(map(_fills, single))).lower()
        columns.append(f"(side: {_side(single)}, fills: {fills}, atoms: {_atoms(single)})")
    lines = array(array(entry(row, column) for column in range(count)) for row in range(len(rows)))
    caption = table.find("caption", recursive=False)
    legend = f"[{markup(caption)}]" if caption else "none"
    remark = quoted(str(table["data-remark"]))
    return f"#tabular({legend}, {array(columns)}, {lines}, {head}, {remark})"


def _grid(rows: list[Tag]) -> dict[tuple[int, int], Cell | None]:
    """By row and column. A place that another cell covers has None."""
    grid: dict[tuple[int, int], Cell | None] = {}
    for i, row in enumerate(rows):
        j = 0
        rows_of_its_group = 1 + len(row.find_next_siblings("tr"))
        for element in row.find_all(["td", "th"], recursive=False):
            while (i, j) in grid:
                j += 1
            down = min(_span(element, "rowspan"), rows_of_its_group, len(rows) - i)
            across = 1
            while across < _span(element, "colspan") and (i, j + across) not in grid:
                across += 1
            grid |= {(i + a, j + b): None for a in range(down) for b in range(across)}
            grid[i, j] = Cell(element, down, across)
    # A span may reach beyond the last column that has a cell.
    last = max((j for (_, j), cell in grid.items() if cell), default=0)
    for (i, j), cell in list(grid.items()):
        if j > last:
            del grid[i, j]
        elif cell:
            grid[i, j] = cell._replace(columns=min(cell.columns, last + 1 - j))
    return grid


def _span(cell: Tag, name: str) -> int:
    digits = re.match(r"\d{1,3}", str(cell.get(name, "")))
    return max(int(digits[0]), 1) if digits else 1


def _count_of_head_rows(rows: list[Tag], grid: dict[tuple[int, int], Cell | None]) -> int:
    """Those in ``thead``, or else a first row of headings."""
    count = 0
    while count < len(rows) and rows[count].parent and rows[count].parent.name == "thead":  # type: ignore[union-attr]
        count += 1
    flat = all(cell.rows == 1 for (i, _), cell in grid.items() if cell and i == 0)
    if not count and rows[0].th and not rows[0].td and flat:
        return 1
    return count


def _fills(cell: Tag) -> bool:
    return bool(select(cell, _FILLS_ITS_CELL))


def _side(cells: list[Tag]) -> str:
    """As the column's last cell has it. Numbers stand to the right by default."""
    if not cells:
        return "start"
    last = cells[-1]
    marks = f"{classes(last)} {last.get('style')} text-{last.get('align')}"
    if stated := re.search(r"text-(?:align: ?)?(left|right|center)", marks):
        return stated[1]
    return (
        "right" if last.name == "td" and _NUMBER.fullmatch(last.get_text(strip=True)) else "start"
    )


def _atoms(cells: list[Tag]) -> str:
    """What cannot break in a column: its longest words, of text and of code, and its formulas."""
    plain: set[str] = set()
    code: set[str] = set()
    formulas: set[str] = set()
    for cell in cells:
        formulas |= {str(f["data-typst"]) for f in select(cell, "span.formula[data-typst]")}
        for found, holders in ((plain, [cell]), (code, select(cell, "code, tt, kbd, pre"))):
            for holder in holders:
                text = " ".join(part.get_text() for part in select(holder, "p, li") or [holder])
                for word in re.split(rf"[ \t\n{_CJK}]+", text):
                    found.update(unbreakable_parts(word))

    def longest(found: set[str]) -> list[str]:
        return [quoted(word) for word in sorted(sorted(found), key=len)[-CANDIDATES:]]

    atoms = [*longest(plain), *(f"code({word})" for word in longest(code))]
    return array([*atoms, *(f"[{formula}]" for formula in sorted(formulas))])

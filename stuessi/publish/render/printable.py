"""What an article becomes on paper; and a refusal of what paper cannot show."""

import re
from collections import defaultdict
from contextlib import suppress

from bs4 import Tag
from PIL import ImageColor

from stuessi.publish.errors import BuildError
from stuessi.publish.render.article import new

_SCREEN_ONLY = ".screen-only, .tag_screen-only, .tag_hide-input .cell_input"
_UNWRAPPED = (
    "details, section, aside, nav, header, footer, center, font, big, time, abbr, cite, wbr"
)
_KNOWN = (
    "a article b blockquote br caption code col colgroup dd del div dl dt em figcaption figure h1 "
    "h2 h3 h4 h5 h6 hr i img ins kbd li mark ol p pre q s samp small span strong sub sup table "
    "tbody td tfoot th thead tr tt u ul var svg"
)


def make_printable(content: Tag, page: str) -> None:
    """Change an article in place."""
    for element in content.select(_SCREEN_ONLY):
        element.extract()
    _refuse_scripted(content, page)
    styles = "".join(style.get_text() for style in content.select("style"))
    for element in content.select("script, style:not(svg style)"):
        element.extract()
    allowed = {*_KNOWN.split(), *_UNWRAPPED.split(", ")}
    for element in content.find_all(lambda tag: tag.name not in allowed):
        if not element.find_parent("svg"):
            raise _refusal(page, f"<{element.name}>", element)
    _footnotes(content)
    for table in content.select("table"):
        _colour(table, styles)
        _rectangular(table)
    for figure in content.select("figure"):  # one that no code introduces need not keep its place
        cell = figure.find_parent(class_="cell")
        figure["data-floats"] = str(bool(cell and not cell.select(".cell_input"))).lower()


def unwrap_layout(content: Tag) -> None:
    """Last, since links may lead to what it removes."""
    for element in content.select(_UNWRAPPED):
        element.unwrap()


def _refusal(page: str, what: str, element: Tag) -> BuildError:
    heading = element.find_previous(re.compile(r"^h\d$"))
    where = f', under "{heading.get_text().strip()}"' if heading else ""
    return BuildError(
        f"{page}{where}: the PDF cannot show {what}. Put it in a block of the class screen-only, "
        "or tag its cell so"
    )


def _refuse_scripted(content: Tag, page: str) -> None:
    for script in content.select("script"):
        output = script.find_parent(class_="output") or script.parent
        drawn = script.find_parent(class_="cell_output") and output is not None
        if drawn and output and not (output.get_text(strip=True) or output.select("img, svg")):
            raise _refusal(page, "an output that a script draws, such as a widget", script)


def _footnotes(content: Tag) -> None:
    """Mark each reference with its note's name. The notes stay where they are."""
    for note in content.select("aside.footnote"):
        for label in note.select(":scope > .label"):
            label.extract()
        note.name, note.attrs = "div", {"class": "note-text", "data-key": str(note["id"])}
    for link in content.select("a.footnote-reference"):
        link.replace_with(new("span", kind="note-mark", key=str(link["href"]).lstrip("#")))


def _colour(table: Tag, styles: str) -> None:
    """The colours and the bold type that a pandas Styler gives its cells."""
    rules = defaultdict[str, str](str)
    for selectors, body in re.findall(r"([^{}]+)\{([^{}]*)\}", styles):
        for selector in selectors.split(","):
            rules[selector.strip()] += body + ";"
    for cell in table.select("[id^=T_]"):
        rule = dict(re.findall(r"([\w-]+)\s*:\s*([^;]+)", rules[f"#{cell.attrs.pop('id')}"]))
        looks = {"weight": "bold"} if rule.get("font-weight") == "bold" else {}
        for name, key in (("fill", "background-color"), ("ink", "color")):
            with suppress(KeyError, ValueError):
                looks[name] = "#" + bytes(ImageColor.getrgb(rule[key])[:3]).hex()
        if looks and cell.name in ("td", "th"):
            cell.append(new("span", *cell.contents, kind="styled", **looks))  # type: ignore[arg-type]


def _rectangular(table: Tag) -> None:
    """A cell that spans others keeps its first place, and leaves the rest empty."""
    rows = [row for row in table.find_all("tr") if row.find_parent("table") is table]
    grid: dict[tuple[int, int], Tag] = {}
    for i, row in enumerate(rows):
        j = 0
        for cell in row.find_all(["td", "th"], recursive=False):
            while (i, j) in grid:
                j += 1
            down, across = (int(str(cell.attrs.pop(key, 1))) for key in ("rowspan", "colspan"))
            grid |= {(i + a, j + b): new(cell.name) for a in range(down) for b in range(across)}
            grid[i, j] = cell
    columns = range(1 + max((j for _, j in grid), default=0))
    for i, row in enumerate(rows):
        row.clear()
        row.extend([grid.get((i, j)) or new("td") for j in columns])
    for group in table.find_all("colgroup", recursive=False):
        group.extract()
    named = table.caption or (rows[0] if rows else table)
    table["data-key"] = " ".join(named.get_text(" ").split())[:60]
    table["data-sides"] = " ".join(_side(grid.get((len(rows) - 1, j))) for j in columns)


def _side(cell: Tag | None) -> str:
    marks = f"{cell.get('class')} {cell.get('style')}" if cell else ""
    if stated := re.search(r"text-(?:align: ?)?(left|right|center)", marks):
        return stated[1]
    numeric = (
        cell and cell.name == "td" and re.fullmatch(r"[-−+\d.,e %]+|NaN", cell.get_text(strip=True))
    )
    return "right" if numeric else "left"

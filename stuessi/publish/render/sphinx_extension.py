"""What the book adds to Jupyter Book."""

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

PDF_NAME = "stuessi.pdf"


class CaptionedTables(SphinxTransform):
    """MyST-NB captions any output as a figure. Where the output is a table, number it as one."""

    default_priority = 200

    def apply(self, **_: Any) -> None:
        for figure in list(self.document.findall(nodes.figure)):
            table, caption = figure.next_node(nodes.table), figure.next_node(nodes.caption)
            if table is not None and caption is not None:
                table.parent.remove(table)
                table.insert(0, nodes.title("", "", *caption.children))
                remarks = [p for p in figure.findall(nodes.paragraph) if p.astext().strip()]
                figure.replace_self(table)
                place = table.parent.index(table) + 1
                table.parent[place:place] = remarks
                for name in table["ids"]:
                    self.document.ids[name] = table


class FoldedSolutions(SphinxTransform):
    """Move each code cell tagged ``solution`` into the solution box that it follows."""

    default_priority = 201

    def apply(self, **_: Any) -> None:
        for cell in list(self.document.findall(nodes.container)):
            box = cell.previous_sibling() if "tag_solution" in cell["classes"] else None
            if isinstance(box, nodes.admonition):
                cell.parent.remove(cell)
                box.append(cell)


class TrueMinus(SphinxTransform):
    """Give negative numbers in the prose a minus sign, not a hyphen."""

    default_priority = 202

    def apply(self, **_: Any) -> None:
        for number in self.document.findall(nodes.inline):
            if "pasted-text" in number["classes"]:
                text = re.sub("(?<=\\d)%", "\u00a0%", number.astext().replace("-", "−"))
                number[:] = [nodes.Text(text)]


class TaggedEquations(SphinxTransform):
    """Keep an equation with a paper's number out of ``split``, which allows no tag."""

    default_priority = 203

    def apply(self, **_: Any) -> None:
        for equation in self.document.findall(nodes.math_block):
            if r"\tag{" in equation.astext():
                equation["nowrap"] = equation["no-wrap"] = True
                equation[:] = [nodes.Text(rf"\[{equation.astext()}\]")]


def _page(app: Sphinx, name: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Offer the real PDF in place of the browser's print-out, and drop the scripts of Thebe."""
    for menu in context.get("header_buttons", []):
        for button in menu.get("buttons", []):
            if button.get("label") == "download-pdf-button":
                url = context["pathto"](PDF_NAME, 1)
                del button["javascript"]
                button.update(type="link", url=url, tooltip="Download the whole book as PDF")
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename}{script.attributes}".lower()
    ]


def setup(app: Sphinx) -> dict[str, Any]:
    """Called by Sphinx."""
    for transform in (CaptionedTables, FoldedSolutions, TrueMinus, TaggedEquations):
        app.add_transform(transform)
    app.connect("html-page-context", _page, priority=900)
    return {"parallel_read_safe": True, "parallel_write_safe": True}

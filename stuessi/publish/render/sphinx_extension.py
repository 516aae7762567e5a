"""What the pipeline adds to Jupyter Book."""

import re
from pathlib import Path
from typing import Any

import myst_nb.sphinx_
import nbformat
from docutils import nodes
from myst_nb.core.execute import NotebookClientBase, create_client
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.transforms import SphinxTransform
from sphinx.util import logging

from stuessi.publish.drift.series import drop_check_data
from stuessi.publish.errors import BuildError
from stuessi.publish.patching import replace
from stuessi.publish.render import mathjax, print_copy

_LOG = logging.getLogger(__name__)
_FROM_A_RUN = ("language_info", "widgets")
_HANDED_OVER = "stuessi_handed_over"
"""Marks, in Sphinx's data on the page being read, that MyST-NB has asked for its outputs."""


class CaptionedTables(SphinxTransform):
    """MyST-NB captions any output as a figure. Where the output is a table, number it as one."""

    default_priority = 200

    def apply(self, **_: Any) -> None:
        for figure in list(self.document.findall(nodes.figure)):
            table = figure.next_node(nodes.table)
            caption = figure.next_node(nodes.caption)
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
            if r"\tag{" in equation.astext() and not equation.get("nowrap"):
                equation["nowrap"] = equation["no-wrap"] = True
                equation[:] = [nodes.Text(rf"\[{equation.astext()}\]")]


class PrintOnly(SphinxTransform):
    """The PDF is made from the HTML, so that what is meant for LaTeX alone would vanish."""

    default_priority = 204

    def apply(self, **_: Any) -> None:
        if not self.config.stuessi_executed:
            return
        for node in self.document.findall(nodes.Element):
            if self._is_for_latex(node):
                _LOG.warning("the PDF leaves out content that is for LaTeX only", location=node)

    def _is_for_latex(self, node: nodes.Element) -> bool:
        """Bare commands and line breaks are no content; MyST writes each hard break as one."""
        if isinstance(node, nodes.raw) and node["format"] in ("latex", "tex"):
            return not re.fullmatch(r"\s*(\\(\w+|\\)\s*)*", node.astext())
        if isinstance(node, addnodes.only) and "latex" in node["expr"]:
            return not self.app.tags.eval_condition(node["expr"])
        return False


def _drop_unused_labels(app: Sphinx, doctree: nodes.document, _: str) -> None:
    """Where citations give author and year, nothing refers to the labels in the list."""
    if getattr(app.config, "bibtex_reference_style", "") == "author_year":
        for entry in doctree.findall(nodes.citation):
            if "docname" in entry and not entry.get("names"):  # not one of reStructuredText's own
                entry["classes"].append("unlabelled")


def _configure(app: Sphinx, config: Config) -> None:
    config.myst_enable_extensions = {*config.myst_enable_extensions, "amsmath"}
    config.html_static_path = [
        *config.html_static_path,
        str(Path(__file__).parent / "assets/static"),
    ]
    app.add_css_file("stuessi.css")


def _use_executed(app: Sphinx) -> None:
    """Have MyST-NB show the notebooks as they were run, in place of running them itself."""

    def client(notebook: Any, source: Any, config: Any, logger: Any, *more: Any) -> Any:
        app.env.temp_data[_HANDED_OVER] = True
        if config.execution_mode == "inline":  # the prose asks the living kernel
            return create_client(notebook, source, config, logger, *more)
        path = Path(app.config.stuessi_executed, f"{app.env.docname}.ipynb")
        cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
        if path.is_file():
            ran = nbformat.read(path, 4)
            for cell, run in zip(cells, (cell for cell in ran.cells if cell.cell_type == "code")):
                cell.outputs = run.outputs
                cell.execution_count = run.execution_count
            notebook.metadata |= {k: v for k, v in ran.metadata.items() if k in _FROM_A_RUN}
        for cell in cells:
            for output in cell.outputs:
                drop_check_data(output)
                print_copy.keep_still(output, app)
            cell.outputs = [output for output in cell.outputs if output.get("data", True)]
        return NotebookClientBase(notebook, Path(source), config, logger)

    if app.config.stuessi_executed:
        replace(myst_nb.sphinx_, "create_client", client)
        app.connect("doctree-read", _require_handed_over)


def _require_handed_over(app: Sphinx, doctree: nodes.document) -> None:
    """Otherwise a page would show its stored outputs, or none, as though they were new."""
    cells = doctree.findall(nodes.container)
    has_code = any(cell.get("nb_element") == "cell_code" for cell in cells)
    if has_code and not app.env.temp_data.get(_HANDED_OVER):
        raise BuildError(
            "myst_nb.sphinx_.create_client was not called for this notebook, so that its outputs "
            "are not those of this run; install the MyST-NB that Stuessi's constraints.txt names, "
            "or remove the extension that replaces that function"
        )


def _number_cells(app: Sphinx, doctree: nodes.document) -> None:
    for cell in doctree.findall(nodes.container):
        if cell.get("nb_element") == "cell_code":
            cell["classes"].append(f"cell-{cell['cell_index']}")


def _notebook_too(app: Sphinx, name: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Offer a Markdown notebook as ``.ipynb`` as well."""
    ran = Path(app.config.stuessi_executed, f"{name}.ipynb").is_file()
    if app.config.stuessi_pdf and ran and context.get("page_source_suffix") != ".ipynb":
        context["ipynb_source"] = f"{name}.ipynb"


def _page(app: Sphinx, name: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Offer the real PDF in place of the browser's print-out, and load Thebe only if it is on."""
    for menu in context.get("header_buttons", []) if app.config.stuessi_pdf else ():
        for button in menu.get("buttons", []):
            if button.get("label") == "download-pdf-button":
                url = context["pathto"](app.config.stuessi_pdf, 1)
                button.pop("javascript", None)
                button.update(type="link", url=url, tooltip="Download the whole book as PDF")
    if not app.config.html_theme_options.get("launch_buttons", {}).get("thebe"):
        context["script_files"][:] = [
            script
            for script in context["script_files"]
            if "thebe" not in _described(script).lower()
        ]


def _described(script: Any) -> str:
    """A theme may list a script by its bare name."""
    return script if type(script) is str else f"{script.filename}{script.attributes}"


def setup(app: Sphinx) -> dict[str, Any]:
    """Called by Sphinx."""
    app.add_config_value("stuessi_executed", "", "")
    app.add_config_value("stuessi_pdf", "", "html")
    for transform in (CaptionedTables, FoldedSolutions, TrueMinus, TaggedEquations, PrintOnly):
        app.add_transform(transform)
    app.connect("config-inited", _configure)
    app.connect("builder-inited", _use_executed)
    app.connect("doctree-read", _number_cells)
    app.connect("doctree-resolved", _drop_unused_labels)
    app.connect("html-page-context", _notebook_too, priority=100)
    app.connect("html-page-context", _page, priority=900)
    mathjax.setup(app)
    print_copy.setup(app)
    return {"parallel_read_safe": True, "parallel_write_safe": True}

"""Cells that show one input `k` in every way that we know of, and books made of them."""

import json

import nbformat

from stuessi.publish.drift.check import check
from stuessi.publish.source import Book

FIRST_CELL = """\
import base64, io, json, logging, sys, warnings
import altair as alt, ipywidgets as widgets, matplotlib as mpl, matplotlib.pyplot as plt
import numpy as np, pandas as pd, plotly.graph_objects as go, sympy
from IPython.display import *
from myst_nb import glue
from PIL import Image as Pillow
from stuessi.publish.tables import Table
from tqdm import tqdm

INPUTS = json.load(open("inputs.json"))
x = np.linspace(0.1, 1, 15)
X, Y = np.meshgrid(x, x)
mpl.rcParams["figure.figsize"] = 3, 2

def flat(**options):
    return plt.figure().add_subplot(**options)

def solid():
    return flat(projection="3d")

def one_of(count, k):
    values = 2 + np.sin(np.arange(count))
    values[count // 3] *= k
    return values
"""

TEXTS = {
    "print": "print(f'M = {120 * k} kNm')",
    "small by nature": "print(1.602e-19 * k)",
    "small beside large": "print(f'e = {1.602e-19 * k} C at {300.0} K')",
    "small in a list": "print([2.1e11, 8.3e-6 * k])",
    "printed array": "print(one_of(200, k))",
    "stderr": "print('residual', 0.3 * k, file=sys.stderr)",
    "warning": "warnings.warn(f'slack at {12 * k} m')",
    "log": "logging.getLogger('beam').warning('M = %s', 120 * k)",
    "print, display, print": "print('a'); display('b'); print(k)",
    "carriage returns": "for i in range(3): print(f'\\r{i * k}', end='', flush=True)",
    "cleared": "for i in range(3):\n    clear_output(wait=True)\n    print('step', i * k)",
    "updated": "handle = display('working', display_id=True)\nhandle.update(f'{k} done')",
    "beside a progress bar": "for i in tqdm(range(3), file=sys.stdout): pass\nprint(k)",
    "beside a timing": "%time print(k)",
    "beside a set": "print({'steel', 'timber', 'concrete', 'masonry', 'rope'}, k)",
    "beside an address": "object(), k",
    "random": "print(k * np.random.rand(), np.random.default_rng().normal())",
    "error": "# NBVAL_RAISES_EXCEPTION\nraise ValueError(f'buckles at {k}')",
    "float": "120 * k",
    "integer": "int(1e6 * k)",
    "complex": "complex(1, k)",
    "dictionary": "{'span': 240, 'sag': [24 * k]}",
    "array": "one_of(900, k)",
    "long array": "one_of(100_000, k)",
    "tiny array": "1e-19 * k * x",
    "masked array": "np.ma.masked_less(k * x, 0.01)",
    "Markdown": "Markdown(f'The moment is **{120 * k}** kNm')",
    "Math": "Math(f'M = {120 * k}')",
    "Latex": r"Latex(rf'\begin{{align}} e &= {1.6 * k} \times 10^{{-19}} \end{{align}}')",
    "sympy": "sympy.Symbol('x') * sympy.Float(k) + 1",
    "HTML": "HTML(f'<table><tr><td>1</td><td>{120 * k}</td></tr></table>')",
    "HTML attribute": "HTML(f'<div style=\"width: {40 * k}%\"></div>')",
    "HTML script": "HTML(f'<script>draw({json.dumps({\"y\": list(one_of(500, k))})})</script>')",
    "SVG": 'SVG(f\'<svg xmlns="http://www.w3.org/2000/svg"><circle r="{9 * k}"/></svg>\')',
    "JavaScript": "Javascript(f'const sag = {24 * k};')",
    "JSON": "JSON({'spans': [{'length': 80}, {'length': 240 * k}]})",
    "unknown JSON": "display({'application/x-truss+json': {'bars': [1, k]}}, raw=True)",
    "unknown text": "display({'text/csv': f'a,b\\n1,{k}'}, raw=True)",
    "glue": "glue('shown', 120 * k)",
    "hidden glue": "glue('hidden', 120 * k, display=False)",
    "hidden glued text": "glue('text', Markdown(f'{k} m'), display=False)",
    "data frame": "pd.DataFrame({'x': x, 'M': k * x})",
    "long data frame": "pd.DataFrame({'M': one_of(5000, k)})",
    "index": "pd.DataFrame({'M': x}, index=k * x)",
    "labelled values": "pd.Series({'E': 2.1e11, 'I': 8.3e-6 * k})",
    "tiny column": "pd.DataFrame({'x': x, 'charge': 1e-19 * k * x})",
    "styled frame": "pd.DataFrame({'M': k * x}).style.format('{:.1f}').background_gradient()",
    "caption": "pd.DataFrame({'M': x}).style.set_caption(f'For q = {k}')",
    "our table": "Table(pd.DataFrame({'M': k * x}), '.0f')",
    "slider": "widgets.FloatSlider(k)",
    "interact": "widgets.interact(lambda a=2: print(a * k));",
    "nested widgets": "widgets.VBox([widgets.HBox([widgets.Label(f'{k} m')])])",
}

CHARTS = {
    "plotly": "go.Figure(go.Scatter(x=x, y=k * x))",
    "plotly, one point": "go.Figure(go.Scatter(y=one_of(3000, k))).show()",
    "plotly, lists": "go.Figure(go.Bar(x=['a', 'b'], y=[1, k]))",
    "plotly, surface": "go.Figure(go.Surface(z=X * Y * k * 1e-19))",
    "plotly, as HTML": "HTML(go.Figure(go.Scatter(y=k * x)).to_html(include_plotlyjs='cdn'))",
    "Altair": "alt.Chart(pd.DataFrame({'x': x, 'y': k * x})).mark_line().encode(x='x', y='y')",
    "Altair, layers": (
        "a, b = (alt.Chart(pd.DataFrame({'y': v})).encode(y='y') for v in (x, [k]))\n"
        "(a.mark_point() + b.mark_rule()).interactive()"
    ),
}

FIGURES = {
    "plot": "flat().plot(x, k * x)",
    "one point": "flat().plot(one_of(20_000, k))",
    "one of many lines": "flat().plot(np.outer(x, one_of(40, k)))",
    "tiny plot": "flat().plot(x, 1e-19 * k * x)",
    "logarithmic": "flat().semilogy(np.r_[10 ** -(6 * x), 1e-7 * k, 10 ** -(6 * x)])",
    "axhline": "flat().axhline(0.3 * k)",
    "axvline": "flat().axvline(0.3 * k)",
    "axline": "flat().axline((0, 0), slope=k)",
    "axvspan": "flat().axvspan(0.1, 0.3 * k)",
    "hlines": "flat().hlines([1, k], 0, 1)",
    "line colour": "flat().plot(x, color=(0.2 * k, 0, 0))",
    "line width": "flat().plot(x, linewidth=k)",
    "errorbar": "flat().errorbar(x, x, yerr=0.1 * k)",
    "bar": "flat().bar(['a', 'b'], [1, k])",
    "hist": "flat().hist(x, weights=k * x)",
    "stairs": "flat().stairs(k * x)",
    "stem": "flat().stem(k * x)",
    "pie": "flat().pie([1, k, 2])",
    "boxplot": "flat().boxplot(k * x)",
    "violin": "flat().violinplot(k * x)",
    "fill_between": "flat().fill_between(x, k * x)",
    "scatter": "flat().scatter(x, k * x)",
    "scatter colours": "flat().scatter(x, x, c=k * x)",
    "scatter sizes": "flat().scatter(x, x, s=30 * k * x)",
    "coloured segments": (
        "flat().add_collection(mpl.collections.LineCollection(np.dstack([X, Y]), array=k * x))"
    ),
    "ellipses": (
        "ax = flat()\nax.add_collection(mpl.collections.EllipseCollection("
        "[k], [1], [0], offsets=[[1, 1]], offset_transform=ax.transData))"
    ),
    "imshow": "flat().imshow(k * X)",
    "one pixel": "flat().imshow(one_of(90_000, k).reshape(300, 300))",
    "extent": "flat().imshow(X, extent=(0, k, 0, 1))",
    "colour range": "plt.colorbar(flat().imshow(X, vmax=k))",
    "figimage": "flat().figure.figimage(k * X)",
    "pcolormesh": "flat().pcolormesh(X, Y, k * X)",
    "mesh": "flat().pcolormesh(k * X, Y, X)",
    "pcolor": "flat().pcolor(k * X)",
    "pcolorfast": "flat().pcolorfast(k * x**2, x, X[1:, 1:])",
    "hexbin": "flat().hexbin(x, x, C=k * x, gridsize=4)",
    "contour": "flat().contour(X, Y, k * X * Y, levels=[0.23, 0.37])",
    "contourf": "flat().contourf(X, Y, k * X * Y, levels=[0, 0.23, 0.37])",
    "tripcolor": "flat().tripcolor(X.ravel(), Y.ravel(), k * X.ravel())",
    "gouraud": "flat().tripcolor(X.ravel(), Y.ravel(), k * X.ravel(), shading='gouraud')",
    "quiver": "flat().quiver(X, Y, k * X, Y)",
    "quiver key": "ax = flat()\nax.quiverkey(ax.quiver(X, Y), 0.5, 0.5, k, 'wind')",
    "barbs": "flat().barbs(x, x, 20 * k * x, x)",
    "streamplot": "flat().streamplot(X, Y, 1 + 0 * X, 0 * Y, color=k * X, density=0.3)",
    "circle": "flat().add_patch(plt.Circle((0, 0), k))",
    "arrow": "flat().arrow(0, 0, 0.4 * k, 0.4)",
    "fancy arrow": "flat().add_patch(mpl.patches.FancyArrowPatch((0, 0), (k, 1)))",
    "annotation": "flat().annotate('peak', (0.4 * k, 0.5), (0.1, 0.1), arrowprops={})",
    "text": "flat().text(0, 0, f'M = {k}')",
    "place of a text": "flat().text(0.3 * k, 0, 'M')",
    "title": "flat().set_title(f'M = {k}', loc='right')",
    "suptitle": "flat().figure.suptitle(f'M = {k}')",
    "axis label": "flat().set_xlabel(f'x / {k}')",
    "legend": "flat().plot(x, label=f'q = {k}')[0].axes.legend()",
    "tick labels": "flat().set_xticks([0, 1], ['0', f'{k}'])",
    "limits": "flat().set_xlim(0, k)",
    "secondary axis": (
        "flat().secondary_yaxis('right', functions=(lambda y: k * y, lambda y: y / k))"
    ),
    "table": "flat().table([[1, k]])",
    "anchored text": "flat().add_artist(mpl.offsetbox.AnchoredText(f'{k}', 'center'))",
    "inset": "flat().inset_axes((0, 0, 0.5, 0.5)).plot(k * x)",
    "twin": "flat().twinx().plot(k * x)",
    "subfigure": "plt.figure().subfigures(2)[1].subplots().plot(k * x)",
    "line on the figure": "flat().figure.add_artist(plt.Line2D([0, 0.4 * k], [0, 1]))",
    "sketch": "ax = flat()\nax.plot(k * x)\nax.axis('off')",
    "polar": "flat(projection='polar').plot(x, k * x)",
    "polar ticks": "flat(projection='polar').set_rticks([0.1, 0.4 * k, 1])",
    "dates": "flat().plot(pd.date_range('1940-07-06', periods=15), k * x)",
    "plot of a frame": "pd.DataFrame({'M': k * x}).plot.area()",
    "3-D line": "solid().plot(x, x, k * x)",
    "3-D scatter": "solid().scatter(x, x, k * x)",
    "3-D colours": "solid().scatter(x, x, x, c=k * x)",
    "3-D surface": "solid().plot_surface(X, Y, k * X * Y, cmap='viridis')",
    "3-D wireframe": "solid().plot_wireframe(X, Y, k * X)",
    "3-D triangles": "solid().plot_trisurf(X.ravel(), Y.ravel(), k * X.ravel())",
    "3-D contour": "solid().contour(X, Y, k * X * Y, levels=[0.23, 0.37])",
    "3-D bars": "solid().bar3d(x, x, 0, 0.1, 0.1, k * x)",
    "3-D flat bars": "solid().bar(x, k * x, zs=1, zdir='y')",
    "3-D quiver": "solid().quiver(x, x, x, 1, 1, k)",
    "3-D text": "solid().text(0, 0, 0.4 * k, 'top')",
    "3-D zoom": "solid().set_box_aspect(None, zoom=0.4 * k)",
    "3-D label": "solid().set_zlabel(f'z / {k}')",
    "glued figure": "glue('figure', flat().plot(k * x)[0].figure, display=False)\nplt.close()",
    "figure in a widget": "widgets.interact(lambda a=2: flat().plot(k * x) and plt.show())",
}

CELLS = TEXTS | CHARTS | {name: f"{code};" for name, code in FIGURES.items()}


def write_book(root, chapters, timeout=120):
    """`chapters` has the sources of each notebook's cells, by its name."""
    first, *others = chapters
    toc = {"format": "jb-book", "root": first}
    if others:
        toc["chapters"] = [{"file": name} for name in others]
    (root / "_toc.yml").write_text(json.dumps(toc))
    (root / "_config.yml").write_text(f"execute: {{execute_notebooks: force, timeout: {timeout}}}")
    for name, sources in chapters.items():
        cells = list(map(nbformat.v4.new_code_cell, sources))
        nbformat.write(nbformat.v4.new_notebook(cells=cells), root / f"{name}.ipynb")


def run_check(root, update=False):
    return check(Book(root), update, lambda _: None)

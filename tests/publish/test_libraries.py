"""The pipeline uses the libraries that it was made for, and says when one of them fails."""

import os

import pytest

from stuessi.publish.errors import BuildError
from stuessi.publish.patching import replace
from stuessi.publish.render.site import Site
from stuessi.publish.source import Book

CONFIG = "sphinx: {local_extensions: {meddler: .}}"
NOTEBOOK = (
    "---\nfile_format: mystnb\nkernelspec: {name: python3}\n---\n# A\n\n```{code-cell}\n1\n```"
)
BYPASS = """
def bypass(*_):
    myst_nb.sphinx_.create_client = myst_nb.core.execute.create_client
app.connect("env-before-read-docs", bypass)"""


def test_only_what_a_library_has_can_be_replaced():
    with pytest.raises(BuildError, match=r"os\.moved is missing"):
        replace(os, "moved", None)
    assert not hasattr(os, "moved")


@pytest.mark.parametrize(
    ("meddling", "message"),
    [
        ("print('last words', file=sys.stderr); os._exit(7)", "(?s)exit code 7.*last words"),
        ("print('the reason'); raise ValueError('no')", "(?s)ERROR.*the reason"),
        ("del myst_nb.sphinx_.create_client", r"myst_nb\.sphinx_\.create_client is missing"),
        (BYPASS, "create_client was not called"),
        (
            "app.connect('builder-inited', lambda _: delattr(app.env, '_pickled_doctree_cache'))",
            "BuildEnvironment._pickled_doctree_cache is missing",
        ),
    ],
    ids=["dies", "fails", "moved", "bypassed", "cache moved"],
)
def test_a_failure_in_sphinx_is_told(meddling, message, small_book, tmp_path_factory):
    root = small_book("", CONFIG)
    (root / "page.md").write_text(NOTEBOOK)
    body = meddling.replace("\n", "\n    ")
    (root / "meddler.py").write_text(
        f"import os, sys, myst_nb.sphinx_\ndef setup(app):\n    {body}"
    )
    with Site(tmp_path_factory.mktemp("stage")) as site, pytest.raises(BuildError, match=message):
        site.build(Book(root), {})


@pytest.mark.skipif(os.name == "nt", reason="the other pandoc is a shell script")
def test_neither_another_pandoc_nor_the_users_templates_are_used(python, tmp_path):
    other = tmp_path / "bin/pandoc"
    template = tmp_path / "pandoc/templates/default.html5"
    for path, text in ((other, "#!/bin/sh\necho pandoc 99.0"), (template, "the user's own")):
        path.parent.mkdir(parents=True)
        path.write_text(text)
    other.chmod(0o755)
    program = (
        "from stuessi.publish.render.pandoc import pandoc\n"
        "print(pandoc('<p>words</p>', 'page', '-s', '-t', 'html5', '-M', 'title=a', folder='.'))"
    )
    search = f"{other.parent}{os.pathsep}{os.environ['PATH']}"
    assert "<p>words</p>" in python("-c", program, PATH=search, XDG_DATA_HOME=str(tmp_path)).stdout

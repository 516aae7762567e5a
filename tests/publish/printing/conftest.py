import unicodedata
from typing import NamedTuple

import nbformat
import pytest
import yaml
from pypdf import PdfReader


class Built(NamedTuple):
    """A book that was built without an error."""

    root: object
    said: str
    pages: list

    @property
    def pdf(self):
        return self.root / "_build/stuessi.pdf"

    def pages_with(self, words):
        """Their numbers. White space does not count."""
        return [i + 1 for i, text in enumerate(self.pages) if squeezed(words) in text]


def squeezed(text):
    return "".join(unicodedata.normalize("NFKC", text).split())


def write_book(root, files):
    for name, content in files.items():
        path = root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if name.endswith(".ipynb"):
            nbformat.write(content, path)
        elif isinstance(content, bytes):
            path.write_bytes(content)
        else:
            path.write_text(content if isinstance(content, str) else yaml.dump(content), "utf-8")


@pytest.fixture(scope="session")
def build(tmp_path_factory, stuessi):
    """From the content of each file. Without a table of contents, pages come in their order."""

    def build(files):
        root = tmp_path_factory.mktemp("book")
        first, *others = [name for name in files if name.endswith((".md", ".ipynb"))]
        contents = {"format": "jb-book", "root": first, "chapters": [{"file": n} for n in others]}
        write_book(root, {"_toc.yml": contents} | files)
        run = stuessi("book", root)
        assert run.returncode == 0, run.stderr
        pages = PdfReader(root / "_build/stuessi.pdf").pages
        return Built(root, run.stderr, [squeezed(page.extract_text()) for page in pages])

    return build

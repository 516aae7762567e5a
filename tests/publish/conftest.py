import io

import pytest
from pypdf import PdfReader


@pytest.fixture(scope="session")
def stuessi(python):
    """The command, in a process of its own."""
    return lambda *words, **options: python("-m", "stuessi", *words, **options)


@pytest.fixture(scope="session")
def pdf_text():
    """With single spaces for all white space."""

    def read(path):
        pages = PdfReader(io.BytesIO(path.read_bytes())).pages
        return " ".join(" ".join(page.extract_text() for page in pages).split())

    return read


@pytest.fixture
def small_book(tmp_path):
    """A book of one page of prose."""

    def write(text, config="title: Small"):
        (tmp_path / "_config.yml").write_text(config)
        (tmp_path / "_toc.yml").write_text("root: page")
        (tmp_path / "page.md").write_text(f"# Heading\n\n{text}\n", "utf-8")
        return tmp_path

    return write

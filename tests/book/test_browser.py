"""The built book in headless Chromium, from file://. Run `make book` first."""

import re

import nbformat
import pytest
from pypdf import PdfReader
from pytest import approx

import stuessi
from stuessi.files import SOURCES
from tests.publish import geometry

HTML = SOURCES / "_build" / "html"
PAGES = sorted(
    path.stem for path in (SOURCES / "book").iterdir() if path.suffix in (".md", ".ipynb")
)
PAPERS = ["beam-column", "anchored-bridges", "improved-theory", "arch-rib", "frame-bridge"]
pytestmark = pytest.mark.browser


@pytest.fixture
def page(browser):
    """A phone's screen. Script errors, failed requests and outside requests fail the test."""
    page, complaints = browser.new_page(viewport={"width": 390, "height": 800}), []

    def refuse(route):
        complaints.append(route.request.url)
        route.abort()

    page.set_default_timeout(60_000)
    page.route(lambda url: not url.startswith(("file:", "data:")), refuse)
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("requestfailed", lambda request: complaints.append(request.url))
    yield page
    page.close()
    assert complaints == []


def visit(page, name):
    assert HTML.is_dir(), "build the book first"
    page.goto((HTML / f"book/{name}.html").as_uri())
    page.evaluate("window.MathJax?.startup?.promise")


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_whole_and_fits_a_phone(page, name):
    visit(page, name)
    page.evaluate("document.querySelectorAll('details').forEach(box => box.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator("mjx-merror, .math:not(:has(mjx-container))").count() == 0
    assert page.locator("article img:not([alt]), article img[alt$='.svg']").count() == 0
    prose = page.evaluate(
        """() => {
        document.querySelectorAll('pre, code, script, mjx-container').forEach(e => e.remove());
        return document.querySelector('article').textContent }"""
    )
    assert [sign for sign in ("\\", "$", "{glue", "{numref", "{eq", "<<") if sign in prose] == []


def test_search_finds_rode(page):
    page.goto((HTML / "search.html").as_uri() + "?q=Rode")
    page.wait_for_selector("ul.search li a[href*='anchored-bridges']")


@pytest.mark.parametrize("name", PAPERS)
def test_each_explorer_answers_to_the_keyboard(page, name):
    visit(page, name)
    for explorer in page.locator(".explorer").all():
        parts = [explorer.locator(part) for part in (".explorer-scene", ".explorer-plots")]
        before = [part.inner_html() for part in parts]
        explorer.locator("input").first.press("ArrowRight")
        assert [part.inner_html() != old for part, old in zip(parts, before)] == [True, True]
    assert page.url.endswith(f"{name}.html")


def test_a_slider_shows_the_solvers_value(page):
    visit(page, "beam-column")
    page.locator(".explorer input").first.press("End")
    factor = float(page.locator(".explorer label b").first.inner_text())
    expected = stuessi.example("hall-column-1944").replace(axial_factor=factor).solve().moment[-1]
    assert float(page.locator(".explorer output").first.inner_text()) == approx(expected, rel=1e-4)


@pytest.mark.parametrize("name", PAPERS)
def test_a_downloaded_chapter_has_no_raw_roles_and_keeps_its_sliders(page, name):
    notebook = nbformat.read(HTML / f"_sources/book/{name}.ipynb", 4)
    data = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    texts = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
    texts += [shown.get("text/markdown", "") for shown in data]
    assert re.findall(r"\{[\w:-]+\}`|```\{|STUESSI", "\n".join(texts)) == []
    page.set_content(next(d["text/html"] for d in data if "explorer" in d.get("text/html", "")))
    assert page.locator(".explorer input").count()


@pytest.mark.parametrize("name", PAPERS)
def test_code_fits_the_column_of_a_laptop(page, name):
    page.set_viewport_size({"width": 1300, "height": 800})
    visit(page, name)
    page.evaluate("document.querySelectorAll('details').forEach(box => box.open = true)")
    wide = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.textContent)"
    assert page.locator(".cell_input pre").evaluate_all(wide) == []


def test_the_first_page_offers_the_pdf(page):
    visit(page, "index")
    assert (
        HTML / "book" / page.locator(".ways-in a[href$='.pdf']").get_attribute("href")
    ).is_file()


def test_nothing_leaves_a_page_of_the_pdf():
    assert geometry.faults(HTML / "stuessi.pdf") == []


def test_the_pdf_has_its_figures_in_order_and_its_solutions_at_the_back():
    pages = [page.extract_text() for page in PdfReader(HTML / "stuessi.pdf").pages]
    captions = [
        sorted((int(a), int(b)) for a, b in re.findall(r"(?m)^Figure (\d+)\.(\d+) +[A-Z]", text))
        for text in pages
    ]
    numbers = [number for page in captions for number in page]
    assert len(numbers) > 50
    assert numbers == sorted(numbers)
    back = min(i for i, text in enumerate(pages) if text.startswith("Solutions to the exercises"))
    exercises, solutions = (
        re.findall(r"Exercise (\d\.\d):", " ".join(part)) for part in (pages[:back], pages[back:])
    )
    assert solutions == exercises != []

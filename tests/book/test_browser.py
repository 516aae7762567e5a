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
    column = stuessi.example("hall-column-1944")
    loads = [load.replace(moment=factor * load.moment) for load in column.loads]
    result = column.replace(axial_factor=factor, loads=loads).solve()
    shown = float(page.locator(".explorer output").first.inner_text())
    assert shown == approx(result.moment[-1], rel=1e-4)
    assert factor > 0.99 * result.critical_factors[0]


def test_a_slider_glides_between_its_stops_and_rests_on_one(page):
    visit(page, "beam-column")
    slider = page.locator(".explorer input").first
    reading = page.locator(".explorer output").first
    curves = page.locator(".explorer-plots")
    at_the_stop = reading.inner_text(), curves.inner_html()
    slider.evaluate("e => { e.value = +e.value + 0.3; e.dispatchEvent(new Event('input')) }")
    assert reading.inner_text().startswith("≈")
    assert curves.inner_html() != at_the_stop[1]
    slider.dispatch_event("change")
    assert (reading.inner_text(), curves.inner_html()) == at_the_stop


def playground_and_package(page):
    """The largest moment in the page, and the package's at the nodes for the same loads."""
    loads = []
    for handle in page.locator(".playground [aria-label^='Load']").all():
        force, at = re.findall(r"[\d.]+", handle.get_attribute("aria-valuetext"))
        loads.append({"at": float(at), "lateral": float(force)})
    loads.append({"at": 0, "axial": float(page.locator(".playground input").input_value())})
    strut = stuessi.BeamColumn(
        supports={"start": "pinned", "end": "pinned"},
        segments=[{"length": 10, "EI": 10_000}],
        loads=loads,
    ).solve()
    expected = max(strut.at(node / 2)["moment"] for node in range(21))
    return float(page.locator(".playground output").first.inner_text()), expected


@pytest.mark.parametrize("compression", [0, 500, 900])
def test_the_polygon_follows_the_keyboard_and_agrees_with_the_package(page, compression):
    visit(page, "funicular-polygon")
    load = page.get_by_label("Load 1")
    for key in ("ArrowRight", "ArrowRight", "ArrowUp"):
        load.press(key)
    page.locator(".playground input").fill(str(compression))
    assert load.get_attribute("aria-valuetext") == "31 kN at 3.5 m"
    shown, expected = playground_and_package(page)
    assert shown == approx(expected, rel=1e-3)


def test_the_closing_line_changes_no_moment_and_fails_at_the_euler_load(page):
    visit(page, "funicular-polygon")
    moment = page.locator(".playground output").first
    drawing = page.locator(".playground svg")
    before = moment.inner_text(), drawing.inner_html()
    page.get_by_label("Closing line").press("ArrowDown")
    assert (moment.inner_text() == before[0], drawing.inner_html() == before[1]) == (True, False)
    for compression, buckled in ((985, False), (990, True)):  # π² EI/l² is 987
        page.locator(".playground input").fill(str(compression))
        assert ("buckled" in moment.inner_text()) == buckled


def test_a_finger_drags_a_load(page):
    touch = page.context.new_cdp_session(page)
    touch.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    visit(page, "funicular-polygon")
    load = page.get_by_label("Load 2")
    load.evaluate("e => e.scrollIntoView({block: 'center', behavior: 'instant'})")
    box = load.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    for kind, share in (("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1)):
        point = {"x": x + 40 * share, "y": y - 20 * share}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert load.get_attribute("aria-valuetext") == "30 kN at 6.5 m"
    shown, expected = playground_and_package(page)
    assert shown == approx(expected, rel=1e-3)


@pytest.mark.parametrize("name", PAPERS)
def test_a_downloaded_chapter_has_no_raw_roles_and_keeps_its_sliders(page, name):
    notebook = nbformat.read(HTML / f"_sources/book/{name}.ipynb", 4)
    data = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    texts = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
    texts += [shown.get("text/markdown", "") for shown in data]
    assert re.findall(r"\{[\w:-]+\}`|```\{|STUESSI", "\n".join(texts)) == []
    page.set_content(next(d["text/html"] for d in data if "explorer" in d.get("text/html", "")))
    assert page.locator(".explorer input").count()


@pytest.mark.parametrize("name", PAGES)
def test_code_fits_the_column_of_a_laptop(page, name):
    page.set_viewport_size({"width": 1300, "height": 800})
    visit(page, name)
    page.evaluate("document.querySelectorAll('details').forEach(box => box.open = true)")
    wide = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.textContent)"
    assert page.locator(".cell pre").evaluate_all(wide) == []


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
        re.findall(r"Exercise (\d+\.\d):", " ".join(part)) for part in (pages[:back], pages[back:])
    )
    assert solutions == exercises != []


def test_the_pdf_has_an_index_and_no_check_cases():
    text = "\n".join(page.extract_text() for page in PdfReader(HTML / "stuessi.pdf").pages)
    assert "Check cases" not in text
    assert re.search(r"geometric stiffness,? \d+", text.rpartition("\nIndex\n")[2])

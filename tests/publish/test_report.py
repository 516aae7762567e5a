import hashlib
import io
import json

import nbformat
import pytest
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt
from pypdf import PdfReader

import stuessi
from stuessi import files
from tests import awkward

TITLE = (
    "=1 <script>x()</script> $x$ #panic() {{ y }} `z` *a* \\(b\\) @c -- \"Brücke\" 'd' https://e.f"
)


def structure(folder, kind, name="Brücke eins.toml"):
    text = files.template(kind).replace('"kN"', "'$k_N|'")
    lines = (
        f"title = {json.dumps(TITLE)}" if s.startswith("title") else s for s in text.split("\n")
    )
    path = folder / name
    path.write_text("\n".join(lines), "utf-16")
    return path


def squeezed(text):
    return "".join(text.split())


def test_a_pdf_holds_what_a_checker_needs_and_the_title_as_typed(cli, tmp_path):
    path, out = structure(tmp_path, "suspension-bridge"), tmp_path / "für mich" / "report.pdf"
    run = cli("report", path, "--out", out)
    assert run.exit_code == 0, run.stderr
    text = squeezed(
        "".join(page.extract_text() for page in PdfReader(io.BytesIO(out.read_bytes())).pages)
    )
    model = stuessi.load(path)
    wanted = [TITLE, hashlib.sha256(path.read_bytes()).hexdigest(), stuessi.__version__, "$k_N|·m"]
    wanted += [f"{model.solve().cable_pull:.0f}", "melan", "envelope", "modal mass", "residual"]
    assert [
        item
        for item in [*wanted, *(row.key for row in model.inputs() if "loads[" not in row.key)]
        if squeezed(item) not in text
    ] == []


@pytest.mark.parametrize("kind", ["frame-bridge", "arch-rib"])
def test_html_is_one_small_file_in_which_nothing_runs(kind, cli, tmp_path):
    out = tmp_path / "report.html"
    run = cli("report", structure(tmp_path, kind), "--out", out)
    assert run.exit_code == 0, run.stderr
    page = BeautifulSoup(out.read_text("utf-8"), "html.parser")
    assert page.h1.get_text() == page.title.get_text().strip() == TITLE
    assert page.select("script, link, a[href]") == []
    assert all(image["src"].startswith("data:") for image in page.select("img"))
    assert len(page.select("img")) >= 3
    assert out.stat().st_size < 3e6


def test_a_notebook_is_executed_and_work_in_it_is_not_overwritten(cli, tmp_path):
    path, out = structure(tmp_path, "beam-column"), tmp_path / "report.ipynb"
    assert cli("report", path, "--out", out).exit_code == 0
    assert cli("report", structure(tmp_path, "stiffened-arch"), "--out", out).exit_code == 0
    notebook = nbformat.read(out, as_version=4)
    assert all(cell.execution_count for cell in notebook.cells if cell.cell_type == "code")
    assert "<script>" not in notebook.cells[0].source
    notebook.cells.append(nbformat.v4.new_code_cell("mine = 1"))
    nbformat.write(notebook, out)
    run = cli("report", path, "--out", out)
    assert run.exit_code == 2
    assert "mine = 1" in out.read_text("utf-8")


def test_a_failed_run_leaves_the_old_report(cli, tmp_path):
    """The bridge stands under its loads; only the envelope's heat makes a hanger slack."""
    path, out = tmp_path / "bridge.toml", tmp_path / "report.pdf"
    path.write_text(files.template("suspension-bridge").replace("[-25, 30]", "[0, 30000]"))
    out.write_text("old")
    run = cli("report", path, "--out", out)
    assert (run.exit_code, out.read_text()) == (3, "old")
    assert sorted(tmp_path.iterdir()) == [path, out]
    assert cli("report", path, "--out", tmp_path / "report.docx").exit_code == 2


def test_a_title_in_a_script_that_the_fonts_lack_fails_no_report(cli, tmp_path, pdf_text):
    path, out = tmp_path / "column.toml", tmp_path / "report.pdf"
    path.write_text(files.template("beam-column").replace("Stepped column", "柱"), "utf-8")
    run = cli("report", path, "--out", out)
    assert run.exit_code == 0, run.stderr
    assert "no font on this machine has 柱" in run.stderr or "柱" in pdf_text(out)
    assert "buckling in the other plane" in pdf_text(out)


def test_the_first_page_says_what_governs_and_under_which_combination(cli, tmp_path):
    name = "$U_1$ <b>|*"
    text = files.template("suspension-bridge").replace('# case = "live"', 'case = "live"')
    block = f"project = {json.dumps(TITLE)}\nchecker = '=B'\ndate = 2026-12-19\n"
    chosen = f"[[combinations]]\nname = '{name}'\nfactors = {{ dead = 1.35, live = 1.5 }}"
    path, out = tmp_path / "bridge.toml", tmp_path / "report.pdf"
    path.write_text(block + text + chosen, "utf-8")
    assert cli("report", path, "--out", out).exit_code == 0
    pages = [squeezed(page.extract_text()) for page in PdfReader(out).pages]
    tension = stuessi.load(path).combination(name).solve().cable_tension
    wanted = [TITLE, "=B", "2026-12-19", f"cable tension (kN) {tension:.0f} {name}", "Warnings"]
    wanted += ["left anchor", "right tower", "main span, right bearing", "hangers", "traffic"]
    assert [item for item in wanted if squeezed(item) not in pages[0]] == []
    schedule = "".join(pages).split("Hangerschedule")[1]
    assert "23115.0011.5833" in schedule  # the last hanger: 1.5 + 12 (11/12)² long
    assert "antisymmetric" in schedule


@pytest.mark.parametrize("form", ["html", "pdf", "ipynb"])
def test_names_and_units_that_look_like_markup_stay_text(form, cli, tmp_path, pdf_text):
    path = tmp_path / "column.toml"
    out = tmp_path / f"report.{form}"
    path.write_text(awkward.awkward("beam-column"), "utf-8")
    run = cli("report", path, "--out", out)
    assert run.exit_code == 0, run.stderr
    if form == "pdf":
        text = pdf_text(out)
    elif form == "html":
        text = BeautifulSoup(out.read_text("utf-8"), "html.parser").get_text()
    else:
        cells = nbformat.read(out, as_version=4).cells
        parts = [cell.source for cell in cells if cell.cell_type == "markdown"]
        outputs = [output for cell in cells for output in cell.get("outputs", [])]
        parts += [output.data.get("text/markdown", "") for output in outputs]
        text = BeautifulSoup(MarkdownIt().render("\n\n".join(parts)), "html.parser").get_text()
    wanted = [awkward.TITLE, awkward.CASE, *awkward.NAMES, *awkward.UNITS]
    assert [item for item in wanted if squeezed(item) not in squeezed(text)] == []
    assert "−1.5*" not in text


def test_a_combination_without_loads_has_its_place_in_a_report(cli, tmp_path):
    path = tmp_path / "arch.toml"
    path.write_text(
        files.template("stiffened-arch")
        + '[[loads]]\ncase = "q"\nintensity = 30\nend = 30\n'
        + '[[combinations]]\nname = "none"\n'
        + '[[combinations]]\nname = "q"\nfactors = { q = 1.5 }\n',
        "utf-8",
    )
    assert cli("report", path, "--out", tmp_path / "arch.html").exit_code == 0
    assert "Post schedule" in (tmp_path / "arch.html").read_text("utf-8")


def test_a_report_is_the_same_on_one_core_and_on_two(cli, tmp_path, monkeypatch):
    (tmp_path / "a.toml").write_text(files.template("beam-column"), "utf-8")
    for cores in (1, 2):
        monkeypatch.setenv("STUESSI_CORES", str(cores))
        assert (
            cli("report", tmp_path / "a.toml", "--out", tmp_path / f"{cores}.html").exit_code == 0
        )
    assert (tmp_path / "1.html").read_bytes() == (tmp_path / "2.html").read_bytes()

import pytest

from book.printed import PAPERS
from stuessi.files import SOURCES
from stuessi.publish.ledger import Ledger, tally


@pytest.mark.parametrize("path", PAPERS, ids=lambda path: path.stem)
def test_every_status_is_true_and_every_discrepancy_has_its_words(path):
    ledger = Ledger(path)
    assert list(ledger.untruths()) == []
    cells = [cell for entry in ledger.entries.values() for cell in entry.cells]
    assert all(cell.cause for cell in cells if cell.status != "reproduced")


@pytest.mark.parametrize("path", PAPERS, ids=lambda path: path.stem)
def test_the_index_skips_no_figure_and_each_link_has_its_target(path):
    data = Ledger(path).data
    numbers = [int(figure.split()[1]) for figure in data["figures"]]
    assert numbers == list(range(1, len(numbers) + 1))
    for target in (data["figures"] | data["tables"]).values():
        chapter = (SOURCES / "book" / f"{data['chapter']}.ipynb").read_text("utf-8")
        assert f'"name": "{target}"' in chapter or target.startswith("Not ")


@pytest.mark.parametrize(
    ("name", "figures", "tables"),
    [
        ("frame_1935", 14, 2),
        ("bridge_1940", 12, 3),
        ("rib_1943", 16, 1),
        ("column_1944", 5, 1),
        ("bridge_1948", 6, 0),
    ],
)
def test_the_index_of_each_of_the_five_papers_is_whole(name, figures, tables):
    data = Ledger(SOURCES / f"book/printed/{name}.toml").data
    assert (len(data["figures"]), len(data["tables"])) == (figures, tables)


def test_the_readme_has_the_ledgers_counts():
    ledgers, readme = list(map(Ledger, PAPERS)), (SOURCES / "README.md").read_text("utf-8")
    counts, errata = tally(ledgers).loc["all"], tally(ledgers, errata=True).loc["all"]
    sentences = (
        "Of the {} numbers that the papers print, {} reproduce from the inputs alone. Another {} "
        "agree only at a paper's own unknowns, and {} because an input was fitted to them; {} "
        "differ for a known cause and {} are unexplained. Of the faulty formulas and statements, "
        "{} are the papers' own, {} may be the papers' or the scan's, and {} are likely the scan's."
    )
    assert sentences.format(counts.sum(), *counts, *errata) in " ".join(readme.split())

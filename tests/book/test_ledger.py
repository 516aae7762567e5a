import pytest

from book.printed import PAPERS, Entry, Ledger, tally
from stuessi.files import SOURCES


@pytest.mark.parametrize("name", PAPERS)
def test_every_status_is_true_and_every_discrepancy_has_its_words(name):
    ledger = Ledger(name)
    cells = [(key, cell) for key, entry in ledger.entries.items() for cell in entry.cells]
    assert cells or name == "bridge_1948"  # which prints no result outside its figures
    assert [(key, cell) for key, cell in cells if not cell.truthful] == []
    assert all(cell.cause for _, cell in cells if cell.status != "reproduced")


ENTRY = {"place": "p", "what": "w", "rows": "a b", "printed": "100.0 1.5"}


def test_an_untrue_status_is_caught_either_way():
    assert [cell.truthful for cell in Entry.of(ENTRY, [100.05, 1.7]).cells] == [True, False]
    excused = ENTRY | {"differs": "a slip"}
    assert [cell.truthful for cell in Entry.of(excused, [100.05, 1.7]).cells] == [False, True]


def test_a_number_without_a_recomputed_value_is_caught():
    with pytest.raises(ValueError, match="shorter"):
        Entry.of(ENTRY, [100.0])
    ledger = Ledger(PAPERS[0])
    ledger.data["results"]["new"] = ENTRY
    with pytest.raises(KeyError, match="new"):
        _ = ledger.entries


def test_the_index_has_every_table_and_figure_and_each_link_has_its_target():
    figures = {"1935": 14, "1940": 12, "1943": 16, "1944": 5, "1948": 6}
    tables = {"1935": 2, "1940": 3, "1943": 1, "1944": 1, "1948": 0}
    for name in PAPERS:
        data = Ledger(name).data
        chapter = (SOURCES / "book" / f"{data['chapter']}.ipynb").read_text("utf-8")
        numbers = [int(figure.split()[1]) for figure in data["figures"]]
        assert numbers == list(range(1, figures.pop(name[-4:]) + 1))
        assert len(data.get("tables", {})) == tables[name[-4:]]
        for target in (data["figures"] | data.get("tables", {})).values():
            assert f'"name": "{target}"' in chapter or target.startswith("Not redrawn: ")
    assert not figures


def test_the_readme_has_the_ledgers_counts():
    reproduced, differ, unexplained, errata = tally(list(map(Ledger, PAPERS))).loc["all"]
    total, readme = reproduced + differ + unexplained, (SOURCES / "README.md").read_text("utf-8")
    sentence = (
        f"Of the {total} numbers that the papers print, {reproduced} reproduce, {differ} differ "
        f"for a known cause and {unexplained} are unexplained. The book lists {errata} errata."
    )
    assert sentence in " ".join(readme.split())

import pytest

import stuessi
from stuessi.publish.ledger import Ledger, tolerance

ENTRY = """paper = "Someone 1900"
[results.moments]
place = "Table 1"
what = "M"
rows = "a b"
printed = "100.0 1.5"
"""


@pytest.fixture
def ledger(tmp_path):
    def make(text, values=(100.05, 1.7)):
        (tmp_path / "paper.toml").write_text(text)
        (tmp_path / "paper.py").write_text(f"def recompute():\n    return {{'moments': {values}}}")
        return Ledger(tmp_path / "paper.toml")

    return make


def test_an_untrue_status_is_caught_either_way(ledger):
    assert list(ledger(ENTRY).untruths()) == [
        'paper.toml: results.moments, row b: printed 1.5, recomputed 1.700: not "reproduced"'
    ]
    (untruth,) = ledger(ENTRY + 'differs = "a slip"').untruths()
    assert 'row a: printed 100.0, recomputed 100.050: not "differs"' in untruth
    assert not list(ledger(ENTRY + 'differs = { b = "a slip" }').untruths())


@pytest.mark.parametrize("status", ["fitted", "evaluated"])
def test_an_agreement_that_tests_nothing_is_counted_apart_and_must_still_hold(ledger, status):
    marked = ENTRY + f'{status} = "why"\n'
    assert f'not "{status}"' in next(ledger(marked).untruths())
    counts = ledger(marked + 'differs = { b = "a slip" }').counts()
    assert {name: n for name, n in counts.items() if n} == {status: 1, "differs": 1}


@pytest.mark.parametrize(
    ("printed", "allowed"),
    [
        ("14", 1),
        ("1.603 -0.812", 0.001),
        ("562.7", 0.5),
        ("6.5558 23.1985", 0.001),
        ("12.7640e6", 1000),
        ("791.3576006", 0.01),
        ("0", 1),
    ],
)
def test_the_tolerance_suits_the_digits(printed, allowed):
    assert tolerance(printed.split()) == allowed


@pytest.mark.parametrize(
    ("text", "values", "words"),
    [
        (ENTRY, (100.0,), "has 2 printed numbers, but recompute"),
        (ENTRY.replace(".moments", ".other"), (1, 2), "results.other: has 2"),
        (ENTRY.replace("1.5", "1,5"), (1, 2), "printed: must be numbers and spaces"),
        (ENTRY.replace("a b", "a"), (1, 2), "rows: needs a different name"),
        (ENTRY + 'differs = { c = "x" }', (1, 2), "there is no row c"),
        (ENTRY + "tolerance = 5", (1, 2), "tolerance: unknown key"),
        (ENTRY.replace("paper =", "papre ="), (1, 2), "did you mean paper"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_faulty_ledger_is_named(ledger, text, values, words):
    with pytest.raises(stuessi.InputError, match=words):
        ledger(text, values).counts()

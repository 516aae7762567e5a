"""The page for authors, followed to the letter."""

import re
import shlex

from stuessi.files import SOURCES

PAGE = (SOURCES / "docs/authors.md").read_text("utf-8")
STEPS = PAGE[: PAGE.index("## Writing")]


def test_its_steps_give_a_book_with_a_second_chapter(stuessi, pdf_text, tmp_path):
    folder, commands = tmp_path, []
    blocks = re.findall(r"(?ms)(?:`([\w./]+)`:\n\n)?^(`{3,})(\w+)\n(.*?)^\2$", STEPS)
    for name, _, language, text in blocks:
        if language != "sh":
            with (folder / name).open("a", encoding="utf-8") as file:
                file.write(text)
            continue
        for program, *words in (shlex.split(line, comments=True) for line in text.splitlines()):
            if program == "cd":
                folder /= words[0]
            elif "--watch" not in words:
                commands.append(run := stuessi(*words, cwd=folder))
                assert run.returncode == 0, run.stdout + run.stderr
    assert len(commands) == 6
    text = pdf_text(folder / "_build/stuessi.pdf")
    for expected in ("buckles at 370.1 kN", "7.837", "Greenhill", "Timoshenko"):
        assert expected in text
    assert (folder / ".github/workflows/book.yml").is_file()
    assert stuessi("init", folder).returncode == 2

    ledger = folder / "printed/greenhill.toml"
    ledger.write_text(ledger.read_text("utf-8").replace("7.837", "7.937"), "utf-8")
    run = stuessi("check", folder, "--update")
    assert (run.returncode, 'not "reproduced"' in run.stdout) == (1, True)


def test_the_starters_outputs_are_all_guarded(stuessi, tmp_path):
    assert stuessi("init", tmp_path / "new").returncode == 0
    run = stuessi("check", tmp_path / "new")
    assert (run.returncode, "guarded" in run.stdout + run.stderr) == (0, False)

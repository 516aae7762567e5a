"""The package as others get it: outside the checkout, in a folder with an awkward name."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from stuessi.files import SOURCES

pytestmark = pytest.mark.install


def test_from_a_wheel_and_from_a_git_url(tmp_path):
    home = tmp_path / "Zürich, für mich"
    kernel = home / "jupyter" / "kernels" / "python3"
    kernel.mkdir(parents=True)
    broken = {"argv": ["false"], "display_name": "the user's own", "language": "python"}
    (kernel / "kernel.json").write_text(json.dumps(broken))

    def run(*words, code=0):
        environment = os.environ | {"JUPYTER_PATH": str(home / "jupyter")}
        done = subprocess.run(words, cwd=home, env=environment, capture_output=True, text=True)
        assert done.returncode == code, done.stderr
        return done

    run(sys.executable, "-m", "venv", "venv")
    python = home / "venv" / "bin" / "python"
    pip, stuessi = [python, "-m", "pip", "--quiet"], home / "venv" / "bin" / "stuessi"
    install = [*pip, "install", "-c", SOURCES / "constraints.txt"]

    source = tmp_path / "source"  # the files as they are now, committed or not
    shutil.copytree(SOURCES, source, ignore=shutil.ignore_patterns(".*", "_build", "__pycache__"))
    git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for words in (["init"], ["add", "."], ["commit", "-m", "all"]):
        run(*git, *words)
    run(*install, f"git+{source.as_uri()}")
    (home / "bridge.toml").write_text(run(stuessi, "new", "suspension-bridge").stdout)
    assert "horizontal cable force" in run(stuessi, "solve", "bridge.toml").stdout
    for command in (["book"], ["report", "bridge.toml", "--out", "bridge.pdf"]):
        assert "stuessi[book]" in run(stuessi, *command, code=1).stderr

    run(*pip, "uninstall", "--yes", "stuessi")
    run(*pip, "wheel", "--no-deps", SOURCES)
    run(*install, f"{next(home.glob('*.whl'))}[book]")
    run(stuessi, "report", "bridge.toml", "--out", "bridge.pdf")
    run(stuessi, "book", "--out", "Buch")
    for pdf in ("bridge.pdf", "Buch/stuessi.pdf"):
        assert (home / pdf).read_bytes().startswith(b"%PDF")
    assert next(home.glob("venv/lib/*/site-packages/stuessi/py.typed"))

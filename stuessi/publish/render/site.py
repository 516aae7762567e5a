"""Executed notebooks to HTML, with Jupyter Book."""

import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import yaml

from stuessi.publish.errors import BuildError


def read_yaml(path: Path) -> Any:
    """The content of ``_config.yml`` or ``_toc.yml``."""
    try:
        return yaml.safe_load(path.read_text("utf-8"))
    except (OSError, yaml.YAMLError) as error:
        raise BuildError(f"{path.name} cannot be read: {error}") from None


def build_site(stage: Path, config: dict[str, Any], toc: dict[str, Any]) -> Path:
    """Build the pages in `stage`, whose notebooks have run, and return the folder of HTML.

    Any warning, such as a broken reference, fails the build.
    """
    config = config | {"execute": config["execute"] | {"execute_notebooks": "off"}}
    for name, content in (("_config.yml", config), ("_toc.yml", toc)):
        (stage / name).write_text(yaml.safe_dump(content), "utf-8")
    command = [sys.executable, "-P", "-c", "from jupyter_book.cli.main import main; main()"]
    run = subprocess.run(
        [*command, "build", ".", "--all", "-W", "-n", "--keep-going", "-q"],
        cwd=stage,
        env=os.environ | {"PYTHONUTF8": "1", "NO_COLOR": "1"},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if run.returncode:
        log = re.sub(r"\x1b\[[\d;]*m", "", run.stderr).replace(f"{stage.resolve()}{os.sep}", "")
        complaints = [
            line for line in log.splitlines() if re.search("WARNING|ERROR|CRITICAL", line)
        ]
        raise BuildError("the HTML could not be built:\n" + ("\n".join(complaints) or log))
    return stage / "_build" / "html"

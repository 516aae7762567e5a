"""The process behind `Site`. For each line of JSON it does one task, and answers in one."""

import io
import json
import os
import sys
from collections.abc import Callable
from contextlib import ExitStack, redirect_stdout
from pathlib import Path
from typing import Any

import myst_nb.sphinx_ext  # noqa: F401  (imported early, while the notebooks run)
import sphinx_book_theme  # noqa: F401
from jupyter_book.config import get_final_config
from jupyter_book.sphinx import REDIRECT_TEXT
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils

from stuessi.core.errors import StuessiError
from stuessi.core.machine import collect_seldom
from stuessi.publish.patching import replace
from stuessi.publish.render import downloads, rebuilding
from stuessi.publish.source import Book


class Worker:
    """Keeps one application, which reads again only the pages that have changed."""

    def __init__(self) -> None:
        self.log = io.StringIO()
        self.patches = ExitStack()
        self.app: Sphinx | None = None
        self.again: list[str] = []
        self.written: set[str] = set()

    def build(self, root: str, stage: str, again: list[str], resume: bool) -> dict[str, Any]:
        """The pages named in `again` are read even if their files have not changed."""
        self.log.seek(0)
        self.log.truncate()
        try:
            self.app = self.app or self._start(Path(root), Path(stage), resume)
            self.again = again
            self.written.clear()
            replace(self.app.env, "_pickled_doctree_cache", {})  # it would hold the old pages
            self.app.build()
            first = self.app.config.root_doc
            if first != "index" and "index" not in self.app.env.found_docs:
                redirect = REDIRECT_TEXT.format(first_page=f"{first}.html")
                Path(stage, "html", "index.html").write_text(redirect, "utf-8")
        except Exception as error:
            page = self.app.env.temp_data.get("docname", "") if self.app else ""
            cause = f"ERROR: {type(error).__name__}: {error}"
            self.app = None
            self.patches.close()
            return {"failure": f"{page}: {cause}" if page else cause}
        return {"failure": "", "log": self.log.getvalue(), "written": sorted(self.written)}

    def survey(self) -> dict[str, Any]:
        """What a later process must know of the last build, to resume it."""
        assert self.app
        env = self.app.env
        state = {"dependencies": rebuilding.dependencies(env), "outline": rebuilding.outline(env)}
        return {"failure": "", "state": state}

    def offer(self, root: str, stage: str, pages: list[str]) -> dict[str, Any]:
        """Write the notebooks among the `pages` for download."""
        try:
            downloads.offer(Book(Path(root)), pages, Path(stage, "executed"), Path(stage, "html"))
        except StuessiError as error:
            return {"failure": str(error)}
        return {"failure": ""}

    def _start(self, root: Path, stage: Path, resume: bool) -> Sphinx:
        """As ``jupyter-book build`` does."""
        fixed = {
            "external_toc_path": (root / "_toc.yml").as_posix(),
            "latex_individualpages": False,
        }
        with redirect_stdout(io.StringIO()):
            config, _ = get_final_config(
                user_yaml=stage / "_config.yml", cli_config=fixed, sourcedir=root
            )
        os.chdir(root)
        self.patches.enter_context(patch_docutils(None))
        self.patches.enter_context(docutils_namespace())
        app = Sphinx(
            srcdir=root,
            confdir=None,
            outdir=stage / "html",
            doctreedir=stage / "doctrees",
            buildername="html",
            confoverrides=config,
            status=None,
            warning=self.log,
            freshenv=not resume,
        )
        app.connect("doctree-resolved", lambda _, __, name: self.written.add(name))
        app.connect("env-get-outdated", lambda _, env, *__: env.found_docs & {*self.again})
        rebuilding.follow_targets(app)
        return app


if __name__ == "__main__":
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # whatever an extension prints is no answer
    collect_seldom()
    rebuilding.SharedPages().install()
    rebuilding.keep_citing_pages()
    rebuilding.mend_search_index()
    worker = Worker()
    tasks: dict[str, Callable[..., dict[str, Any]]] = {
        "build": worker.build,
        "survey": worker.survey,
        "offer": worker.offer,
    }
    for line in sys.stdin:
        request = json.loads(line)
        answer = tasks[request.pop("task")](**request)
        sys.stdout.flush()
        sys.stderr.flush()
        print(json.dumps(answer), file=answers, flush=True)

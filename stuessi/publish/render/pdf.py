"""Built HTML to PDF, through pandoc and Typst. Both come as wheels, so no TeX is needed."""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import typst

from stuessi.publish.errors import BuildError
from stuessi.publish.render.article import ASSETS, article, pandoc


def typeset(html: Path, pages: list[str], layout: str, **details: str) -> bytes:
    """The `pages` under `html` as one PDF. `layout` is "book" or "report" from ``layout.typ``."""
    work = html.parent / "typst"
    work.mkdir()
    shutil.copy(ASSETS / "layout.typ", work)
    (work / "details.json").write_text(json.dumps(details), "utf-8")

    def convert(page: str) -> str:
        options = "-t", "typst-smart", f"--resource-path={html}"
        source = article(html, page, pages)
        body = pandoc(source, page, *options, f"--lua-filter={ASSETS / 'typst.lua'}", folder=work)
        name = page.replace("/", "-") + ".typ"
        (work / name).write_text('#import "layout.typ": *\n' + body, "utf-8")
        return f'#include "{name}"\n'

    with ThreadPoolExecutor() as pool:
        includes = "".join(pool.map(convert, pages))
    main = work / "main.typ"
    main.write_text(
        f'#import "layout.typ": *\n#show: {layout}.with(..json("details.json"))\n{includes}',
        "utf-8",
    )
    try:
        pdf = typst.compile(str(main), root=str(work), ignore_system_fonts=True)
    except typst.TypstError as error:
        cause = getattr(error, "diagnostic", None) or error
        raise BuildError(f"the PDF could not be typeset:\n{cause}") from None
    return pdf

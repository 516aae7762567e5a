"""Spare Sphinx the work that it would repeat, in a first build and after a change."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.domains.std import StandardDomain
from sphinx.environment import BuildEnvironment
from sphinx.environment.collectors.toctree import TocTreeCollector
from sphinx.search import IndexBuilder
from sphinxcontrib.bibtex.domain import BibtexDomain

from stuessi.publish.memo import digest
from stuessi.publish.patching import original, replace


class SharedPages:
    """Sphinx loads a whole page anew for each reference to one of its figures.

    It loads every page once more to number the figures. Both only look, so they can share one copy.
    """

    def __init__(self) -> None:
        self._pages: dict[str, tuple[int, nodes.document]] = {}
        self._only_looking = False

    def install(self) -> None:
        """Once in a process."""
        load = original(BuildEnvironment, "get_doctree")

        def get_doctree(env: BuildEnvironment, name: str) -> Any:
            if not self._only_looking:
                return load(env, name)
            read_at = env.all_docs[name]
            if name not in self._pages or self._pages[name][0] != read_at:
                self._pages[name] = (read_at, load(env, name))
            return self._pages[name][1]

        replace(BuildEnvironment, "get_doctree", get_doctree)
        for owner, name in (
            (StandardDomain, "_resolve_numref_xref"),
            (TocTreeCollector, "assign_figure_numbers"),
        ):
            replace(owner, name, self._looking()(original(owner, name)))

    @contextmanager
    def _looking(self) -> Iterator[None]:
        self._only_looking = True
        try:
            yield
        finally:
            self._only_looking = False


def keep_citing_pages() -> None:
    """The bibliography has every page that cites written again. `follow_targets` decides that."""
    format_entries = original(BibtexDomain, "env_updated")

    def env_updated(domain: BibtexDomain) -> list[str]:
        list(format_entries(domain))
        return []

    replace(BibtexDomain, "env_updated", env_updated)


def mend_search_index() -> None:
    """Sphinx takes over the last one. It would lose the index entries, and keep deleted words."""
    load = original(IndexBuilder, "load")
    get_terms = original(IndexBuilder, "get_terms")

    def load_whole(builder: IndexBuilder, stream: Any, form: Any) -> None:
        load(builder, stream, form)
        stream.seek(0)
        last = form.load(stream)
        entries: dict[str, list[tuple[str, str, str]]] = {}
        for words, places in last["indexentries"].items():
            for number, target, is_main in places:
                entry = (words, target, "main" if is_main else "")
                entries.setdefault(last["docnames"][number], []).append(entry)
        replace(builder, "_index_entries", entries)

    def get_used_terms(builder: IndexBuilder, numbers: Any) -> list[dict[str, Any]]:
        return [
            {word: pages for word, pages in terms.items() if pages != []}
            for terms in get_terms(builder, numbers)
        ]

    replace(IndexBuilder, "load", load_whole)
    replace(IndexBuilder, "get_terms", get_used_terms)


def follow_targets(app: Sphinx) -> None:
    """Write all pages again if something has changed that one page may show of another.

    The numbering is taken over, since it reports a change for each part but the first.
    """
    numberings: list[Any] = [
        listener
        for listener in app.events.listeners["env-get-updated"]
        if isinstance(getattr(listener.handler, "__self__", None), TocTreeCollector)
    ]
    unused = [dict(vars(numbering.handler.__self__)) for numbering in numberings]
    before = _targets(app.env)

    def pages_to_write(app: Sphinx, env: BuildEnvironment) -> set[str]:
        nonlocal before
        for numbering, counters in zip(numberings, unused):
            vars(numbering.handler.__self__).update(counters)  # or it counts on from the last build
            numbering.handler(app, env)
        now = _targets(env)
        changed = now != before
        before = now
        return env.found_docs if changed else set()

    for numbering in numberings:
        app.disconnect(numbering.id)
    app.connect("env-get-updated", pages_to_write)


def outline(env: BuildEnvironment) -> str:
    """A digest of the targets, of each page's headings, and of the files that the site copies."""
    objects = [repr(one) for domain in env.domains.values() for one in domain.get_objects()]
    headings = [(name, toc.astext()) for name, toc in env.tocs.items()]
    copied = [(path, name) for path, (_, name) in [*env.images.items(), *env.dlfiles.items()]]
    return digest([_targets(env), sorted(objects), sorted(headings), sorted(copied)])


def dependencies(env: BuildEnvironment) -> list[str]:
    """The files that the pages include or show, and the files and folders of the theme's style."""
    config = env.config
    names = {name for of_a_page in env.dependencies.values() for name in of_a_page}
    names.update(config.html_static_path, config.html_extra_path, config.templates_path)
    names.update(filter(None, [config.html_logo, config.html_favicon]))
    return sorted({str(Path(env.srcdir, name).resolve()) for name in names})


def _targets(env: BuildEnvironment) -> list[Any]:
    """Titles, labels, numbers and citations. A page that is read again changes their order."""
    data = env.domaindata
    tables = [
        env.toc_fignumbers,
        env.toc_secnumbers,
        data["std"]["labels"],
        data["math"]["objects"],
    ]
    cited = data.get("cite", {})
    return [
        [sorted(map(repr, table.items())) for table in tables],
        sorted((name, title.astext()) for name, title in env.titles.items()),
        sorted((c.key, c.citation_id, c.formatted_entry.label) for c in cited.get("citations", ())),
        sorted((r.docname, r.citation_ref_id) for r in cited.get("citation_refs", ())),
    ]

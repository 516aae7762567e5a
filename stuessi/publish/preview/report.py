"""``stuessi report --watch``: one report, served and written again on each save."""

import itertools
import shutil
from pathlib import Path
from time import perf_counter, sleep

from stuessi import files
from stuessi.core.errors import StuessiError
from stuessi.publish.execute import Progress
from stuessi.publish.output import scratch
from stuessi.publish.preview.server import Server
from stuessi.publish.recorder import Stamp, stamp
from stuessi.publish.report import prepare_to_draw
from stuessi.publish.report.write import write_preview

_SECONDS_BETWEEN_LOOKS = 0.03


def watch_report(file: Path, theory: str | None, port: int | None, progress: Progress) -> None:
    """Until Ctrl-C. The page of an earlier save is removed before the next is calculated."""
    files.read(file)  # a mistyped name is refused at once
    with scratch() as stage:
        folder = stage / "html"
        server = Server(folder, port)
        progress(f"Serving {server.url} until Ctrl-C")
        for number in itertools.count(1):
            start = perf_counter()
            seen = stamp(file)
            server.announce(busy=True)
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir(exist_ok=True)
            errors = []
            try:
                for warning in write_preview(file, folder, theory):
                    progress(f"warning: {warning}")
            except StuessiError as error:
                errors.append(str(error))
                progress(f"error: {error}")
            if stamp(file) == seen:  # or else it is old already
                server.announce(build=number, busy=False, errors=errors)
                built = f"Built in {perf_counter() - start:.1f} s"
                progress("No report until that is mended" if errors else built)
            prepare_to_draw()  # again, if a failure has ended the helper
            _await_a_save(file, seen)


def _await_a_save(file: Path, seen: Stamp) -> None:
    """Until the file has changed and come to rest, as an editor may save in several steps."""
    last = seen
    while (now := stamp(file)) == seen or now != last:
        last = now
        sleep(_SECONDS_BETWEEN_LOOKS)

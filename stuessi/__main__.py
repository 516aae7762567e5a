"""The ``stuessi`` command, and ``python -m stuessi``."""

import gc
import os
import signal
import sys

from stuessi.core.machine import collect_seldom

INTERRUPTED = 130


def main() -> None:
    """Ctrl-C ends it at once and without a word, even while it is still importing."""
    try:
        signal.signal(signal.SIGINT, _interrupt)
        signal.signal(signal.SIGTERM, _interrupt)
        # The matrices are small. Threads of BLAS would take the core that a second process needs.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        collect_seldom()
        from stuessi.cli import app

        app(prog_name="stuessi")
    except BaseException:
        if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
            raise
        if helper := sys.modules.get("stuessi.core.helper"):
            helper.HELPER.stop()
        if processes := sys.modules.get("stuessi.publish.processes"):
            processes.end(processes.children())
        os._exit(INTERRUPTED)  # without waiting for threads that are in the midst of their work
    finally:
        gc.freeze()  # or Python searches all objects for garbage before it ends


def _interrupt(*_: object) -> None:
    """Tidying up is not to be interrupted again, and what dies meanwhile is no news."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    raise KeyboardInterrupt


if __name__ == "__main__":
    main()

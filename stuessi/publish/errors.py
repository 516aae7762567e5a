"""The error of a failed build."""

from stuessi.core.errors import StuessiError


class BuildError(StuessiError):
    """A book or report could not be built. Earlier output is left as it was."""

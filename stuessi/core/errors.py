"""The ways in which a calculation can refuse."""


class StuessiError(Exception):
    """Base of every error that the package raises on purpose."""


class InputError(StuessiError):
    """The input is wrong. Each line of the message is one fault."""


class SolveError(StuessiError):
    """The input is valid, but the structure has no equilibrium that can be reported."""


class BucklingError(SolveError):
    """The load is at or past the first critical load."""

    def __init__(self, message: str, critical_factor: float | None = None) -> None:
        super().__init__(message)
        self.critical_factor = critical_factor
        """The factor on the loads as entered at which the structure buckles, where one exists."""


class SlackError(SolveError):
    """A hanger or the cable would have to push."""


def slack(what: str) -> SlackError:
    """The error for "the cable", or for a hanger named with its place."""
    return SlackError(f"{what} goes slack: it would have to push")


class ConvergenceError(SolveError):
    """An iteration or a refinement did not settle."""


class StuessiWarning(UserWarning):
    """A theory is used outside the range in which it can be trusted."""

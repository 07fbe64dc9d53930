"""The exceptions of Plumbline. Each carries a message written for the user."""


class PlumblineError(Exception):
    """Input that stops the whole run. The message names the cause and the cure."""


class LineError(PlumblineError):
    """One line cannot be used; the others still run."""


class Cancelled(Exception):
    """The user stopped the run."""

"""What can keep a command of the service from starting."""


class SetupError(RuntimeError):
    """A server is unreachable, a port is taken, or the like."""

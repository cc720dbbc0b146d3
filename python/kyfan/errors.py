class InputError(Exception):
    """The seat's file, the cost or an argument is at fault, or the coordinator refused the seat."""


class RunBroken(Exception):
    """The run cannot go on: there is no coordinator, or it ended the connection for good."""

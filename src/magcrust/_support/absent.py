"""The error for an attribute that only some results of a class have."""

from magcrust.errors import InputError


class AbsentError(InputError, AttributeError):
    """It names the cause, and lets `hasattr` and `inspect.getmembers` pass over the attribute."""

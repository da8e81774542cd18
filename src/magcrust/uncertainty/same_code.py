"""Making sure that another process runs the same magcrust as this one.

A version number can't tell: two checkouts share one. So the package's files are compared.
"""

import pickle
from collections.abc import Callable
from typing import Any

from magcrust._support.checksum import fingerprint, is_stale

_EVERYWHERE = "install the same magcrust everywhere, and restart"


class OtherCodeError(Exception):
    """This process doesn't run the expected code. The text completes "the worker ..."."""


def run_checked(expected: str, call: bytes | None) -> Any:
    """Make a pickled call, if any, provided that this process has the expected code."""
    if is_stale():
        raise OtherCodeError("imported magcrust before its files last changed")
    if fingerprint() != expected:
        raise OtherCodeError("has magcrust sources or data that differ from those here")
    if call is None:
        return None
    function, arguments = pickle.loads(call)
    return function(*arguments)


class _CheckedCall:
    def __init__(self, call: bytes | None) -> None:
        self._call = call

    def __reduce__(self) -> tuple[Callable[..., Any], tuple[str, bytes | None]]:
        return run_checked, (fingerprint(), self._call)


def sealed(function: Callable[..., Any] | None = None, *arguments: Any) -> bytes:
    """A call that `pickle.loads` makes in another process, after checking the code there.

    Plain bytes reach any process. So one without magcrust raises an ImportError that comes back
    like any other error, where a task that it couldn't unpack would break its connection.
    """
    call = None if function is None else pickle.dumps((function, arguments))
    return pickle.dumps(_CheckedCall(call))


def refusal(who: str, error: BaseException) -> str | None:
    """What to tell the user, if an error from a `sealed` call means other code or none."""
    if isinstance(error, OtherCodeError):
        return f"{who} {error}, so its results could differ: {_EVERYWHERE}"
    if not isinstance(error, ImportError):
        return None
    if (error.name or "").startswith("magcrust."):
        return f"{who} has another version of magcrust ({error}): {_EVERYWHERE}"
    return f"{who} can't import magcrust ({error}): {_EVERYWHERE}"

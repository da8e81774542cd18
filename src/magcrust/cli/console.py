"""Standard output for results; standard error for notes and progress."""

import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from magcrust.errors import InputError

_BAR_WIDTH = 24


class ClosedPipe(Exception):
    """Whatever read our output has stopped, as ``head`` does."""


def buffer_output() -> None:
    """Undo ``PYTHONUNBUFFERED``, under which Python drops what a full disk or pipe doesn't take."""
    stream = sys.stdout
    if isinstance(getattr(stream, "buffer", None), io.RawIOBase):
        raw = io.FileIO(stream.fileno(), "w", closefd=False)
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(raw), stream.encoding, stream.errors)


def drop_output() -> None:
    """Give up what standard output hasn't taken, or Python would complain again as it exits."""
    with suppress(OSError, AttributeError):  # it may be no file at all
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def say(message: str) -> None:
    """One line on standard error."""
    from magcrust.io.results.values import one_line

    with suppress(OSError):
        print("magcrust:", one_line(message), file=sys.stderr)


def show(text: str) -> None:
    """Write a result to standard output."""
    if sys.stdout is None:
        raise ClosedPipe
    encoding = sys.stdout.encoding or "utf-8"
    try:
        sys.stdout.write(text.encode(encoding, "replace").decode(encoding))
        sys.stdout.flush()
    except BrokenPipeError:
        raise ClosedPipe from None
    except OSError as error:
        drop_output()
        raise InputError(f"can't write the result: {error.strerror}") from error


@contextmanager
def progress_bar(what: str, always: bool = True) -> Iterator[Callable[[int, int], None] | None]:
    """A callback that moves a bar. Off a terminal, it prints a line each quarter if ``always``."""
    if not sys.stderr.isatty():
        reported = 0

        def report(done: int, total: int) -> None:
            nonlocal reported
            if 4 * done // total > reported:
                reported = 4 * done // total
                say(f"{what}: {done} of {total}")

        yield report if always else None
        return
    drawn = ""

    def draw(done: int, total: int) -> None:
        nonlocal drawn
        bar = "#" * (_BAR_WIDTH * done // total)
        line = f"{what} [{bar:{_BAR_WIDTH}}] {done / total:4.0%}"
        if line != drawn:
            drawn = line
            # The cursor goes back to the start, so that a warning replaces the bar.
            print(line, end="\r", file=sys.stderr, flush=True)

    try:
        yield draw
    finally:
        print(" " * len(drawn), end="\r", file=sys.stderr, flush=True)

"""Standard output for results; standard error for notes and progress."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from magcrust.errors import InputError


class ClosedPipe(Exception):
    """Whatever read our output has stopped, as ``head`` does."""


def say(message: str) -> None:
    """One line on standard error."""
    from magcrust.io.results.cells import one_line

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
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(what, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)

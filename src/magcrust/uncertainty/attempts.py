"""Samples that may warn or fail: keeping what each one says, and summing it up."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Generic, NamedTuple

from magcrust._support.threads import single_threaded
from magcrust.errors import (
    HELD_WARNINGS,
    DataWarning,
    MagcrustError,
    MagcrustWarning,
    warn,
    with_flags,
)
from magcrust.uncertainty.pools import Result

Caution = tuple[str, type[MagcrustWarning]]  # a warning's text and class

_PLAIN_WORD = re.compile(r"(?<!\S)[a-z]+(?!\S)")


class Attempt(NamedTuple, Generic[Result]):
    """What came of one sample."""

    result: Result | None
    failure: str  # why there is no result, or empty
    warnings: list[Caution]


@contextmanager
def held_warnings() -> Iterator[list[Caution]]:
    """Collect this thread's warnings, and don't issue them."""
    held: list[Caution] = []
    before = HELD_WARNINGS.set(held)
    try:
        yield held
    finally:
        HELD_WARNINGS.reset(before)


def attempt(solve: Callable[[], Result]) -> Attempt[Result]:
    """Solve one sample, as one of several workers. Its failure must not cost the others."""
    with single_threaded(), held_warnings() as held:
        try:
            return Attempt(solve(), "", held)
        except MagcrustError as error:
            return Attempt(None, with_flags(error), [])
        except (ArithmeticError, LookupError, ValueError) as error:
            return Attempt(None, f"{error!r}; please report this with your input", [])


def _kind(message: str) -> tuple[str, ...]:
    """What is left of a message without its numbers and names."""
    return tuple(_PLAIN_WORD.findall(message))


def _by_kind(said: Iterable[Iterable[Caution]]) -> list[tuple[int, int, Caution]]:
    """For each kind, commonest first: how many samples said it, and the first, with its words."""
    kinds: dict[tuple[str, ...], dict[int, Caution]] = {}
    for sample, cautions in enumerate(said):
        for caution in cautions:
            kinds.setdefault(_kind(caution[0]), {}).setdefault(sample, caution)
    ranked = sorted(kinds.values(), key=len, reverse=True)
    return [(len(found), min(found), found[min(found)]) for found in ranked]


def failure_notes(attempts: Sequence[Attempt[Result]]) -> list[str]:
    """Warn of the samples that failed, by cause. If all did, that is an error."""
    causes = _by_kind([(one.failure, DataWarning)] if one.failure else [] for one in attempts)
    if not causes:
        return []
    failed = sum(count for count, _, _ in causes)
    why = ". ".join(f"{count} like sample {first}: {text}" for count, first, (text, _) in causes)
    if failed == len(attempts):
        raise MagcrustError(f"every sample failed. {why}")
    note = (
        f"{failed} of {len(attempts)} samples failed; the percentiles are of the rest, and may be "
        f"biased. {why}"
    )
    warn(note, DataWarning)
    return [note]


def warning_notes(attempts: Sequence[Attempt[Result]], known: Iterable[str] = ()) -> list[str]:
    """Warn once of each kind of the samples' warnings, unless all repeat one that is ``known``."""
    repeats, notes = {_kind(message) for message in known}, []
    for count, first, (text, category) in _by_kind(one.warnings for one in attempts):
        if count < len(attempts) or _kind(text) not in repeats:
            notes.append(f"in {count} of {len(attempts)} samples, as in sample {first}: {text}")
            warn(notes[-1], category)
    return notes

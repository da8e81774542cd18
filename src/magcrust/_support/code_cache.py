"""Where compiled code is kept between runs.

Numba keeps a function's machine code beside its source file, and notices a change only in that
file, not in the kernels that it calls. So each entry is presented to Numba as living in a copy of
its source, in a folder outside the package that is named after the checksum of `code_digest`.
"""

import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

import platformdirs


def relocated(function: Callable[..., Any], checksum: str) -> Callable[..., Any] | None:
    """The same function, with its source file in the cache; None if no folder is writable."""
    root = cache_root()
    if root is None:
        return None
    source = Path(function.__code__.co_filename)
    copy = root / f"{function.__name__}-{checksum}" / source.name
    try:
        if not copy.exists():
            _copy_once(source, copy)
    except OSError:
        return None
    twin = FunctionType(function.__code__.replace(co_filename=str(copy)), function.__globals__)
    twin.__qualname__ = function.__qualname__
    return twin


def forget(function: Callable[..., Any]) -> None:
    """Remove a `relocated` function's copy and code, so that the next run writes them afresh."""
    shutil.rmtree(Path(function.__code__.co_filename).parent, ignore_errors=True)


def _copy_once(source: Path, copy: Path) -> None:
    """Numba goes by the copy's date, so of two first runs only one may write it."""
    draft = Path(tempfile.mkdtemp(dir=copy.parents[1]))
    try:
        shutil.copyfile(source, draft / copy.name)
        draft.chmod(copy.parents[1].stat().st_mode)
        draft.rename(copy.parent)
    except OSError:
        shutil.rmtree(draft, ignore_errors=True)
        if not copy.exists():
            raise


@cache
def cache_root() -> Path | None:
    """The first writable place for the cache, never inside the installed package."""
    for root in _candidates():
        try:
            root.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=root).close()
        except OSError:
            continue
        return root
    return None


def _candidates() -> Iterator[Path]:
    if chosen := os.environ.get("MAGCRUST_CACHE_DIR"):
        yield Path(chosen).absolute()
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen).absolute() / "magcrust"
    usual = platformdirs.user_cache_path("magcrust", appauthor=False)
    if usual.is_absolute():  # an account may have no home folder
        yield usual
    if hasattr(os, "getuid"):
        # The cache holds code that gets run, so in a shared place it must be ours alone.
        try:
            private = Path(tempfile.gettempdir()) / f"magcrust-{os.getuid()}"
            private.mkdir(mode=0o700, exist_ok=True)
            status = private.lstat()
        except OSError:
            return
        if status.st_uid == os.getuid() and not status.st_mode & 0o077:
            yield private

"""Writing files so that a failure loses nothing."""

import os
import shutil
import stat
from collections.abc import Mapping
from pathlib import Path

from magcrust._support.types import PathLike
from magcrust.errors import InputError

_WRITE_BITS = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def check_writable(path: PathLike) -> None:
    """Refuse, as `write_file` would, a path that can't be written. Call it before a long run."""
    target = Path(os.path.realpath(path))
    try:
        if target.is_dir():
            cause = "it is a folder"
        elif Path(path).exists() and not Path(path).is_file():
            return  # a device or a pipe
        elif not target.parent.is_dir():
            cause = "its folder doesn't exist"
        elif target.exists() and _is_protected(target):
            cause = "it is write-protected. Choose another name, or make it writable"
        elif not os.access(target.parent, os.W_OK):
            cause = "its folder is write-protected"
        else:
            return
    except OSError as error:
        cause = str(error.strerror or error)
    raise InputError(f"can't write {path}: {cause}")


def _is_protected(path: Path) -> bool:
    """The mode counts too, since a rename ignores it and the superuser may write anything."""
    return not (path.stat().st_mode & _WRITE_BITS and os.access(path, os.W_OK))


def write_file(path: PathLike, content: str | bytes) -> None:
    """Replace ``path`` with ``content`` in one step, or leave it as it was."""
    write_files({Path(path): content})


def write_files(contents: Mapping[Path, str | bytes]) -> None:
    """Write several files, replacing none of them until all are safely on disk."""
    drafts: dict[Path, Path] = {}
    path = None
    try:
        for path in contents:
            check_writable(path)
        for path, content in contents.items():
            data = content.encode(errors="replace") if isinstance(content, str) else content
            if path.exists() and not path.is_file():
                path.write_bytes(data)  # a device or a pipe must not be replaced
                continue
            target = path.resolve()
            draft = drafts[target] = target.with_name(f".magcrust-{os.urandom(6).hex()}.tmp")
            with draft.open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise InputError(f"can't write {path}: {error.strerror or error}") from error
    finally:
        for draft in drafts.values():
            if os.path.lexists(draft):
                draft.unlink()


def make_folder(path: PathLike) -> Path:
    """Create the folder ``path`` if it isn't there."""
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"can't make the folder {path}: {error.strerror or error}") from error
    return Path(path)

"""Writing files so that a failure loses nothing."""

import os
import shutil
from collections.abc import Mapping
from pathlib import Path

from magcrust._support.types import PathLike
from magcrust.errors import InputError


def write_file(path: PathLike, content: str | bytes) -> None:
    """Replace ``path`` with ``content`` in one step, or leave it as it was."""
    write_files({Path(path): content})


def write_files(contents: Mapping[Path, str | bytes]) -> None:
    """Write several files, replacing none of them until all are safely on disk."""
    drafts: dict[Path, Path] = {}
    path = None
    try:
        for path, content in contents.items():
            data = content.encode(errors="replace") if isinstance(content, str) else content
            if path.is_dir():
                raise InputError(f"can't write {path}: it is a folder")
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
    except FileNotFoundError as error:
        raise InputError(f"can't write {path}: its folder doesn't exist") from error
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

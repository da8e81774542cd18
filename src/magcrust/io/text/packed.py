"""Opening files, unpacking them, and naming those that hold no text."""

import io
import os
import zlib
from importlib import import_module
from pathlib import Path

from magcrust._support.types import PathLike
from magcrust.errors import FileFormatError
from magcrust.io.text.file import MAX_BYTES, check_size, printable

EXPORT = "save the table as CSV"

_PACKERS = {
    b"\x1f\x8b": "gzip",
    **{b"BZh%d" % level: "bz2" for level in range(1, 10)},
    b"\xfd7zXZ": "lzma",
}
_SIGNATURES = {
    b"PK\x03\x04": f"a zip archive, or a spreadsheet but no sound xlsx: unpack it, or {EXPORT}",
    b"\xd0\xcf\x11\xe0": "an old or locked Excel file, or a Word file: save it as xlsx or CSV",
    b"%PDF": f"a PDF document: {EXPORT}",
    b"{\\rtf": "rich text (RTF): save it as plain text",
    b"\x89HDF": f"an HDF5 file: {EXPORT}",
    b"\x93NUMPY": f"a NumPy array: {EXPORT}",
    b"SIMPLE  =": f"a FITS file: {EXPORT}",
    **dict.fromkeys(_PACKERS, "compressed twice: unpack it first"),
}
_TAR_MARK = slice(257, 262)


def read_bytes(path: PathLike) -> bytes:
    """The content of a file that isn't too large."""
    name = printable(os.fsdecode(path))
    try:
        with Path(path).expanduser().open("rb") as stream:
            check_size(name, size=os.fstat(stream.fileno()).st_size)
            data = stream.read(MAX_BYTES + 1)  # a pipe or a device has no size, and may not end
    except FileNotFoundError as error:
        raise FileFormatError(f"{name}: there is no such file") from error
    except IsADirectoryError as error:
        raise FileFormatError(f"{name}: it is a folder, not a file") from error
    except FileFormatError:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise FileFormatError(f"can't read {name}: {cause}") from error
    check_size(name, size=len(data))
    return data


def unpack(data: bytes, path: str) -> bytes:
    """The content of a gzip, bzip2 or xz file; any other comes back as it is."""
    packer = next((name for mark, name in _PACKERS.items() if data.startswith(mark)), None)
    if packer is None:
        return data
    module = import_module(packer)
    failures = (OSError, EOFError, zlib.error, getattr(module, "LZMAError", OSError))
    try:
        with module.open(io.BytesIO(data)) as stream:
            content: bytes = stream.read(MAX_BYTES + 1)
    except failures as error:
        raise FileFormatError(
            f"{path}: it is compressed ({packer}), but cut off or damaged: download it again"
        ) from error
    check_size(f"{path}, once unpacked", size=len(content))
    return content


def require_text(data: bytes, path: str) -> None:
    """Refuse the well-known kinds of file that hold no text."""
    for signature, what in _SIGNATURES.items():
        if data.startswith(signature):
            raise FileFormatError(f"{path}: it is {what}")
    if data[_TAR_MARK] == b"ustar" and b"\0" in data[: _TAR_MARK.start]:
        raise FileFormatError(f"{path}: it is a tar archive: unpack it, and give one file")

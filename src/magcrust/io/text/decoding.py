"""The one place that opens and decodes users' text files."""

import codecs
import hashlib
import os
import re
from dataclasses import dataclass
from pathlib import Path

from magcrust._support.types import PathLike
from magcrust.errors import FileFormatError

MAX_BYTES = 100_000_000

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_UNPACK, _EXPORT = "unpack it first", "save the table as CSV"
_SIGNATURES = {
    b"PK\x03\x04": f"a zip archive or a spreadsheet (xlsx, ods): {_UNPACK}, or {_EXPORT}",
    b"\xd0\xcf\x11\xe0": f"an Excel (xls) or Word file: {_EXPORT}",
    b"\x1f\x8b": f"compressed with gzip: {_UNPACK}",
    b"BZh9": f"compressed with bzip2: {_UNPACK}",
    b"\xfd7zXZ": f"compressed with xz: {_UNPACK}",
    b"%PDF": f"a PDF document: {_EXPORT}",
    b"{\\rtf": "rich text (RTF): save it as plain text",
    b"\x89HDF": f"an HDF5 file: {_EXPORT}",
    b"\x93NUMPY": f"a NumPy array: {_EXPORT}",
}
_WEB_PAGE = re.compile(r"\s*<(!doctype|html|\?xml)", re.IGNORECASE)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
# One character for one, so that fixed columns stay where they are.
_LOOKALIKES = {
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\ufe63\uff0d", "-"),
    **dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000\f\v\x1a", " "),
    **dict.fromkeys("\u201c\u201d", '"'),
    **dict.fromkeys("\ufeff\u200b\u200e\u200f", ""),
}


@dataclass(frozen=True)
class TextFile:
    """A decoded file. Line number n is ``lines[n - 1]``."""

    path: str  # as the user gave it
    lines: list[str]
    sha256: str
    terminated: bool  # whether the last line has its line ending

    @property
    def name(self) -> str:
        """The file's name without its folder."""
        return Path(self.path).name

    def reference(self, form: str) -> str:
        """How a result credits this file, which was read as the format ``form``."""
        return f"read as {form}, SHA-256 {self.sha256}"

    def error(self, cause: str, line: int | None = None) -> FileFormatError:
        """An error, for the caller to raise, that names this file and the line."""
        where = self.path if line is None else f"{self.path}, line {line}"
        return FileFormatError(f"{where}: {cause}")


def read_text(path: PathLike) -> TextFile:
    """Read a text file in whatever encoding and with whatever line endings it was saved."""
    name = os.fspath(path)
    too_large = FileFormatError(f"{name}: it is over {MAX_BYTES // 10**6} MB, too large a table")
    try:
        with Path(name).expanduser().open("rb") as stream:
            if os.fstat(stream.fileno()).st_size > MAX_BYTES:
                raise too_large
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
    if len(data) > MAX_BYTES:
        raise too_large
    return decode(data, name)


def decode(data: bytes, path: str) -> TextFile:
    """Decode the content of the file ``path``."""
    for signature, what in _SIGNATURES.items():
        if data.startswith(signature):
            raise FileFormatError(f"{path}: it is {what}")
    text = _characters(data, path).rstrip("\0")
    if _CONTROL.search(text):
        raise FileFormatError(f"{path}: it holds binary data, not text: {_EXPORT}")
    if _WEB_PAGE.match(text):
        raise FileFormatError(f"{path}: it is a web page or XML: download the raw text file")
    for odd, plain in _LOOKALIKES.items():
        text = text.replace(odd, plain)
    if not text.strip():
        raise FileFormatError(f"{path}: the file is empty")
    for ending in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028"):
        text = text.replace(ending, "\n")
    lines = text.removesuffix("\n").split("\n")
    return TextFile(path, lines, hashlib.sha256(data).hexdigest(), text.endswith("\n"))


def _characters(data: bytes, path: str) -> str:
    if encoding := _wide_encoding(data):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError as error:
            raise FileFormatError(
                f"{path}: it is damaged {encoding.upper()} or binary data: save it again as UTF-8"
            ) from error
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Digits and signs are the same in every legacy code page. Where this guess is wrong it
        # spoils a word, or turns a number into something that no reader accepts.
        return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, from the byte-order mark or from where the zero bytes fall."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:4096].rstrip(b"\0")
    zeros = tuple(2 * head[i::4].count(0) > len(head[i::4]) for i in range(4))
    patterns: dict[tuple[bool, ...], str] = {
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
    }
    return patterns.get(zeros)

"""The one way in for users' tables: files of every kind, and tables in memory."""

import codecs
import hashlib
import os
import re
from contextlib import suppress
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path

from magcrust.errors import FileFormatError, InputError
from magcrust.io.text import journal, packed, records, workbook
from magcrust.io.text.file import MAX_LINE_LENGTH, CellGrid, TextFile, check_size, printable
from magcrust.io.text.source import TableSource, is_table

__all__ = ["TableSource", "TextFile", "decode", "read_text"]

_IN_MEMORY = "table"  # what results call it

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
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


def read_text(source: TableSource) -> TextFile:
    """Open a file, however it was saved, or take a table from memory.

    Text may be compressed, and be LaTeX, JSON or a journal's machine-readable table; a workbook
    counts as text too. `split_table` gives the cells of them all.
    """
    if is_table(source):
        text = _from_values(records.memory_grid(source, _IN_MEMORY), _IN_MEMORY, "")
        content = "\n".join(text.lines).encode(errors="replace")
        return replace(text, sha256=hashlib.sha256(content).hexdigest())
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            "a table must be a file's path, an astropy table or a pandas DataFrame, not "
            + type(source).__name__
        )
    text = decode(packed.read_bytes(source), os.fspath(source))
    if text.grid is None and text.printed:
        return _with_readme(text, Path(source).expanduser())
    return text


def decode(data: bytes, path: str) -> TextFile:
    """Decode the content of the file ``path``."""
    path, sha256 = printable(path), hashlib.sha256(data).hexdigest()
    data = packed.unpack(data, path)
    if workbook.is_workbook(data):
        sheet, notes = workbook.read_workbook(data, path)
        text = _as_lines(_plain(sheet.text(), path), path, sha256)
        text = replace(text, notes=tuple(f"{text.name}: {note}" for note in notes))
        return text if sheet.is_pasted_text() else replace(text, delimiter="\t", printed=False)
    packed.require_text(data, path)
    content = _plain(_characters(data, path), path)
    if records.is_json(content):
        return _from_values(records.json_grid(content, path), path, sha256)
    text = _as_lines(content, path, sha256)
    if "\\" in content:
        from magcrust.io.text import latex  # its patterns are slow to compile

        if latex.is_latex(text.lines):
            return replace(text, grid=latex.latex_grid(text))
    return replace(text, grid=journal.journal_grid(text))


def _plain(text: str, path: str) -> str:
    """Text with plain signs, spaces and line endings."""
    for ending in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028"):
        text = text.replace(ending, "\n")
    check_size(path, lines=text.count("\n"))
    text = text.rstrip("\0")
    if _CONTROL.search(text):
        raise FileFormatError(f"{path}: it holds binary data, not text: {packed.EXPORT}")
    if _WEB_PAGE.match(text):
        raise FileFormatError(f"{path}: it is a web page or XML: download the raw text file")
    for odd, plain in _LOOKALIKES.items():
        text = text.replace(odd, plain)
    if not text.strip():
        raise FileFormatError(f"{path}: the file is empty")
    return text


def _as_lines(content: str, path: str, sha256: str) -> TextFile:
    text = TextFile(path, content.removesuffix("\n").split("\n"), sha256, content.endswith("\n"))
    longest = max(text.lines, key=len)
    if len(longest) > MAX_LINE_LENGTH:
        raise text.error(
            f"it is over {MAX_LINE_LENGTH:,} characters long, which is the limit: put each row on "
            "a line of its own",
            text.lines.index(longest) + 1,
        )
    return text


def _from_values(grid: CellGrid, path: str, sha256: str) -> TextFile:
    """A table that has no lines of its own, with one made up for the header and for each row."""
    lines = ["\t".join(row.cells) if row else "" for row in (grid.header, *grid.rows)]
    return TextFile(path, lines, sha256, grid=grid, printed=False, numbered="row")


def _with_readme(text: TextFile, path: Path) -> TextFile:
    """VizieR keeps the description of a catalogue's files beside them, in one called ReadMe."""
    described: dict[str, list[journal.Description]] = {}
    with suppress(FileFormatError, OSError):
        if (readme := path.with_name("ReadMe")).is_file():
            lines = _plain(_characters(packed.read_bytes(readme), ""), "").split("\n")
            described = journal.descriptions(lines)
    for names, fields in described.items():
        if any(fnmatchcase(path.name.removesuffix(".gz"), one) for one in re.split("[ ,]+", names)):
            note = f"read {text.name} by the byte-by-byte description in the ReadMe beside it"
            return replace(text, grid=journal.described_grid(text, fields), notes=(note,))
    return text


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

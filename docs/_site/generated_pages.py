"""A Sphinx extension that writes docs/generated: the pages that come from the code."""

import re
from pathlib import Path
from typing import Any

import gallery
import reference
from pygments.lexers.special import TextLexer

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "docs/generated"
_FROM_THE_ROOT = ("CHANGELOG.md", "CONTRIBUTING.md")


def _moved(page: str) -> str:
    """A page of the repository's root, with its links as they are from docs/generated."""
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.sub(r"\]\((?!http|#)(docs/)?", lambda link: "](../" if link[1] else "](../../", text)


def _write_pages(_: Any) -> None:
    FOLDER.mkdir(exist_ok=True)
    pages = reference.pages() | {"gallery.md": gallery.page(FOLDER)}
    pages |= {name.lower(): _moved(name) for name in _FROM_THE_ROOT}
    for old in (*FOLDER.glob("*.md"), *FOLDER.glob("*.rst")):
        if old.name not in pages:
            old.unlink()
    for name, text in pages.items():
        path = FOLDER / name
        if not path.exists() or path.read_text(encoding="utf-8") != text:  # Sphinx goes by dates
            path.write_text(text, encoding="utf-8")


def _link_to_moved_pages(_: Any, __: str, source: list[str]) -> None:
    """In the site, a link to a page of the repository's root leads to its copy."""
    for name in _FROM_THE_ROOT:
        source[0] = re.sub(rf"\]\((\.\./)+{name}", f"](/generated/{name.lower()}", source[0])


def setup(app: Any) -> dict[str, bool]:
    app.add_lexer("csv", TextLexer)
    app.connect("builder-inited", _write_pages)
    app.connect("source-read", _link_to_moved_pages)
    return {"parallel_read_safe": True}

"""Redraw docs/images, each picture by the command on the page that shows it: ``make pictures``."""

import contextlib
import re
import shutil
import tempfile
from pathlib import Path

from gallery import draw

DOCS = Path(__file__).resolve().parents[1]


def redraw(page: Path) -> None:
    """Run a page's commands that draw its pictures, in a folder that has the files it lists."""
    text = page.read_text(encoding="utf-8")
    for name, body in re.findall(r"^```csv (.+)\n((?:.*\n)*?)```", text, re.MULTILINE):
        Path(name).write_text(body, encoding="utf-8")
    for name in re.findall(r"\]\((?:docs/)?images/([^)]+)\)", text):
        for line in re.findall(rf"^\$ magcrust (.*--plot {re.escape(name)}.*)", text, re.MULTILINE):
            draw(line)
            shutil.copyfile(name, DOCS / "images" / name)
            print(f"drew {name}")


if __name__ == "__main__":
    for each in (DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))):
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            redraw(each)

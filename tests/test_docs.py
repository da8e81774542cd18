"""Runs the examples in the README and the manual, and holds the manual to the code."""

import importlib
import re
import shlex
from pathlib import Path

import pytest
from support import ROOT

import magcrust
from magcrust.cli.app import Application
from magcrust.cli.commands import COMMANDS, load_command
from magcrust.io.results.catalogue import COLUMNS

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def text(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.filterwarnings("ignore::magcrust.MagcrustWarning")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(cli, page):
    """A page's blocks run in order in one folder. One that opens with ``csv NAME`` is a file."""
    names = {}
    for kind, name, body in re.findall(
        r"^```(\w+) ?(.*)\n((?:.*\n)*?)```", text(page), re.MULTILINE
    ):
        if kind == "python":
            exec(body, names)
        elif kind == "csv":
            Path(name).write_text(body)
        elif kind == "console":
            for line, shown in re.findall(
                r"^\$ magcrust (.*)\n((?:(?!\$ ).*\n)*)", body, re.MULTILINE
            ):
                status, out, err = cli("", *shlex.split(line, comments=True))
                assert status == 0, err
                assert set(shown.splitlines()) - {"...", ""} <= set(out.splitlines())
    for target in re.findall(r"\]\((?!http)([^)#]+)", text(page)):
        assert (page.parent / target).exists()


def test_the_manual_names_no_flag_that_does_not_exist():
    commands = [Application(), *map(load_command, COMMANDS)]
    flags = {flag for command in commands for option in command.params for flag in option.opts}
    prose = "".join(re.sub(r"(?s)```.*?```", "", text(page)) for page in PAGES)
    assert set(re.findall(r"`(--[a-z-]+)", prose)) <= flags | {"--help"}


def test_the_reference_has_every_flag_column_and_public_name(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "docs/_site")
    pages = importlib.import_module("reference").pages()
    for name, section in zip(COMMANDS, pages["commands.md"].split("\n## ")[1:], strict=True):
        flags = {flag for option in load_command(name).params for flag in option.opts}
        assert {x for x in flags if x[0] == "-"} <= set(re.findall(r"-[\w-]+", section))
    assert set(COLUMNS) <= set(re.findall(r"`(\w+)`", pages["columns.md"]))
    assert set(magcrust.__all__) <= set(re.findall(r"`(\w+)`", pages["api.rst"]))
    assert set(magcrust.analytic.__all__) <= set(re.findall(r"\w+", text(ROOT / "docs/physics.md")))


def test_the_citation_has_the_packages_version():
    """`make CITATION.cff` copies it."""
    assert f"\nversion: {magcrust.__version__}\n" in text(ROOT / "CITATION.cff")

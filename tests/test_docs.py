"""Runs the examples in the README and the manual, and holds the manual to the code."""

import re
import shlex
from pathlib import Path

import pytest
from support import ROOT

import magcrust
from magcrust.cli.app import Application
from magcrust.cli.commands import COMMANDS, load_command

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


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


def test_the_manual_names_every_flag_and_public_name():
    commands = [Application(), *map(load_command, COMMANDS)]
    flags = {flag for command in commands for option in command.params for flag in option.opts}
    written = set(re.findall(r"--[a-z-]+", text(ROOT / "docs/command-line.md")))
    assert {flag for flag in flags if flag.startswith("--")} <= written
    assert set(magcrust.__all__) <= set(re.findall(r"\w+", text(ROOT / "docs/python.md")))
    assert set(magcrust.analytic.__all__) <= set(re.findall(r"\w+", text(ROOT / "docs/physics.md")))

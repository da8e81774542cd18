"""Help, shell completion and the progress bar."""

import re
import shutil
import subprocess
import sys

import pytest

import magcrust
from magcrust.cli.commands import COMMANDS, load_command
from magcrust.cli.console import progress_bar


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example_and_every_flag(cli, command):
    status, out, _ = cli(f"{command} --help")
    assert status == 0
    assert f"Example: magcrust {command}" in out
    flags = {flag for option in load_command(command).params for flag in option.opts}
    assert flags - {"nuclide"} <= set(re.findall(r"(?:^  |, )(--?[\w-]+)", out, re.MULTILINE))
    assert max(map(len, out.splitlines())) <= 80
    assert not re.search(r"<\w+>|INTEGER|\x1b|-\n", out)


def test_the_top_page_and_the_version(cli):
    page = cli("").out
    assert page == cli("-h").out
    assert tuple(re.findall(r"^  (\w+) ", page, re.MULTILINE)) == COMMANDS
    carried = magcrust.mass_sets().meta["checksum"]
    assert cli("--version") == (0, f"magcrust {magcrust.__version__} (checksum {carried})\n", "")


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("e", ["plain,eos", "plain,ensemble"]),
        ("crust --bur", ["plain,--buried-share", "plain,--buried-field"]),
        ("eos --points many --format l", ["plain,latex", "plain,lal"]),
        ("decay --law h", ["plain,hall-ohmic"]),
        ("heat --strengths my", ["file,my"]),
        ("heat --masses ame2020+hfb3", ["plain,ame2020+hfb31"]),
        ("heat --masses ./my", ["file,./my"]),
    ],
)
def test_completion(cli, monkeypatch, typed, offered):
    monkeypatch.setenv("_MAGCRUST_COMPLETE", "bash_complete")
    monkeypatch.setenv("COMP_WORDS", f"magcrust {typed}")
    monkeypatch.setenv("COMP_CWORD", str(len(typed.split())))
    status, out, err = cli("")
    assert (status, out.splitlines(), err) == (0, offered, "")


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
def test_each_shell_gets_its_script(cli, shell):
    assert f"_MAGCRUST_COMPLETE={shell}_complete" in cli(f"--completion {shell}").out


@pytest.mark.skipif(not shutil.which("bash"), reason="bash is not installed")
def test_bash_completes_with_that_script(cli, tmp_path):
    program = tmp_path / "magcrust"
    program.write_text(f'#!/bin/sh\nexec "{sys.executable}" -m magcrust "$@"\n')
    program.chmod(0o755)
    script = cli("--completion bash").out + (
        "COMP_WORDS=(magcrust heat --compre); COMP_CWORD=2\n"
        '_magcrust_completion ./magcrust; echo "${COMPREPLY[@]}"'
    )
    done = subprocess.run(["bash", "-c", script], capture_output=True, text=True)
    assert done.stdout == "--compression-time\n"


def test_the_bar_on_a_terminal_is_wiped_at_the_end(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with progress_bar("samples") as progress:
        progress(1, 4)
    bar, blank, rest = capsys.readouterr().err.split("\r")
    assert bar == f"samples [{'#' * 6:24}]  25%"
    assert (blank, rest) == (" " * len(bar), "")

"""The layout of ``--help``: options under headings, and no flag split between two lines."""

import re
import shutil
import sys
import textwrap
from collections.abc import Mapping
from typing import Any

import click

from magcrust.cli.console import show
from magcrust.errors import InputError

_WIDEST, _NARROWEST = 110, 50

# Each heading's rows: what to type, and what it means.
Sections = Mapping[str, Mapping[str, str]]


def _wrapped_example(text: str, width: int) -> str:
    """A command line broken only before its options, and so that a shell still takes it whole."""
    ending = " \\"
    first, *options = re.split(r" (?=--?[A-Za-z])", " ".join(text.split()))
    lines = [first]
    for option in options:
        if len(f"{lines[-1]} {option}{ending}") > width:
            lines[-1] += ending
            lines.append("   ")
        lines[-1] += f" {option}"
    return "\n".join(lines)


def help_page(usage: str, about: str, sections: Sections) -> str:
    """A whole page of help, fitted to the terminal."""
    width = max(min(shutil.get_terminal_size().columns, _WIDEST), _NARROWEST)

    def wrapped(text: str, start: str = "") -> str:
        indent = " " * len(start)
        return textwrap.fill(
            text, width, initial_indent=start, subsequent_indent=indent, break_on_hyphens=False
        )

    blocks = [f"Usage: {usage}"]
    for paragraph in about.split("\n\n"):
        is_example = ": magcrust " in paragraph
        blocks.append(_wrapped_example(paragraph, width) if is_example else wrapped(paragraph))
    longest = max(len(term) for rows in sections.values() for term in rows)
    for heading, rows in sections.items():
        lines = [wrapped(text, f"  {term:{longest}}  ") for term, text in rows.items()]
        blocks.append("\n".join([click.style(heading, bold=True), *lines]))
    return "\n\n".join(blocks)


class ShowsHelp(click.Command):
    """A command whose help, like its results, gives a clear error if it can't be written."""

    def get_help_option(self, ctx: click.Context) -> click.Option | None:
        if option := super().get_help_option(ctx):
            option.callback = _show_help
        return option


def _show_help(ctx: click.Context, _: click.Parameter, asked: bool) -> None:
    if asked and not ctx.resilient_parsing:
        page = ctx.get_help()
        show(f"{page if sys.stdout and sys.stdout.isatty() else click.unstyle(page)}\n")
        ctx.exit()


class GroupedOption(click.Option):
    """An option that knows its heading in the help."""

    def __init__(self, flags: list[str], heading: str, **settings: Any) -> None:
        super().__init__(flags, **settings)
        self.heading = heading


class GroupedCommand(ShowsHelp):
    """A command whose help is grouped. ``words`` explains the arguments that have no flag."""

    allow_extra_args = True  # so that `invoke` can refuse them with a hint

    def __init__(self, name: str, words: dict[str, str], **settings: Any) -> None:
        super().__init__(name, **settings)
        self.words = words

    def get_help(self, ctx: click.Context) -> str:
        sections = {"Arguments": self.words, "Field": {}}  # these come first
        for option in self.params:
            if isinstance(option, GroupedOption):
                term = f"{', '.join(reversed(option.opts))} {option.metavar}".strip()
                sections.setdefault(option.heading, {})[term] = option.help or ""
        for last in ("Output", "Plot"):
            if last in sections:
                sections[last] = sections.pop(last)
        usage = " ".join([ctx.command_path, *self.words, "[OPTIONS]"])
        filled = {heading: rows for heading, rows in sections.items() if rows}
        return help_page(usage, self.help or "", filled)

    def invoke(self, ctx: click.Context) -> Any:
        if ctx.args:
            raise InputError(
                f"{self.name} can't place the word {ctx.args[0]!r}: a value follows its option, "
                "and needs quotes if it holds a space, as in --field '1e12 T'"
            )
        return super().invoke(ctx)

"""Assembling the commands, and turning errors and warnings into lines on standard error."""

import dataclasses
import inspect
import os
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import Annotated, Any

import typer

from magcrust._version import __version__
from magcrust.cli.commands import COMMANDS
from magcrust.cli.console import ClosedPipe, say
from magcrust.errors import InputError, MagcrustError, MagcrustWarning, with_flags

_HELP = (
    "What a magnetar's outer crust is made of, where electron captures set in as the field "
    "decays, and how much heat they release, after Chamel & Fantina (2022).\n\n"
    "Start with: magcrust heat --field 1e16G"
)


def _flattened(command: Callable[..., None]) -> Callable[..., None]:
    """Spread each dataclass among a command's parameters into options, so commands share them."""
    parameters: list[inspect.Parameter] = []
    groups: dict[str, Any] = {}
    for name, parameter in inspect.signature(command).parameters.items():
        if isinstance(group := parameter.annotation, type) and dataclasses.is_dataclass(group):
            groups[name] = group
            parameters += inspect.signature(group).parameters.values()
        else:
            parameters.append(parameter)

    def call(**values: Any) -> None:
        made = {
            name: group(**{item.name: values.pop(item.name) for item in dataclasses.fields(group)})
            for name, group in groups.items()
        }
        if "out" in made:
            made["out"].check([path for one in made.values() for path in one.inputs()])
        command(**made, **values)

    parameters = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in parameters]
    call.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    call.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    call.__doc__ = "\n\n".join(
        part.replace("\n", " ") for part in inspect.cleandoc(command.__doc__ or "").split("\n\n")
    )
    return call


def _version(asked: bool) -> None:
    if asked:
        print(f"magcrust {__version__}")
        raise typer.Exit


def _top(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Holds the options that come before a command."""


def build(wanted: str = "") -> typer.Typer:
    """The application; if ``wanted`` names a command, with that one alone, which is quicker."""
    app = typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["--help", "-h"]},
    )
    app.callback(help=_HELP)(_top)
    for name, command in COMMANDS.items():
        if name == wanted or wanted not in COMMANDS:
            app.command(name)(_flattened(command))
    return app


def run(arguments: Sequence[str]) -> int:
    """Run one command line, and return its exit status."""
    shown: set[str] = set()

    def show(message: Warning | str, *_: object) -> None:
        if (text := with_flags(message)) not in shown:
            shown.add(text)
            say(f"warning: {text}")

    arguments = list(arguments) or ["--help"]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", MagcrustWarning)
            warnings.showwarning = show  # type: ignore[assignment]
            build(arguments[0])(arguments, prog_name="magcrust")
    except SystemExit as end:
        return int(end.code or 0)
    except MagcrustError as error:
        say(f"error: {with_flags(error)}")
        return 2 if isinstance(error, InputError) else 1
    except ClosedPipe:
        # Python would complain again as it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return 0

"""The command as a whole: finding a subcommand, and reporting errors and warnings."""

import warnings
from collections.abc import Sequence

import click

from magcrust.cli.commands import COMMANDS, load_command
from magcrust.cli.console import ClosedPipe, drop_output, say, show
from magcrust.cli.help import ShowsHelp, help_page
from magcrust.errors import InputError, MagcrustError, MagcrustWarning, with_flags

_ABOUT = (
    "What a magnetar's outer crust is made of, where electron captures set in as the field "
    "decays, and how much heat they release, after Chamel & Fantina (2022).\n\n"
    "Start with: magcrust heat --field 1e16G"
)
_SHELLS = ("bash", "zsh", "fish")
_FAILED, _BAD_INPUT, _INTERRUPTED, _CLOSED_PIPE = 1, 2, 130, 141  # exit statuses


def _print_version(ctx: click.Context, _: click.Parameter, asked: bool) -> None:
    if asked and not ctx.resilient_parsing:
        from magcrust._support.checksum import identity

        show(f"{identity()}\n")
        ctx.exit()


def _print_completion(ctx: click.Context, _: click.Parameter, shell: str | None) -> None:
    if shell is None or ctx.resilient_parsing:
        return
    from click.shell_completion import get_completion_class

    completion = get_completion_class(shell)
    if shell not in _SHELLS or completion is None:
        raise InputError(f"--completion is for {', '.join(_SHELLS)}, not {shell!r}")
    show(completion(ctx.command, {}, "magcrust", "_MAGCRUST_COMPLETE").source())
    ctx.exit()


class Application(ShowsHelp, click.Group):
    """The commands, each imported only when it is wanted."""

    def __init__(self) -> None:
        version = click.Option(
            ["--version"],
            is_flag=True,
            callback=_print_version,
            help="Show the version and checksum.",
        )
        completion = click.Option(
            ["--completion"],
            metavar="SHELL",
            callback=_print_completion,
            shell_complete=lambda _, __, typed: [x for x in _SHELLS if x.startswith(typed)],
            help="Print the script that lets Tab complete in bash, zsh or fish.",
        )
        settings = {"help_option_names": ["--help", "-h"]}
        super().__init__("magcrust", params=[version, completion], context_settings=settings)
        self.reading: click.Command = self  # whose options are being read

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in COMMANDS:
            self.reading = load_command(cmd_name)
            return self.reading
        if ctx.resilient_parsing:  # the shell is completing a word
            return None
        from magcrust._support.inputs import suggestion

        raise InputError(f"unknown command {cmd_name!r}; {suggestion(cmd_name.lower(), COMMANDS)}")

    def get_help(self, ctx: click.Context) -> str:
        commands = {name: (load_command(name).help or "").split("\n\n")[0] for name in COMMANDS}
        options = {
            f"{option.opts[0]} {option.metavar or ''}": option.help or ""
            for option in self.params
            if isinstance(option, click.Option)
        }
        options["--help, -h"] = "Show this; after a command, show that command's options."
        sections = {"Commands": commands, "Options": options}
        return help_page("magcrust COMMAND [OPTIONS]", _ABOUT, sections)


def run(arguments: Sequence[str]) -> int:
    """Run one command line, and return its exit status."""
    shown: set[str] = set()

    def show_warning(message: Warning | str, *_: object) -> None:
        if (text := with_flags(message)) not in shown:
            shown.add(text)
            say(f"warning: {text}")

    application = Application()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", MagcrustWarning)
            warnings.showwarning = show_warning  # type: ignore[assignment]
            application.main(list(arguments) or ["--help"], "magcrust", standalone_mode=False)
    except SystemExit as end:
        return int(end.code or 0)
    except click.UsageError as error:
        from magcrust.cli.usage import explain

        say(f"error: {explain(error, application.reading)}")
        return _BAD_INPUT
    except MagcrustError as error:
        say(f"error: {with_flags(error)}")
        return _BAD_INPUT if isinstance(error, InputError) else _FAILED
    except (click.Abort, KeyboardInterrupt) as stop:
        if isinstance(stop.__cause__, EOFError):  # click takes this for Ctrl-D, but we ask nothing
            raise stop.__cause__ from None
        return _INTERRUPTED
    except ClosedPipe:
        drop_output()
        return _CLOSED_PIPE
    return 0

"""What to say when an option that takes one value is given several."""

import shlex

import click

from magcrust.errors import DataWarning, warn

# The options whose value is a list, and what joins it.
_JOINED_BY = {"--masses": "+", "--compare-with": "+"} | dict.fromkeys(
    ("--columns", "--mass-columns", "--models", "--percentiles", "--corrections"), ","
)


def warn_of_repeats(flag: str, values: list[str], command: click.Command) -> None:
    """Name the values that are dropped, and the way to have them all."""
    kept, distinct = values[-1], list(dict.fromkeys(values))
    dropped = " and ".join(shlex.quote(value) for value in distinct if value != kept)
    warn(
        f"{flag} takes one value, so only the last, {shlex.quote(kept)}, is used and {dropped} is "
        f"dropped. {_how_to_combine(flag, distinct, command)}",
        DataWarning,
    )


def _how_to_combine(flag: str, values: list[str], command: click.Command) -> str:
    if joint := _JOINED_BY.get(flag):
        order = ", where the leftmost wins" if joint == "+" else ""
        return f"To combine them, write {flag} {shlex.quote(joint.join(values))}{order}"
    if any(f"{flag}-max" in option.opts for option in command.params):
        return f"For several, give a range with {flag}-min and {flag}-max"
    if flag == "--strengths":
        return "To combine them, put their rows in one file"
    return "They can't be combined: run the command once for each"

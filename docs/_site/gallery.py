"""The gallery: each kind of figure, drawn by the command that stands above it."""

import contextlib
import io
import shlex
from pathlib import Path

from magcrust._support.checksum import fingerprint
from magcrust.cli.app import run

_STAR = "-B 1e15G --buried-field 5e15G --tau 10kyr"
FIGURES = {
    "The layers over field and pressure": "scan --b-star-max 2200",
    "A crust that a buried field holds up": "crust -B 1e15G --buried-field 5e15G",
    "The equation of state": "eos -B 1e15G",
    "The heat sources of a crust": "heat -B 1e16G",
    "The heat that stays": "heat -B 1e16G --temperature 1e8K",
    "Heat sources against the field": "heat --field-min 1e14G --field-max 1e17G --log --points 60",
    "One chain of captures": "capture 56Fe -B 1e16G",
    "Quantum oscillations of a threshold": "capture 56Fe --b-star-max 50",
    "Weak rates": "rates 56Cr -B 1e16G --temperature 3e8K",
    "Heating as the field decays": f"decay {_STAR} --temperature 1e8K",
    "Its error bar": f"decay {_STAR} --temperature 1e8K --models all --samples 27",
    "The net heat against temperature": "heat -B 1e16G --temperature-min 1e7 "
    "--temperature-max 1e9 --points 9",
    "What a new mass changes": "crust -B 0 --mass-excess 79Cu=-43.5MeV "
    "--compare-with ame2016+hfb24",
    "Error bars of the layers": "ensemble -B 1e16G --samples 500",
    "A mass table": "masses --masses ame2020+hfb24",
}


def draw(line: str) -> None:
    """Run a command line quietly, and fail if it does."""
    said = io.StringIO()
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(said):
        status = run(shlex.split(line, comments=True))
    if status:
        raise RuntimeError(f"magcrust {line} failed: {said.getvalue()}")


def page(folder: Path) -> str:
    """Draw into ``folder`` what this code has not drawn there yet, and return the page."""
    blocks = ["# Gallery", "Each figure was drawn by its command when this manual was built."]
    for title, line in FIGURES.items():
        name = "-".join(title.lower().replace("'", "").split())
        picture, record = folder / f"{name}.png", folder / f"{name}.drawn-by"
        drawn_by = f"{fingerprint()} {line}"
        if not (picture.exists() and record.exists() and record.read_text() == drawn_by):
            draw(f"{line} --plot {shlex.quote(str(picture))}")
            record.write_text(drawn_by)
        blocks += [f"## {title}", f"```sh\nmagcrust {line} --plot figure.png\n```"]
        blocks.append(f"![{title}]({picture.name})")
    return "\n\n".join(blocks) + "\n"

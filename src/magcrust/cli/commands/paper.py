"""``magcrust paper``."""

from pathlib import Path
from typing import Annotated

from magcrust.cli.console import progress_bar, say
from magcrust.cli.declaring import option
from magcrust.cli.targets import check_folder, check_target

_WRITTEN = ("README.md", "table[1-6].csv", "figure[01][0-9].png")


def paper(
    output: Annotated[Path, option("Output", "DIR", "The folder to write to.", "-o")],
) -> None:
    """The paper's six tables and fourteen figures, recomputed.

    Example: magcrust paper --output paper
    """
    from magcrust.paper import reproduce_paper

    if output.is_dir():
        check_folder(output)
        for pattern in _WRITTEN:
            for path in output.glob(pattern):
                check_target(path, ())
    with progress_bar("tables and figures") as progress:
        written = reproduce_paper(output, progress=progress)
    say(f"wrote {len(written)} files; start with {output / 'README.md'}")

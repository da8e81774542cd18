"""``magcrust paper``."""

from pathlib import Path
from typing import Annotated

from magcrust.cli.console import progress_bar, say
from magcrust.cli.declaring import option


def paper(
    output: Annotated[Path, option("Output", "DIR", "The folder to write to.", "-o")],
) -> None:
    """The paper's six tables and fourteen figures, recomputed.

    Example: magcrust paper --output paper
    """
    from magcrust.paper import reproduce_paper

    with progress_bar("tables and figures") as progress:
        written = reproduce_paper(output, progress=progress)
    say(f"wrote {len(written)} files; start with {output / 'README.md'}")

"""Writing the paper's tables and figures to a folder."""

from pathlib import Path

from magcrust._support.types import PathLike
from magcrust.api.arguments import Progress
from magcrust.api.scan import scan
from magcrust.api.setup import Setup
from magcrust.io.files import make_folder, write_files
from magcrust.io.results.formats import render
from magcrust.paper.computed import FIELD_MAX
from magcrust.paper.figures import FIGURE_COUNT, plates
from magcrust.paper.index import readme
from magcrust.paper.tables import compared_tables
from magcrust.plots.canvas import image


def reproduce_paper(output: PathLike, *, progress: Progress = None) -> list[Path]:
    """Recompute Tables 1–6 and Figures 1–14 of Chamel & Fantina (2022).

    Parameters
    ----------
    output
        The folder, which is made if need be. No file in it is replaced until all are ready.
    progress
        Called with the work done and the work in all.

    Returns
    -------
    list of Path
        ``table1.csv`` to ``table6.csv``, ``figure01.png`` to ``figure14.png``, and ``README.md``,
        an index with the settings, the sources and the largest differences.
    """
    folder = make_folder(output)
    report = progress or (lambda *_: None)
    total = 2 + FIGURE_COUNT + 1
    report(0, total)
    survey = scan(field_max=FIELD_MAX)
    report(1, total)
    tables = {f"table{n}.csv": table for n, table in enumerate(compared_tables(survey), 1)}
    report(2, total)
    figures, images = {}, {}
    for n, plate in enumerate(plates(), 1):
        name = f"figure{n:02}.png"
        figures[name], images[name] = plate, image(plate.figure, "png")
        report(2 + n, total)

    with_levels = Setup.checked().with_captures("allowed").meta()["sources"]
    contents: dict[str, str | bytes] = {
        **{name: render(table, "csv") for name, table in tables.items()},
        **images,
        "README.md": readme({**survey.changes.meta, "sources": with_levels}, tables, figures),
    }
    files = {folder / name: content for name, content in contents.items()}
    write_files(files)
    report(total, total)
    return list(files)

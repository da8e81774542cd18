"""The ``magcrust`` command: options in, one library call, a table out.

Commands import the library only when they run, so that ``--help`` starts at once.
"""

import gc
import os
import sys


def main() -> None:
    """Run the command line as a process of its own."""
    # Loading Numba makes a great many objects and no garbage, and nothing here uses BLAS: these
    # take a fifth off the start-up time.
    gc.set_threshold(500_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from magcrust._support.jit import leave_small_jobs_uncompiled
    from magcrust.cli.app import run
    from magcrust.cli.console import buffer_output

    buffer_output()
    if sys.argv[1:2] in (["heat"], ["crust"], ["capture"]):
        # One field takes less time to solve than Numba takes to load. More still load it.
        leave_small_jobs_uncompiled()
    status = run(sys.argv[1:])
    gc.freeze()
    sys.exit(status)

"""Private helpers that every part uses: compiling, threads, and checking arguments."""

import time

IMPORTED_AT = time.time()  # a file of the package that is newer may not be the code that runs

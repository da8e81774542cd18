"""Private helpers that every part uses: compiling, threads, and checking arguments."""

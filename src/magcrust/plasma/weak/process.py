"""The two weak processes that join a pair of isobars."""

from enum import IntEnum


class Process(IntEnum):
    """The value counts, from the isobar with more protons, the one that the process empties."""

    CAPTURE = 0  # (A, Z) + e⁻ → (A, Z − 1) + ν
    DECAY = 1  # (A, Z − 1) → (A, Z) + e⁻ + ν̄


# Kernels index arrays with these, for which Numba needs plain integers.
CAPTURE, DECAY = Process.CAPTURE.value, Process.DECAY.value

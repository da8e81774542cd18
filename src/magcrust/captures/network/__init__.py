"""Captures and β decays at finite speed and temperature, in one element of matter.

`isobars` builds the network of a cold chain, `evolve` runs it along any path, and `compression`
along a steady rise of the pressure. The other modules are the compiled solver. It cuts the path
into *stretches*, over each of which three samples of the costly rates give them everywhere
(`stretches`), and crosses each stretch in many cheap implicit steps (`steps`).
"""

"""Captures and β decays at finite speed and temperature, in one element of matter.

Isobar j has the charge Z − j and the abundance Y_j. With λ⁺_j the rate of its captures and λ⁻_j
that of the decays which undo them (`channels`), the net flow down the chain is

    F_j = λ⁺_j Y_j − λ⁻_j Y_j+1,    dY_j/dt = F_j−1 − F_j,

less the nuclei that emit neutrons (Chamel & Fantina 2022, Eq. 57). A capture releases the Gibbs
energy S_j, which is their Eq. 53 taken at any pressure. So each starting nucleus leaves the heat

    dq/dt = Σ_j S_j F_j − ⟨E_ν⟩⁺_j λ⁺_j Y_j − ⟨E_ν⟩⁻_j λ⁻_j Y_j+1.

The paper's captures are instant; these kinetics are this project's addition to it.

`isobars` builds the network of a cold chain, `evolve` runs it along any path, and `compression`
along a steady rise of the pressure. The other modules are the compiled solver. It cuts the path
into *stretches*, over each of which three samples of the costly rates give them everywhere
(`stretches`), and crosses each stretch in many cheap implicit steps (`steps`).
"""

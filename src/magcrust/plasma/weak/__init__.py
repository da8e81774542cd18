"""The phase space of allowed electron captures and β decays in a magnetic field.

In electron units, with F the Fermi function (`coulomb`),

    capture   number = ∫ D F (E − q)² f dE          over E > max(q, 1)
    decay     number = ∫ D F (q − E)² (1 − f) dE    over 1 < E < q

    f = 1 / (1 + exp((E − γe)/kT)),    D = (B*/2) Σ_ν g_ν E / sqrt(E² − 1 − 2νB*),

where g_0 = 1 and the other g_ν are 2. ``energy`` has one more factor |E − q|, the neutrino's. With
no field D = E sqrt(E² − 1), and these are the integrals of Fuller, Fowler & Newman (1980). For a
heavy, unpolarised nucleus the field changes D alone, to that of the Landau levels; the tests check
this against the matrix elements of Kumamoto & Welch (arXiv:2412.02925).

`integrals` chooses between two ways to get them: `few_levels`, which is quick, and `panels`, which
takes any case. `ripple` tells beforehand how much the field matters.
"""

"""The phase space of allowed electron captures and β decays in a magnetic field.

With D the electrons' density of states, F the Fermi function and f their occupation,

    capture   number = ∫ D F (E − q)² f dE          over E > max(q, 1)
    decay     number = ∫ D F (q − E)² (1 − f) dE    over 1 < E < q

and ``energy`` has one more factor |E − q|, the neutrino's. `integrals` chooses between two ways
to get them: `few_levels`, which is quick, and `panels`, which takes any case.
"""

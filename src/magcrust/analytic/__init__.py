"""The closed forms of Chamel & Fantina (2022), each under its equation number.

Every function broadcasts over arrays, and gives a scalar for scalars.

Units
    γe and γ0 are in m_e c², number densities in λe⁻³, pressures in m_e c²/λe³ and B* in B_rel;
    `magcrust.constants` converts them. Masses and heat are in MeV, and temperatures in K.
    Only `b_star` may be a Quantity, in gauss or tesla.
Bad input
    raises `InputError`.
No solution
    A function whose equation can lack one returns a masked array, masked there, or
    `numpy.ma.masked` for scalars. No other function returns a mask, and none a bare NaN.
The wrong regime
    A formula for a weak or a strong field that is used in the other gives a `ValidityWarning`.
    `solve_threshold` and `interface_threshold` choose the regime themselves.

>>> from magcrust import analytic
>>> gamma_beta = analytic.capture_gamma(q_ec=-3.6955)  # 56Fe
>>> onset = analytic.solve_threshold(gamma_beta, analytic.capture_f(26), b_star=2000, z=26)
>>> print(f"{analytic.capture_heat(2.069, onset.n_e, z=26):.3f} MeV")
2.090 MeV
"""

from magcrust.analytic.captures import (
    capture_f,
    capture_gamma,
    capture_gamma_shift,
    capture_heat,
    capture_q,
    capture_q0,
    capture_q_from_beta,
    neutron_emission_gamma,
)
from magcrust.analytic.interfaces import (
    drip_f,
    drip_gamma,
    interface_f,
    interface_gamma,
    interface_threshold,
)
from magcrust.analytic.matter import (
    baryon_density,
    fermi_energy,
    gibbs_energy,
    lattice_pressure,
    strong_field_density,
    strong_field_max_density,
    strong_field_max_gamma,
    strong_field_pressure,
    weak_field_density,
    weak_field_electron_pressure,
    weak_field_integrals,
    weak_field_pressure,
    zero_field_density,
    zero_field_pressure,
)
from magcrust.analytic.temperatures import magnetic_temperature, melting_temperature
from magcrust.analytic.thresholds import (
    Threshold,
    solve_threshold,
    strong_field_coupling,
    strong_field_threshold,
    strong_field_upsilon,
    switch_field,
    threshold_condition,
    zero_field_coupling,
    zero_field_threshold,
)
from magcrust.analytic.zeta import hurwitz_zeta, hurwitz_zeta_remainder

__all__ = [
    "Threshold",
    "baryon_density",
    "capture_f",
    "capture_gamma",
    "capture_gamma_shift",
    "capture_heat",
    "capture_q",
    "capture_q0",
    "capture_q_from_beta",
    "drip_f",
    "drip_gamma",
    "fermi_energy",
    "gibbs_energy",
    "hurwitz_zeta",
    "hurwitz_zeta_remainder",
    "interface_f",
    "interface_gamma",
    "interface_threshold",
    "lattice_pressure",
    "magnetic_temperature",
    "melting_temperature",
    "neutron_emission_gamma",
    "solve_threshold",
    "strong_field_coupling",
    "strong_field_density",
    "strong_field_max_density",
    "strong_field_max_gamma",
    "strong_field_pressure",
    "strong_field_threshold",
    "strong_field_upsilon",
    "switch_field",
    "threshold_condition",
    "weak_field_density",
    "weak_field_electron_pressure",
    "weak_field_integrals",
    "weak_field_pressure",
    "zero_field_coupling",
    "zero_field_density",
    "zero_field_pressure",
    "zero_field_threshold",
]

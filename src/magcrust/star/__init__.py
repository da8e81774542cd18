"""The crust in its star: depths, masses, and heating as the field decays.

`structure` gives depths and masses, and `laws` the field against time. `fronts` and `cells` follow
cold, instant captures at the `times` of a run. With a `thermal_history`, `net` sums the reaction
network's heat over the crust.
"""

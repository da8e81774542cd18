"""Plots of results. Matplotlib loads with these modules, so import them only when needed."""

"""Heating as a source term for cooling codes: the table, its file, and the code that reads it."""

from magcrust.io.source.heat_source import FILE_NAMES, HeatSource

__all__ = ["FILE_NAMES", "HeatSource"]

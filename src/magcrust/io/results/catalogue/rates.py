"""Columns of weak rates."""

from magcrust.io.results.catalogue.kinds import Column, Screen

COLUMNS: dict[str, Column] = {}

SCREENS: dict[str, Screen] = {}

"""Captures under compression at a fixed field: of one nuclide, and of every layer of a crust."""

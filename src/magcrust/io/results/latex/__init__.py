"""A table as LaTeX that needs no packages and fits the page of a standard article."""

from magcrust.io.results.latex.floats import as_latex

__all__ = ["as_latex"]

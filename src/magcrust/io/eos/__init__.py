"""The equation of state as other codes read it: one module a format."""

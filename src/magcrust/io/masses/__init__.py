"""Readers of users' mass files: one module a format."""

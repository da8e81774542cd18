"""Readers of users' level files."""

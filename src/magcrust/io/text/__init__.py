"""Decoding users' text, and splitting it into tables, cells and numbers."""

"""Heating as the field decays: `entry` runs it, and `heating` holds the result."""

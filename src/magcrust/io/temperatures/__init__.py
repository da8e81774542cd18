"""The temperature against time and depth, from a cooling code: `plain` tables and `nscool`'s."""

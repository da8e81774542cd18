"""Results as tables: their columns, and the formats that they are written in."""

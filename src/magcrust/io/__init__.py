"""Every file, in or out: a layer for text and tables, then one module a format."""

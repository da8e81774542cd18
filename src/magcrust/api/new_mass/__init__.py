"""What a mass changes: two mass sets side by side, and how near a nuclide is to a layer."""

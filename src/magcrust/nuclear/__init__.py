"""Nuclear data: masses, levels and the shipped tables. Nothing here opens a user's file."""

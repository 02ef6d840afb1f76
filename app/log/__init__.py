"""The one log of changes: who did what, and what it did to each trip or record."""

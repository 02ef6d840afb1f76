"""Books, changes and cancels trips."""

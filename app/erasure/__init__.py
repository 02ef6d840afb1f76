"""Erases a rider or a round, with all that tells of them."""

"""A lower bound for a round of any size, from prices on its trips. See docs/researcher/bounds.md."""

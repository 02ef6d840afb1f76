"""A lower bound for a round of any size, from prices on its trips. docs/bounds.md explains the method."""

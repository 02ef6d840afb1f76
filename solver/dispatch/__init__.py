"""A Day and a change in, a Day out."""

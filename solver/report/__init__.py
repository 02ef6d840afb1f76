"""A day, written out for people."""

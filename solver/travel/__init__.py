"""Places in, matrices out."""

"""Claims runs, solves them and saves their plans."""

"""The searches and the proofs: a problem in, a solution out."""

"""Branch-cut-and-price on SCIP, one plugin a file."""

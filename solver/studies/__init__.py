"""The paper's comparisons and sweeps, on any round."""

"""Plans what is left of a Day afresh."""

"""Templates: the hours, fleet and rules of each kind of day."""

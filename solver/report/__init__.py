"""A Day written out for people: as a plan, as a round, and as figures about them."""

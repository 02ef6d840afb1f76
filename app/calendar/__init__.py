"""Which kind of day each date is, and the round that plans it."""

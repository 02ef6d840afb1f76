"""Standing orders, and the trips that they make."""
